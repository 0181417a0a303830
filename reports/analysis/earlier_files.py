"""The results of an earlier run that stay in a folder, beside those of this one."""

from collections.abc import Collection
from pathlib import Path

from ...datasets.core.text import Text, first_few, translated

# All that `screen` and `analyse` write about pipes.
_RESULTS = ("report.html", "report.pdf", "verdicts.csv", "verdicts.xlsx", "verdicts.gpkg")
_RESULTS += ("analysis.html", "analysis.pdf", "analysis.csv", "memo.html", "memo.pdf", "stix/*.stix")

_EARLIER = translated(
    "{folder} still holds files of an earlier run, which may show other verdicts: {names}. Remove them, or keep each "
    "run in a folder of its own."
)


def earlier_files_warning(folder: Path | None, written: Collection[Path]) -> list[Text]:
    """A warning that names the results in `folder` which this run has not `written`; nothing if there are none."""
    if folder is None:
        return []
    earlier = [path for pattern in _RESULTS for path in sorted(folder.glob(pattern)) if path not in written]
    names = [path.relative_to(folder).as_posix() for path in earlier]
    return [_EARLIER.format(folder=str(folder), names=first_few(names, len(_RESULTS)))] if names else []
