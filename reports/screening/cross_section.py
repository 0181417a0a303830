"""What the cross-section at a pipe shows: the ground, the zones, the pipe and its crater."""

from dataclasses import dataclass

from ...analysis.mechanisms.craters import Crater, crater
from ...analysis.mechanisms.zones import zone_limits_m
from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.records import LABELS, DikeShape
from ...datasets.core.settings import Settings
from ...datasets.core.text import Text, translated, verbatim
from ...datasets.pipes.table import PipeTable
from ...decision import PipeResult
from ...rules import RuleSet

# Beyond these a drawing to scale shows nothing that can be read.
_WIDEST_M = 400.0
_TALLEST_M = 30.0
_LARGEST_CRATER_M = 30.0
_LARGEST_PIPE_MM = 1500.0

_MM_PER_M = 1000

_INVALID = translated("the data are not valid")
_NO_PIPE = translated("a crater needs the medium (water or gas), the diameter and the pressure")
_NO_DIKE = translated("the dike's dimensions are missing or do not fit")
_NO_PLACE = translated("the pipe's place in this dike is not known")
_TOO_FAR = translated("the pipe lies too far from the dike to draw")
_OFF_SCALE = translated("the dike, the pipe or its crater cannot be drawn to scale")

_CRATER = translated("Crater {width} m wide and {depth} m deep.")
_AT_ZONE_START = translated("No offset is given: the pipe is drawn where its position begins, counted from the crest.")
_DEFAULTS = translated("Not given, and chosen for the drawing only: {values}.")
_OWN_DEPTH = translated("Drawn at the pipe's own depth; the tree asks about the crater under {depth} m of soil.")
_BEYOND_SCOPE = translated("Indicative only, as the pipe is outside the method's scope.")


@dataclass(frozen=True)
class CrossSection:
    """A pipe in its dike. `offset_m` counts from the outer crest line, positive toward the land."""

    shape: DikeShape
    offset_m: float
    pipe_depth_m: float  # to its centre
    crater: Crater


def cross_section_at(table: PipeTable, row: int, pipe: PipeResult, settings: Settings) -> CrossSection | Text:
    """The cross-section at a pipe, or the reason why there is none."""
    inputs = pipe.inputs
    if pipe.reason == "invalid_input" or table.notes.of(row, "invalid_input"):
        return _INVALID
    if not {"medium", "diameter_mm", "pressure_bar"} <= set(inputs):
        return _NO_PIPE
    try:
        shape = table.shape(row)
    except ValueError:
        return _NO_DIKE
    marks = shape.landmarks
    starts = {position: start for position, (start, _) in zone_limits_m(marks, settings).items()}
    offset_m = inputs.get("offset_m", starts.get(pipe.position) if pipe.position else None)
    if offset_m is None:
        return _NO_PLACE
    try:
        hole = crater(inputs["medium"], inputs["diameter_mm"], inputs["pressure_bar"], depth_m=inputs["depth_m"])
    except ValueError:
        return _OFF_SCALE
    if not _fits_the_page(shape, hole, inputs["diameter_mm"]):
        return _OFF_SCALE
    if max(offset_m - marks.outer_toe_m, marks.inner_toe_m - offset_m) > _WIDEST_M:
        return _TOO_FAR
    radius_m = inputs["diameter_mm"] / (2 * _MM_PER_M)
    return CrossSection(shape, offset_m, inputs["depth_m"] + radius_m, hole)


def can_be_drawn(shape: DikeShape) -> bool:
    """Whether a drawing of this dike would show anything that can be read."""
    marks = shape.landmarks
    levels_m = shape.surface()[:, 1]
    return marks.inner_toe_m - marks.outer_toe_m <= _WIDEST_M and levels_m.max() - levels_m.min() <= _TALLEST_M


def _fits_the_page(shape: DikeShape, hole: Crater, diameter_mm: float) -> bool:
    return (
        can_be_drawn(shape)
        and max(hole.half_width_m, hole.depth_m) <= _LARGEST_CRATER_M
        and diameter_mm <= _LARGEST_PIPE_MM
    )


def caption(cross_section: CrossSection, pipe: PipeResult, rules: RuleSet) -> Text:
    """The crater's size, and all that the drawing shows but the user did not give."""
    hole = cross_section.crater
    parts = [_CRATER.format(width=round(2 * hole.half_width_m, 1), depth=round(hole.depth_m, 1))]
    if pipe.reason == "out_of_scope":
        parts.append(_BEYOND_SCOPE)
    if "offset_m" not in pipe.inputs:
        parts.append(_AT_ZONE_START)
    if pipe.tree and not rules.asks_own_crater and pipe.inputs["depth_m"] != rules.settings.depth_m:
        parts.append(_OWN_DEPTH.format(depth=rules.settings.depth_m))
    return Text.join([*parts, *drawn_defaults(cross_section.shape)], " ")


def drawn_defaults(shape: DikeShape) -> list[Text]:
    """A sentence on the dimensions that the user did not give; none if all were given."""
    defaults = _defaults(shape)
    return [_DEFAULTS.format(values=Text.join(defaults, "; "))] if defaults else []


def _defaults(shape: DikeShape) -> list[Text]:
    """The dimensions that the user did not give, with the values drawn."""
    metres, ratio = verbatim("{value} m"), verbatim("{value}")
    drawn = {
        "berm_width_m": metres.format(value=shape.berm_width_m),
        "dike_height_m": metres.format(value=shape.dike_height_m),
        "inner_slope": ratio.format(value=shape.inner_slope),
        "outer_slope": ratio.format(value=shape.outer_slope),
        **({"berm_height_m": metres.format(value=shape.berm_level_m)} if shape.berm_width_m else {}),
        "core": LABELS[shape.core],
    }
    return [Text.join([COLUMN_LABELS[name], drawn[name]], " ") for name in drawn if name not in shape.model_fields_set]
