"""The files of a corridor."""

import pandas as pd

from ...datasets.core.text import Language, Text
from ...decision.corridor_results import Corridor, each_once
from ..common.basis import MEETS_NORM
from ..document.render import document_files
from ..document.sheets import frame_as_csv
from ..drawing.figures import ACCENT, ALERT
from ..screening.report import Cover
from .report import corridor_document
from .wording import pipe_words


def corridor_files(corridor: Corridor, *, language: Language = "en", cover: Cover | None = None) -> dict[str, bytes]:
    """The content of corridor.html, corridor.pdf and corridor.csv, by name. Dikes with lines add corridor.gpkg.

    `cover` names the project, the author and the date at the head of the report.
    """
    files = document_files("corridor", corridor_document(corridor, language, cover=cover))
    files["corridor.csv"] = frame_as_csv(corridor.table(language))
    if corridor.areas is not None and corridor.lines is not None:
        files["corridor.gpkg"] = _geopackage(corridor, corridor.areas, corridor.lines, language)
    return files


def _geopackage(corridor: Corridor, areas: pd.DataFrame, lines: pd.DataFrame, language: Language) -> bytes:
    """A layer travels without its report, so each area carries the pipe and the conditions."""
    from ...datasets.gis.geopackage import geopackage_bytes
    from ..screening.qgis_styles import area_style, plain_style

    steps, conditions = [], []
    for number, from_m, to_m in zip(areas["section"], areas["from_m"], areas["to_m"], strict=True):
        strips = [strip for strip in corridor.sections[number].strips if from_m <= strip.from_m < to_m]
        cleared_by = list(dict.fromkeys(str(strip.cleared_by) for strip in strips))
        of_norm = [] if cleared_by == ["own_profile"] else [MEETS_NORM]
        steps.append(", ".join(cleared_by))
        conditions.append(Text.join([*of_norm, *each_once(strip.conditions for strip in strips)], " ").say(language))
    texts = pd.DataFrame({"cleared_by": steps, "conditions": conditions}, index=areas.index, dtype=object)
    layer = areas.drop(columns="section").join(texts).assign(pipe=pipe_words(corridor).say(language))
    styles = {"corridor": area_style(ACCENT), "dikes": plain_style(ALERT, width_mm=0.6)}
    return geopackage_bytes({"corridor": layer, "dikes": lines}, styles, of_areas=["corridor"])
