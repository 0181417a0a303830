"""The map layers of a screening, as a GeoPackage that QGIS opens with its colours."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.text import Language
from ...decision import Screening
from ..document.formatting import one_line
from ..document.sheets import SheetColumn
from ..drawing.figures import MUTED
from .dutch_columns import dutch_headers
from .qgis_styles import plain_style, verdict_style
from .table import shown_columns


def verdict_geopackage(screening: Screening, language: Language, columns: Sequence[SheetColumn]) -> bytes:
    """The content of verdicts.gpkg. `columns` are those of `verdict_columns`."""
    from ...datasets.gis.geopackage import geopackage_bytes

    verdicts = pd.DataFrame({column.name: _field(column) for column in shown_columns(columns)})
    if "priority" in verdicts:
        verdicts["priority"] = pd.Series(screening.priority, dtype="Int64").mask(screening.is_cleared)
    # A field keeps its code in both languages, for scripts and joins. QGIS shows its alias.
    # A name with control characters gets none, as the style could not be read with it.
    dutch = dutch_headers(list(verdicts.columns)) if language == "nl" else {}
    aliases = {name: dutch.get(name, name) for name in verdicts.columns if name == one_line(name)}
    layers = {"verdicts": verdicts.assign(geometry=screening.geometry)}
    styles = {"verdicts": verdict_style(language, aliases=aliases)}
    if layout := screening.layout:
        layers["dikes"] = pd.DataFrame({"dike": layout.sections.names, "geometry": layout.sections.geometry})
        styles["dikes"] = plain_style("#b9c2cc", width_mm=1.5, label="dike")
        if len(layout.far):
            layers["far"] = layout.far.drop(columns="remark", errors="ignore")
            styles["far"] = plain_style(MUTED, width_mm=0.2)
    return geopackage_bytes(layers, styles)


def _field(column: SheetColumn) -> Any:
    """A layer's field has one type: numbers if every filled cell is one, and otherwise text."""
    numbers = np.array(column.numbers)
    is_numeric = np.array_equal(np.isnan(numbers), np.array(column.texts) == "") and not np.isnan(numbers).all()
    return numbers if is_numeric else column.texts
