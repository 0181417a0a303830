"""The corridor's areas: against closed forms, and against `screen` on short pipe lines inside them."""

import numpy as np
import pandas as pd
import pytest
import shapely

from dijkfilter.decision import Siting, corridor, screen

PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4}
DIKE = {"norm_years": 3000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 4}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay", "ditch_depth_m": 0, "entry_distance_m": 0}
# With rules that clear all, only the checks bar ground: the foreland of the wide one, and all of the sea dike.
DIKES = pd.DataFrame(
    [
        DIKE | {"dike": "plain"},
        DIKE | {"dike": "wide", "entry_distance_m": 45, "crest_width_m": 10},
        DIKE | {"dike": "sea", "water_system": "sea"},
    ]
)
ORIGIN = np.array([150_000.0, 425_000.0])
WITHIN_M = 100
ARC = [(60 * np.cos(angle), 60 * np.sin(angle)) for angle in np.linspace(0, 4.5, 25)]
MAPS = {
    "bends": {"plain": [(0, 0), (90, 0), (150, 50)], "wide": [(150, 50), (230, 0), (240, -90)]},
    "corner": {"wide": [(0, 0), (200, 0)], "sea": [(200, 0), (200, 150)], "plain": [(200, 150), (300, 220)]},
    "hairpin": {"wide": [(0, 0), (200, 0), (220, 40), (200, 80), (60, 80)]},
    "spiral": {"wide": [*ARC, (120, -70), (130, 60)]},
    "ring": {"wide": [(0, 0), (250, 0), (250, 250), (0, 250), (0, 0)]},
    "gap and overlap": {"plain": [(0, 0), (100, 0)], "wide": [(103, 1), (200, 0)], "sea": [(198, 2), (300, 20)]},
    "another dike's end": {"plain": [(0, 0), (300, 0)], "wide": [(150, -70), (160, -300)]},
}


def layer(lines):
    shapes = [shapely.LineString(ORIGIN + points) for points in lines.values()]
    return pd.DataFrame({"dike": list(lines), "geometry": pd.Series(shapes, dtype=object)})


def areas_of(lines, rules, **options):
    return corridor(DIKES, **PIPE, dike_lines=layer(lines), within_m=WITHIN_M, rules=rules, **options).areas


def short_pipes_in(ground, random, count=250):
    """Pipes of 0.2 to 3 m in any direction; most of them just inside the outline, where a fault would be."""
    inset = ground.buffer(-0.001)
    at_outline = shapely.line_interpolate_point(inset.boundary, random.random(4 * count), normalized=True)
    corners = np.reshape(ground.bounds, (2, 2))
    starts = np.vstack([shapely.get_coordinates(at_outline), random.uniform(*corners, (count, 2))])
    angles = random.uniform(0, 2 * np.pi, len(starts))
    steps = random.uniform(0.2, 3, (len(starts), 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    pipes = shapely.linestrings(np.stack([starts, starts + steps], axis=1))
    pipes = pipes[shapely.contains(ground, pipes)]
    # Pipes that differ in nothing would be joined into one stretch where they touch.
    return pd.DataFrame(PIPE | {"geometry": pipes, "year_laid": 1990 + np.arange(len(pipes)) % 30})


@pytest.mark.parametrize("name", MAPS)
def test_screen_clears_every_short_pipe_in_the_areas(name, rules_with):
    random, rules = np.random.default_rng(len(name)), rules_with()
    side, reference = [("left", "outer_crest"), ("right", None), (None, "centre")][list(MAPS).index(name) % 3]
    areas = areas_of(MAPS[name], rules, river_side=side, reference_line=reference)
    assert shapely.is_valid(areas["geometry"].to_numpy()).all()
    pipes = short_pipes_in(shapely.union_all(areas["geometry"].to_numpy()), random)
    found = screen(pipes, DIKES, dike_lines=layer(MAPS[name]), siting=Siting(side, reference), rules=rules)
    assert len(found) > 300
    assert found.layout.far.empty
    assert found.is_fv.all()


@pytest.mark.parametrize(
    ("options", "land_m", "river_m"),
    [
        ({"river_side": "left", "reference_line": "outer_crest"}, (3, 100), ("edge", 100)),
        ({"river_side": "left", "reference_line": "inner_crest"}, (1.5, 90), ("edge + crest", 100)),
        ({"river_side": "left"}, (3, 90), ("edge + crest", 100)),
        ({"reference_line": "outer_crest"}, ("edge", 100), ("edge", 100)),
    ],
)
def test_a_straight_line_gives_rectangles(options, land_m, river_m, rules_with):
    """Distances from the line follow from the offsets by hand. The line runs east, so its left is north."""
    found = corridor(
        DIKES[1:2], **PIPE, dike_lines=layer({"wide": [(0, 0), (200, 0)]}), within_m=100, rules=rules_with(), **options
    )
    (_, foreland_edge_m), *_, (in_crest_m, _) = found.sections[0].allowed
    assert in_crest_m == 3  # the narrowest crest that the rules know
    named = {"edge": -foreland_edge_m, "edge + crest": 10 - foreland_edge_m}
    ground = shapely.transform(shapely.union_all(found.areas["geometry"].to_numpy()), lambda xy: xy - ORIGIN)
    for sign, expected_m in ((-1, land_m), (1, river_m)):
        across = ground.intersection(shapely.LineString([(100, 0), (100, sign * 200)]))
        outermost = max(shapely.get_parts(across), key=lambda part: part.length)
        distances_m = sorted(np.abs(shapely.get_coordinates(outermost)[[0, -1], 1]))
        assert distances_m == pytest.approx([named.get(end, end) for end in expected_m], abs=0.1)
    assert ground.bounds[::2] == pytest.approx((2, 198), abs=0.1)  # one piece of pipe short of each end
    assert bool(found.map_notes) == (len(options) < 2)


def test_the_outside_of_a_bend_between_two_sections_is_filled(rules_with):
    lines = {"plain": [(0, 0), (200, 0)], "wide": [(200, 0), (200, 200)]}
    areas = areas_of(lines, rules_with(), river_side="left", reference_line="outer_crest")
    ground = shapely.union_all(areas["geometry"].to_numpy())
    round_the_corner = [(200 + 30 * np.sin(angle), -30 * np.cos(angle)) for angle in np.linspace(-0.2, 1.8, 20)]
    assert ground.contains(shapely.LineString(ORIGIN + round_the_corner))


def test_a_section_without_a_line_keeps_its_offsets(rules_with):
    dikes = DIKES[:2].assign(geometry=[layer({"plain": [(0, 0), (99, 0)]})["geometry"][0], None])
    found = corridor(dikes, **PIPE, within_m=30, rules=rules_with())
    assert [bool(section.allowed) for section in found.sections] == [True, True]
    assert set(found.areas["dike"]) == {"plain"}
    assert [warning.en for warning in found.warnings] == ["row 1: holds no line, so this section is not on the map"]


def test_what_a_line_says_of_its_dike_counts(rules_with):
    lines = layer({"plain": [(0, 0), (99, 0)], "unlisted": [(99, 0), (199, 0)]}).assign(meets_norm=["no", ""])
    found = corridor(DIKES[:2], **PIPE, dike_lines=lines, within_m=30, rules=rules_with())
    assert [(one.dike, bool(one.allowed)) for one in found.sections] == [
        ("plain", False),
        ("wide", True),
        ("unlisted", False),
    ]
    assert found.areas.empty
