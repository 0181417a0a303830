"""What the commands that use the slope engine share."""

from pathlib import Path

import typer

from ...datasets.core.text import Language, translated
from .terminal import remark

_COMPILING = translated("Compiling the slope engine. This takes about half a minute, and is needed only once.")


def prepare_engine(language: Language) -> None:
    """Compile the slope engine if that is still to do, and say so on standard error."""
    from ...analysis.stability.first_run import compile_engine

    compile_engine(announce=lambda: remark(_COMPILING, language))


def resume_folder() -> Path:
    """Where an unfinished run over possible subsoils is kept: in the user's own folder for this program."""
    return Path(typer.get_app_dir("dijkfilter", roaming=False)) / "unfinished"
