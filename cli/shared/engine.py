"""Telling the user why the first calculation after installing takes longer."""

from ...datasets.core.text import Language, translated
from .terminal import remark

_COMPILING = translated("Compiling the slope engine. This takes about half a minute, and is needed only once.")


def prepare_engine(language: Language) -> None:
    """Compile the slope engine if that is still to do, and say so on standard error."""
    from ...analysis.stability.first_run import compile_engine

    compile_engine(announce=lambda: remark(_COMPILING, language))
