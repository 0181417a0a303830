"""Locating pipe lines, on made-up geometry whose offsets and lengths follow by construction.

The dike runs east along y = 0 with the river on its left, so the offset is −y. Its inner crest is at 6 m and its inner
toe at 21 m; the near hinterland begins at 31 m and the hinterland at 46 m.
"""

import json
import math

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer

from dijkfilter.datasets import InputError
from dijkfilter.decision import Siting, screen

ORIGIN = np.array([155_000.0, 463_000.0])
DIKE = {"norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay"}
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 1}
KNOWN = Siting("left", "outer_crest")
STRAIGHT = [(0, 0), (1000, 0)]
BEYOND_30_M = "{if: toe_distance_m > 30, then: FV, else: VB}"


def layer(lines, **columns):
    return pd.DataFrame(columns | {"geometry": [line and shapely.LineString(ORIGIN + line) for line in lines]})


@pytest.fixture
def located(rules_with):
    def locate(*pipes, dikes=(STRAIGHT,), rule="FV", siting=KNOWN, dike=DIKE, **columns):
        sections = layer(dikes, dike=list("ABC"[: len(dikes)]), **dike)
        return screen(layer(pipes, **PIPE | columns), sections, rules=rules_with(rule), siting=siting)

    return locate


def rows(screening, *names):
    table = screening.table.given.assign(**screening.verdicts[["verdict", "reason", "position"]].to_dict("list"))
    return [
        tuple(round(cell, 2) if isinstance(cell, float) else cell for cell in row) for row in table[list(names)].values
    ]


def test_fragments_merge_and_are_cut_by_section(located):
    fragments = [[(x, -50), (x + 3, -50)][:: 1 if x % 2 else -1] for x in range(400, 700, 3)]
    found = located(*fragments, dikes=([(0, 0), (499, 0)], [(499, 0), (1000, 0)]))
    assert rows(found, "dike", "position", "offset_m", "length_m") == [("A", 9, 50, 99), ("B", 9, 50, 201)]


def test_a_pipe_that_changes_zone_is_cut_there_and_judged_at_its_worst_offset(located):
    found = located([(100, -26), (900, -56)], rule=BEYOND_30_M)
    whole = math.hypot(800, 30)
    assert rows(found, "position", "offset_m", "verdict") == [(7, 26, "VB"), (8, 31, "VB"), (9, 46, "VB")]
    assert found.table.values["length_m"] == pytest.approx([whole * 5 / 30, whole * 15 / 30, whole * 10 / 30])


@pytest.mark.parametrize(("offset", "turn"), [(50, 1), (50, -1), (-40, 1)])
@pytest.mark.parametrize("split", [False, True])
def test_a_pipe_keeps_its_offset_round_a_bend(located, offset, turn, split):
    bend = [(0, 0), (500, 0), (800, 400 * turn)]
    pipe = shapely.get_coordinates(shapely.offset_curve(shapely.LineString(bend), -offset, quad_segs=32)).tolist()
    found = located(pipe, dikes=(bend[:2], bend[1:]) if split else (bend,))
    assert set(rows(found, "position", "verdict")) == {(9 if offset > 0 else 1, "FV")}
    assert found.table.values["offset_m"] == pytest.approx(offset, abs=0.6)


def test_an_oblique_crossing_is_vb_up_to_where_the_pipe_turns_along_the_dike(located):
    found = located([(100, 60), (180, 0)], [(180, 0), (260, -60), (700, -60)], material=["steel", "pe"])
    assert rows(found, "reason", "length_m") == [("crossing", 100), ("crossing", 100), ("tree", 440)]


@pytest.mark.parametrize(
    ("pipes", "dikes"),
    [
        ([[(500, 60), (500, -80)]], ([(0, 0), (498, 0)], [(502, 0), (1000, 0)])),
        ([[(500, 60), (500, 0.1)], [(500, -0.1), (500, -80)]], (STRAIGHT,)),
        ([[(500, 60), (500, -30), (503, -30), (503, -80)]], (STRAIGHT,)),
    ],
)
def test_a_crossing_goes_on_through_a_gap_or_a_jog(located, pipes, dikes):
    assert set(located(*pipes, dikes=dikes).verdicts["reason"]) == {"crossing"}


def test_a_sharp_joint_and_the_seam_of_a_ring_keep_their_side(located):
    corner = located([(230, -10), (230, 30)], dikes=([(0, 0), (200, 0)], [(200, 0), (0, 60)]))
    ring = located([(-40, 10), (-40, -40), (10, -40)], dikes=([(0, 0), (400, 0), (400, 400), (0, 400), (0, 0)],))
    assert (corner.table.values["offset_m"] > 29).all() and (ring.table.values["offset_m"] > 39).all()


def test_lines_drawn_head_on_need_a_river_side_each(located):
    dikes = [(0, 0), (500, 0)], [(1000, 0), (500, 0)]
    with pytest.raises(InputError, match="head-on"):
        located([(400, -50), (600, -50)], dikes=dikes)
    found = located([(400, -50), (600, -50)], dikes=dikes, dike=DIKE | {"river_side": ["left", "right"]})
    assert rows(found, "offset_m") == [(50,), (50,)]


def test_a_vb_between_the_ends_of_a_stretch_counts(located):
    rule = "{if: toe_distance_m < 35, then: FV, else: {if: toe_distance_m > 36, then: FV, else: VB}}"
    assert rows(located([(100, -50), (900, -60)], rule=rule), "verdict") == [("VB",)]


def test_what_the_user_gave_is_not_lost_in_merging(located, rules_with):
    fragments = [(100, -50), (200, -50)], [(200, -50), (300, -50)]
    assert set(located(*fragments, diepteligging=[3, 3.5]).verdicts["reason"]) == {"invalid_input"}
    assert located(*fragments, crossing=["no", "yes"]).verdicts["reason"].tolist() == ["tree", "crossing"]
    lines, table = layer([STRAIGHT], dike=["A"], cover_layer_m=0.6), pd.DataFrame([DIKE | {"dike": "A"}])
    found = screen(layer(fragments, **PIPE), table, dike_lines=lines, rules=rules_with(), siting=KNOWN)
    assert "cover_layer_m" in found[0].explanation[0].en


def test_a_house_connection_is_no_crossing_and_leaves_its_main_alone(located):
    found = located([(100, -55), (500, -55)], [(300, -55), (300, -35)], diameter_mm=[110, 32], rule=BEYOND_30_M)
    assert rows(found, "position", "length_m", "verdict") == [(9, 400, "FV"), (9, 9, "VB"), (8, 11, "VB")]


def test_a_reversed_line_gives_the_same_with_the_other_side(located):
    pipes = [(100, -26), (900, -56)], [(100, 40), (300, 40)]
    one, other = located(*pipes), located(*pipes, dikes=(STRAIGHT[::-1],), siting=Siting("right", "outer_crest"))
    assert rows(one, "position", "offset_m", "length_m") == rows(other, "position", "offset_m", "length_m")


def test_what_the_line_does_not_tell_counts_at_its_worst(located):
    """48 m on the left is 33 m from the outer toe, or 27 m from the inner; from the inner crest line it is 27 m too."""
    sitings = KNOWN, Siting(None, "outer_crest"), Siting("left", None), Siting("left", "inner_crest")
    found = [located([(100, 48), (300, 48)], rule=BEYOND_30_M, siting=siting)[0] for siting in sitings]
    assert [(pipe.verdict, round(pipe.inputs["offset_m"])) for pipe in found] == [
        ("FV", -48),
        ("VB", 48),
        ("VB", -42),
        ("VB", -42),
    ]
    assert "--river-side" in " ".join(text.en for text in found[1].assumptions)


def test_a_pipe_between_two_dikes_must_pass_for_both(located):
    dikes = STRAIGHT, [(1000, -130), (0, -130)]
    found = located([(100, -60), (300, -60)], dikes=dikes, dike=DIKE | {"berm_width_m": [0, 25]}, rule=BEYOND_30_M)
    assert rows(found, "dike", "verdict", "offset_m") == [("B", "VB", 70)]


def test_what_cannot_be_placed_is_vb_and_what_is_far_is_listed_apart(located):
    found = located([(1010, -60), (1100, -60)], None, [(500, -100), (500, -400)])
    assert rows(found, "verdict", "reason") == [("VB", "missing_input"), ("FV", "tree"), ("VB", "missing_input")]
    assert found.as_dict()["far"]["length_m"] == pytest.approx(250)
    all_far = located([(0, 5000), (10, 5000)])
    assert (len(all_far), all_far.as_dict()["far"]["length_m"]) == (0, 10)
    assert "are both files of the same place?" in all_far.warnings()[0].en


POINTS = st.tuples(st.integers(-300, 1300), st.integers(-300, 300))


@settings(max_examples=25)
@given(st.lists(st.lists(POINTS, min_size=2, max_size=4, unique=True), max_size=4), st.booleans())
def test_metres_in_equal_metres_out(rules_with, lines, side_is_known):
    pipes = layer([[(10, -50), (20, -50)], *lines], **PIPE)
    dikes = layer([[(0, 0), (500, 0)], [(500, 0), (700, 150), (1000, 100)]], dike=["A", "B"], **DIKE)
    found = screen(pipes, dikes, rules=rules_with(), siting=KNOWN if side_is_known else Siting())
    out_m = np.nansum(found.table.values["length_m"]) + found.layout.far["length_m"].sum()
    assert out_m == pytest.approx(shapely.length(pipes["geometry"]).sum(), abs=0.01)
    assert out_m == pytest.approx(shapely.length([*found.geometry, *found.layout.far["geometry"]]).sum(), abs=0.01)


def geojson(path, lines, properties, to_degrees=False):
    move = Transformer.from_crs(28992, 4326, always_xy=True).transform if to_degrees else lambda x, y: (x, y)
    shapes = [{"type": "LineString", "coordinates": [move(*ORIGIN + point) for point in line]} for line in lines]
    features = [{"type": "Feature", "properties": properties, "geometry": shape} for shape in shapes]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def test_from_wgs84_lines_to_a_map_and_a_geopackage(run, tmp_path):
    import pyogrio.raw

    pipes = geojson(tmp_path / "pipes.geojson", [[(100, -50), (400, -50)]], PIPE | {"id": "<b>"}, to_degrees=True)
    lines = geojson(tmp_path / "lines.geojson", [STRAIGHT], {"vaknaam": "07", "river_side": "links"})
    pd.DataFrame([DIKE | {"dike": "38-1/07"}]).to_csv(tmp_path / "dikes.csv", index=False)
    words = (
        "--dikes",
        tmp_path / "dikes.csv",
        "--dike-lines",
        lines,
        "--reference-line",
        "outer_crest",
        "--format",
        "json",
    )
    (pipe,) = json.loads(run("screen", pipes, *words, "--out", tmp_path / "out").stdout)["pipes"]
    assert (pipe["dike"], pipe["position"]) == ("38-1/07", 9)
    assert (pipe["offset_m"], pipe["length_m"]) == pytest.approx((50, 300), abs=0.01)
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "<h2>Map</h2>" in page and "<b>" not in page
    about, _, shapes, cells = pyogrio.raw.read(tmp_path / "out" / "verdicts.gpkg", layer="verdicts")
    assert dict(zip(about["fields"], cells, strict=True))["verdict"].tolist() == [pipe["verdict"]]
    assert shapely.from_wkb(shapes[0]).length == pytest.approx(300, abs=0.01)


def test_klic_unknowns_take_cautious_values_that_are_named(rules_with):
    pipes = pd.DataFrame(
        {"medium": ["water", "gas", "gas", "water"], "theme": ["water", "gasLageDruk", "gasHogeDruk", "water"]}
    )
    pipes = pipes.assign(diameter_mm=[110, 110, 110, None], pressure_bar=None, position=9)
    found = screen(pipes, rules=rules_with())
    assert found.table.values["pressure_bar"].tolist() == [6, 0.2, 16, 6]
    assert found.verdicts["reason"].tolist() == ["tree", "tree", "out_of_scope", "missing_input"]
    assert "6 bar is assumed" in found[0].assumptions[0].en
    assert screen(pipes, rules=rules_with(), water_pressure_bar=3).table.values["pressure_bar"][0] == 3
