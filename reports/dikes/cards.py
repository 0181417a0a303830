"""A profile as a card: its cross-section with the landmarks labelled, for the user to check."""

from collections.abc import Sequence

import numpy as np

from ...analysis.ground.lines import between, level
from ...analysis.mechanisms.piping import cover_weight_kn_m3
from ...datasets.core.records import LABELS, Floats
from ...datasets.core.text import Language, Text, translated, translated_in, verbatim
from ...datasets.dikes.profile import Profile
from ..document.blocks import Block, Card, Facts, Figure, Header, Items, Panel, Table, table_columns
from ..document.formatting import amount, fixed, in_language, one_line, probability
from ..drawing.canvas import LETTER_PT, spread
from ..drawing.figures import INK, MUTED
from .soil_drawing import LEFT_PT, WIDTH_PT, SoilDrawing, Stroke, View

HOW_TO_CHECK = translated(
    "Check the landmarks: they set each pipe's position, zone 1 and the seepage length. Cross-sections are to scale, "
    "with offsets from the outer crest line, positive toward the land. Levels are those of the profile, usually m NAP. "
    "Zone 1 is the part of the dike that must survive a burst."
)

# The ground that the drawing shows around the dike.
_FORELAND_M = 12.0
_HINTERLAND_M = 25.0
_UNDER_M = 3
_FAR_M = 1e6  # beyond any drawing
_MM_PER_M = 1000


_AQUIFER_TOP = translated("aquifer top")
_COLUMNS = (
    Header(translated("Landmark"), 1.7),
    Header(translated("Offset (m)"), 1, numeric=True),
    Header(translated("Level (m)"), 1, numeric=True),
)
_CAPTION = translated("The dike at high water, without a pipe.")
_DESCRIPTION = translated("Cross-section with soil layers, phreatic line, zone 1 and landmarks")
_ASSUMPTIONS = translated("Assumptions")


def dike_card(
    profile: Profile,
    surface: Floats,
    zone1: Floats,
    language: Language,
    *,
    title: str,
    subtitle: str = "",
    anchor: str = "",
    findings: Sequence[Block] = (),
) -> Card:
    """The profile at high water: its landmarks, its main figures and its cross-section.

    `surface` and `zone1` are the ground and the top of zone 1, as (offset, level) points in metres. `findings` stand
    under the drawing, before the profile's assumptions.
    """
    panels = [Panel([_landmark_table(profile, surface, language)]), Panel([_facts(profile, surface, language)], 1.25)]
    figure = Figure(_drawing(profile, surface, zone1, language), _CAPTION.say(language), _DESCRIPTION.say(language))
    assumptions = [one_line(text.say(language)) for text in profile.assumptions]
    below = [figure, *findings, *([Items(assumptions, _ASSUMPTIONS.say(language))] if assumptions else [])]
    return Card(title, subtitle, panels=panels, below=below, anchor=anchor)


def _landmarks(profile: Profile) -> dict[Text, float]:
    """The offset of each landmark in metres, by name."""
    marks = profile.landmarks
    berm = {
        translated("berm start"): marks.berm_start_m,
        translated_in("a characteristic point", "berm edge"): marks.berm_end_m,
    }
    return {
        translated("outer toe"): marks.outer_toe_m,
        translated("outer crest"): 0.0,
        translated("inner crest"): marks.inner_crest_m,
        **(berm if marks.has_berm else {}),
        translated("inner toe"): marks.inner_toe_m,
    }


def _landmark_table(profile: Profile, surface: Floats, language: Language) -> Table:
    rows = [
        (name.say(language), fixed(x_m, language), fixed(float(level(surface, x_m)), language))
        for name, x_m in _landmarks(profile).items()
    ]
    rows.append((_AQUIFER_TOP.say(language), "", fixed(profile.seepage.aquifer_top_m, language)))
    return Table(table_columns(_COLUMNS, language), rows)


def _facts(profile: Profile, surface: Floats, language: Language) -> Facts:
    seepage = profile.seepage
    aquifer = seepage.aquifer
    overtopping = profile.overtopping
    covers_m = np.maximum(level(surface, [profile.landmarks.inner_toe_m]) - seepage.aquifer_top_m, 0)
    cover_m = covers_m.item()
    weight_kn_m3 = cover_weight_kn_m3(seepage, covers_m).item()
    yearly = translated("{chance} a year")
    pairs = {
        translated("norm"): yearly.format(chance="1/" + amount(profile.norm.norm_years, "", language)),
        translated("core"): LABELS[profile.core],
        translated("high water"): f"{fixed(seepage.river_level_m, language)} m",
        translated("polder level"): f"{fixed(seepage.polder_level_m, language)} m",
        translated("cover at the inner toe"): (
            f"{fixed(cover_m, language, 1)} m; {fixed(weight_kn_m3, language, 1)} kN/m³"
        ),
        translated("aquifer thickness"): f"{fixed(aquifer.thickness_m, language, 1)} m",
        translated("permeability"): f"{probability(aquifer.permeability_m_s, language)} m/s",
        verbatim("d70"): f"{fixed(_MM_PER_M * aquifer.d70_m, language)} mm",
        translated("overtopping > 0.1 l/s/m"): yearly.format(chance=probability(overtopping.over_0_1_l_s_m, language)),
        translated("overtopping > 10 l/s/m"): yearly.format(chance=probability(overtopping.over_10_l_s_m, language)),
    }
    said = [(name.say(language), in_language(value, language)) for name, value in pairs.items()]
    return Facts(said, translated("Norm, water and aquifer").say(language))


def _drawing(profile: Profile, surface: Floats, zone1: Floats, language: Language) -> str:
    marks = profile.landmarks
    aquifer_top_m = profile.seepage.aquifer_top_m
    x_m = marks.outer_toe_m - _FORELAND_M, marks.inner_toe_m + _HINTERLAND_M
    bottom_m = min(aquifer_top_m, between(surface, *x_m)[:, 1].min()) - _UNDER_M
    aquifer = np.array([(-_FAR_M, aquifer_top_m), (_FAR_M, aquifer_top_m)])
    strokes = [Stroke(aquifer, _AQUIFER_TOP.say(language), {"color": "#7a5200", "width_pt": 0.9, "linestyle": "--"})]
    view = View(x_m, bottom_m, tallest_pt=150, above_pt=20)
    drawing = SoilDrawing(profile, profile.high_water.stages[-1], surface, zone1, view, strokes, language)

    names = [name.say(language) for name in _landmarks(profile)]
    points = np.array([drawing.on_ground(x_m) for x_m in _landmarks(profile).values()])
    centres = spread(points[:, 0].tolist(), [LETTER_PT * (len(name) + 1) for name in names], LEFT_PT, WIDTH_PT)
    for name, (x, y), centre in zip(names, points, centres, strict=True):
        drawing.canvas.line([(x, y), (x, drawing.top_pt + 3), (centre, drawing.top_pt + 10)], color=MUTED)
        drawing.canvas.label(centre, drawing.top_pt + 15, name)
    drawing.canvas.line(points, color=INK, linestyle="none", marker="o", markersize=3, markeredgewidth=0)
    return drawing.finish()
