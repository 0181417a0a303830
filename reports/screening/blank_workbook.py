"""An empty workbook for the pipes and their dikes, with drop-down lists."""

import io
from typing import Any

import xlsxwriter

from ...datasets.columns.definitions import CHOICES, NUMBER_COLUMNS
from ...datasets.columns.headings import INPUT_HEADINGS
from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Language, Text, translated
from ...datasets.published.tables import published_table

_ROWS = 10_000
_PIPES = translated("pipes")
_DIKES = translated("dikes")
_LISTS = translated("lists")

# The hint that a cell of each column shows.
_PIPE_COLUMNS = {
    "id": translated("Any text."),
    "dike": translated("A name from the dike sheet."),
    "medium": translated("Needed."),
    "material": translated("Blank: the highest leak rate counts."),
    "diameter_mm": translated("Needed."),
    "pressure_bar": translated("Needed. Gauge pressure."),
    "position": translated("Give this, or the offset."),
    "offset_m": translated("From the outer crest line, positive toward the land."),
    "depth_m": translated("The soil above the pipe."),
    "length_m": translated("For the totals."),
    "year_laid": translated("May be blank."),
    "toe_distance_m": translated("Instead of the offset; with the side."),
    "side": translated("Land or river."),
    "laying_method": translated("A drilled pipe needs its depth."),
    "crossing": translated("Yes if it crosses the dike."),
}
_ABOVE_TOE = translated("Above the inner toe, not above datum.")
_SLOPE = translated("3 or 1:3.")
_DIKE_COLUMNS = {
    "dike": translated("Any name, once."),
    "trajectory": translated("Give this, or the norm."),
    "norm_years": translated("The signal value: 30000 or 1/30000."),
    "crest_width_m": translated("Between the crest lines."),
    "cover_layer_m": translated("The thinnest on the land side."),
    "berm_width_m": translated("0 for no berm."),
    "core": translated("Clay widened with sand is clay."),
    "dike_height_m": _ABOVE_TOE,
    "inner_slope": _SLOPE,
    "outer_slope": _SLOPE,
    "berm_height_m": _ABOVE_TOE,
    "wave_height_m": translated("Significant, at the design level."),
    "decimation_height_m": translated("The rise that makes a level ten times rarer."),
    "ditch_distance_m": translated("From the inner toe to the near bank."),
    "ditch_depth_m": translated("0 for no ditch."),
    "ditch_width_m": translated("Of its bottom."),
    "entry_distance_m": translated("Before the outer toe, for piping; 0 for at the toe."),
    "foreland_cover_m": translated("The clay on the foreland."),
    "water_system": translated("Blank: from the trajectory."),
    "meets_norm": translated("Without the pipe. Blank: yes."),
}
# Excel would turn 38-1 into a date and 1:3 into a time.
_KEPT_AS_TYPED = ("norm_years", "inner_slope", "outer_slope")


def blank_workbook(language: Language = "en") -> bytes:
    """An xlsx file that `read_pipes` and `read_dikes` read once it is filled in."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        pipes, dikes, lists = (book.add_worksheet(name.say(language)) for name in (_PIPES, _DIKES, _LISTS))
        trajectories = published_table("trajectory_norms")["trajectory"].tolist()
        lists.write_column(0, 0, trajectories)
        lists.hide()
        choices: dict[str, list[str] | str] = {
            name: [LABELS[option].say(language) for option in options] for name, options in CHOICES.items()
        }
        choices["position"] = [f"{position.value} {position.label.say(language)}" for position in Position]
        choices["trajectory"] = f"={_LISTS.say(language)}!$A$1:$A${len(trajectories)}"
        dike_names = f"={_DIKES.say(language)}!$A$2:$A${_ROWS + 1}"
        _lay_out(book, pipes, _PIPE_COLUMNS, choices | {"dike": dike_names}, language)
        _lay_out(book, dikes, _DIKE_COLUMNS, choices, language)
    return content.getvalue()


def _lay_out(
    book: xlsxwriter.Workbook,
    sheet: Any,
    columns: dict[str, Text],
    choices: dict[str, list[str] | str],
    language: Language,
) -> None:
    """Write a sheet's headers, hints and drop-down lists. A choice is a list of words, or a range that holds them."""
    bold = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
    as_typed = book.add_format({"num_format": "@"})
    sheet.freeze_panes(1, 1)
    for place, (name, hint) in enumerate(columns.items()):
        header = INPUT_HEADINGS[name].say(language)
        is_text = name not in NUMBER_COLUMNS or name in _KEPT_AS_TYPED
        least_width = 20 if name in choices else 12
        sheet.set_column(place, place, max(len(header) + 3, least_width), as_typed if is_text else None)
        sheet.write_string(0, place, header, bold)
        # A warning, not a stop: the reader knows more spellings than a list holds.
        rule = {"validate": "list", "source": choices[name], "error_type": "warning"} if name in choices else {}
        sheet.data_validation(1, place, _ROWS, place, {"validate": "any", "input_message": hint.say(language)} | rule)
