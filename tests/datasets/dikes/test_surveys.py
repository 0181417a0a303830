"""Surveyed profiles. The made-up dike's columns are worked out by hand from its six points."""

import math
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.analysis import read_profiles
from dijkfilter.datasets import DikeShape, InputError
from dijkfilter.datasets.dikes.survey_shape import dike_columns
from dijkfilter.datasets.dikes.surveys import SURVEY_COLUMNS, is_survey, read_surveyed_dikes
from dijkfilter.datasets.pipes.table import parse_pipes

ROOT = Path(__file__).parents[3]
REAL = ROOT.parent / "shared" / "data" / "dikes"
needs_real = pytest.mark.skipif(not REAL.is_dir(), reason="the surveys in ../shared/data are absent")

NAMES = {
    "BIT": "Teen dijk binnenwaarts",
    "EBL": "Kruin binnenberm",
    "BBL": "Insteek binnenberm",
    "BIK": "Kruin binnentalud",
    "BUK": "Kruin buitentalud",
    "BUT": "Teen dijk buitenwaarts",
}
DIKE = {"BUT": (-14, 5), "BUK": (0, 9), "BIK": (6, 9), "BBL": (18, 5.2), "EBL": (28, 4.8), "BIT": (33, 4)}
GROUND = [(-50, 5), *DIKE.values(), (90, 4)]
SHAPE = [name for name in SURVEY_COLUMNS if not name.startswith("ditch")]
COLUMNS = dict(zip(SHAPE, [6, 10, 5, 3, 3.5, 1, -14, 33], strict=True))


def write_survey(folder, sections, *, degrees=0, origin=(0, 0), backward=False, by_point=False, ground=GROUND):
    def cells(point):
        if point is None:
            return "-1;-1;-1"
        turn = math.radians(degrees)
        return f"{origin[0] + point[0] * math.cos(turn):.3f};{origin[1] + point[0] * math.sin(turn):.3f};{point[1]}"

    line = [cells(point) for point in (ground[::-1] if backward else ground)]
    if by_point:
        rows = ["Profielnaam;X;Y;Z", *(f"{name};{point}" for name in sections for point in line)]
    else:
        rows = ["LOCATIONID;X1;Y1;Z1;.....;Xn;Yn;Zn", *(";".join([name, *line, "", ""]) for name in sections)]
    (folder / "surfacelines.csv").write_text("\n".join(rows))
    rows = [";".join(["LOCATIONID", *(f"{axis}_{name}" for name in NAMES.values() for axis in "XYZ")])]
    rows += [";".join([name, *(cells(at.get(code)) for code in NAMES)]) for name, at in sections.items() if at]
    (folder / "characteristicpoints.csv").write_text("\n".join(rows))
    return folder / "surfacelines.csv"


def columns_of(table, row=1):
    return table.loc[row, SHAPE].to_dict()


def faults(dikes):
    pipe = {"medium": "gas", "diameter_mm": 110, "pressure_bar": 1, "position": 9}
    notes = parse_pipes(pd.DataFrame([pipe | {"dike": name} for name in dikes["dike"]]), dikes).notes
    return [note.template.en for note in notes.items if note.kind in ("invalid_input", "warning")]


@settings(max_examples=25)
@given(st.floats(0, 360), st.sampled_from([(0, 0), (155_000, 463_000)]), st.booleans(), st.booleans())
def test_any_bearing_direction_and_form_give_the_same_dike(tmp_path_factory, degrees, origin, backward, by_point):
    folder = tmp_path_factory.mktemp("survey")
    path = write_survey(folder, {"a": DIKE}, degrees=degrees, origin=origin, backward=backward, by_point=by_point)
    for file in (path, folder / "characteristicpoints.csv"):
        table = read_surveyed_dikes(file)
        assert is_survey(file) and columns_of(table) == COLUMNS
        assert table.loc[1, "remark"] is None and table.attrs["warnings"] == ()


@given(st.lists(st.floats(1, 40), min_size=5, max_size=5), st.floats(2, 9), st.floats(0, 0.7), st.floats(-0.5, 0.7))
@settings(max_examples=30)
def test_columns_pass_the_checks_and_give_back_the_landmarks(widths, height, berm, foreland):
    x = [-widths[0], 0, *np.cumsum(widths[1:])]
    z = np.array([foreland, 1, 0.97, berm + 0.1, berm, 0]) * height
    columns = dike_columns(dict(zip(DIKE, zip(x, z, strict=True), strict=True)))
    assert list(DikeShape(**columns).landmarks.model_dump().values()) == pytest.approx([x[0], *x[2:]], abs=0.015)
    assert faults(pd.DataFrame([columns | {"dike": "a"}])) == []


@pytest.mark.parametrize("berm", [None, DIKE["BIK"], DIKE["BIT"]])
def test_ways_to_say_no_berm(tmp_path, berm):
    ground = [DIKE[code] for code in ("BUT", "BUK", "BIK", "BIT")]
    found = read_surveyed_dikes(write_survey(tmp_path, {"a": DIKE | {"BBL": berm, "EBL": berm}}, ground=ground))
    assert columns_of(found) == COLUMNS | {"berm_width_m": 0, "berm_height_m": 0, "inner_slope": 27 / 5}


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ({}, "no characteristic points"),
        (dict.fromkeys(DIKE), "no characteristic points"),
        (DIKE | {"BUT": None}, "missing: BUT"),
        (DIKE | {"EBL": None}, "missing: EBL"),
        (DIKE | {"BUK": DIKE["BIK"], "BIK": DIKE["BUK"]}, "do not follow"),
        (DIKE | {"BIT": (33, 9.5)}, "under the crest"),
        (DIKE | {"BUT": (-1, 8.7)}, "just under the crest"),
        (DIKE | {"BIK": (10, 9)}, "BIK not on the surface line"),
    ],
)
def test_a_section_that_cannot_be_measured_stays(tmp_path, points, cause):
    table = read_surveyed_dikes(write_survey(tmp_path, {"bad": points, "good": DIKE}))
    assert list(table["dike"]) == ["bad", "good"] and columns_of(table, 2) == COLUMNS
    assert np.isnan(list(columns_of(table).values())).all() and cause in table.loc[1, "remark"].en
    assert cause in table.attrs["warnings"][0].en


def test_hollow_ground_is_remarked(tmp_path):
    table = read_surveyed_dikes(write_survey(tmp_path, {"a": DIKE}, ground=sorted([*GROUND, (-7, 6)])))
    assert "offset -7 m the ground lies 1 m lower" in table.loc[1, "remark"].en and table.attrs["warnings"]


def test_where_the_points_are_found(tmp_path):
    path = write_survey(tmp_path, {"a": DIKE})
    points = (tmp_path / "characteristicpoints.csv").rename(tmp_path / "other.csv")
    assert "--points" in read_surveyed_dikes(path).attrs["warnings"][0].en
    assert columns_of(read_surveyed_dikes(path, points)) == COLUMNS
    points.rename(tmp_path / "Surfacelines.KRP.csv")
    assert columns_of(read_surveyed_dikes(path)) == COLUMNS
    with pytest.raises(InputError, match="not characteristic points"):
        read_surveyed_dikes(path, path)


def test_a_name_with_two_sets_of_points_is_not_measured(tmp_path):
    write_survey(tmp_path, {"a": DIKE, "A": DIKE | {"BIK": (5, 9)}})
    (remark,) = read_surveyed_dikes(tmp_path / "characteristicpoints.csv")["remark"]
    assert "row 3: the name occurs twice" in remark.en


def test_utf16_decimal_commas_and_a_title(tmp_path):
    path = write_survey(tmp_path, {"a": DIKE})
    for file in tmp_path.iterdir():
        file.write_text("Meting\n\n" + file.read_text().replace(".", ","), encoding="utf-16")
    assert is_survey(path) and columns_of(read_surveyed_dikes(path)) == COLUMNS


def test_thousands_marks_hard_spaces_and_a_lost_name_column(tmp_path):
    path = write_survey(tmp_path, {"dp 1": DIKE}, origin=(155_100, 463_000))
    points = tmp_path / "characteristicpoints.csv"
    text = points.read_text().replace(".", ",").replace("463000", "463.000").replace("dp 1", "dp\xa01")
    points.write_text(text, encoding="utf-8")
    assert columns_of(read_surveyed_dikes(path)) == COLUMNS
    points.write_text(re.sub(r"(?m)^.*?;", "", text))
    with pytest.raises(InputError, match="LOCATIONID"):
        read_surveyed_dikes(path)


@pytest.mark.parametrize(
    "header",
    [
        "CODE;SUBCODE;X;Y;Z;RFLNAAM",
        "PROFIELNAAM;Z;Y;X;CODE",
        "ID;Profielnaam;Volgnr;X (m);Y (m);Z (m NAP)",
        "naam;subcode;x;y;z",
    ],
)
def test_a_point_a_row_among_a_surveyors_other_columns(tmp_path, header):
    path = write_survey(tmp_path, {"a": DIKE, "b": DIKE})
    rows = [header]
    for name in "ab":
        for x, z in GROUND:
            cells = {"x": x, "y": 0, "z": z} | dict.fromkeys(["rflnaam", "profielnaam", "naam"], name)
            rows.append(";".join(str(cells.get(column.split()[0].lower(), len(rows))) for column in header.split(";")))
    path.write_text("\n".join(rows))
    table = read_surveyed_dikes(path)
    assert is_survey(path) and table["dike"].tolist() == ["a", "b"]
    assert columns_of(table, 2) == COLUMNS and table["remark"].isna().all()


@pytest.mark.parametrize("header", ["id,x,y,z,crest_width_m", "profielnaam,code,x,y,z,kruinbreedte", "naam,code,x,y,z"])
def test_a_dike_table_is_no_survey(tmp_path, header):
    (tmp_path / "d.csv").write_text(f"{header}\na,1,2,3,4\n")
    assert not is_survey(tmp_path / "d.csv") and not is_survey(tmp_path / "absent.csv") and not is_survey(tmp_path)


@settings(max_examples=30)
@given(st.booleans(), st.integers(0, 600), st.integers(0, 12), st.text(';\n",.-019e', max_size=4))
def test_damage_gives_a_refusal_or_a_sound_table(tmp_path_factory, in_points, place, cut, text):
    path = write_survey(tmp_path_factory.mktemp("survey"), {"a": DIKE})
    file = path.with_name("characteristicpoints.csv") if in_points else path
    content = file.read_text()
    place = len(content) - place % 150
    file.write_text(content[:place] + text + content[place + cut :])
    try:
        table = read_surveyed_dikes(path)
    except InputError as error:
        assert file.name in str(error)
        return
    assert (table["crest_width_m"].notna() | table["remark"].notna()).all() and faults(table) == []


def manual_profile(folder, name="dp_010"):
    manual = (ROOT / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8")
    (text,) = [block for block in re.findall(r"```yaml\n(.*?)```", manual, re.S) if "survey:" in block]
    (folder / "hfreq.txt").write_text("2\n7 1e-2\n8.5 1e-5\n")
    (folder / "mine.yaml").write_text(text.replace('"dp_010"', name))
    return folder / "mine.yaml"


@pytest.mark.parametrize("name", ["dp_010", "12_2_00100", "007"])
def test_the_manuals_profile_takes_its_ground_from_the_survey(tmp_path, name):
    wall = [*GROUND[:-1], (60, 4), (60, 4), (60, 3.8), (90, 3.8)]
    write_survey(tmp_path, {"x": {}, name: DIKE}, degrees=200, origin=(155_000, 463_000), backward=True, ground=wall)
    (profile,) = pickle.loads(pickle.dumps(read_profiles([manual_profile(tmp_path, name)])))
    assert list(profile.landmarks.model_dump().values()) == pytest.approx([-14, 6, 18, 28, 33], abs=0.005)
    assert profile.seepage.river_level_m == pytest.approx(8) and name in profile.assumptions[0].en


def test_one_survey_in_the_defaults_serves_a_folder(tmp_path):
    write_survey(tmp_path, {"a": DIKE, "b": DIKE | {"BIK": (5, 9)}})
    path = manual_profile(tmp_path)
    (tmp_path / "defaults.yaml").write_text(path.read_text().replace("id: dp_010, ", ""))
    path.unlink()
    for name in "ab":
        (tmp_path / f"{name}.yaml").write_text("core: clay")
    assert [profile.landmarks.inner_crest_m for profile in read_profiles([tmp_path])] == [6, 5]


@pytest.mark.parametrize(
    ("name", "more", "cause"),
    [
        ("x", "", "no characteristic points"),
        ("y", "", "no cross-section is named 'y'"),
        ("a", "points: {}", "not both"),
    ],
)
def test_a_profile_that_cannot_use_its_survey_is_refused(tmp_path, name, more, cause):
    write_survey(tmp_path, {"x": {}, "a": DIKE})
    path = manual_profile(tmp_path, name)
    path.write_text(path.read_text() + more)
    with pytest.raises(InputError, match=cause):
        read_profiles([path])


@needs_real
@pytest.mark.parametrize(("folder", "rows", "measured"), [("12-2", 184, 12), ("bolus", 3, 3)])
def test_real_surveys_against_the_distances_between_their_points(folder, rows, measured):
    table = read_surveyed_dikes(REAL / folder / "surfacelines.csv")
    assert (len(table), table["crest_width_m"].count()) == (rows, measured) and faults(table) == []
    (file,) = (file for file in (REAL / folder).iterdir() if file.name != "surfacelines.csv")
    raw = pd.read_csv(file, sep=";", index_col=0)
    at = {code: raw[[f"{axis}_{name}" for axis in "XYZ"]].to_numpy() for code, name in NAMES.items()}
    found = table.set_index("dike").loc[raw.index]
    spans = {"crest_width_m": "BUK BIK", "berm_width_m": "BBL EBL", "inner_toe_m": "BUK BIT", "outer_toe_m": "BUT BUK"}
    for name, ends in spans.items():
        first, last = (at[code][:, :2] for code in ends.split())
        assert found[name].abs().to_numpy() == pytest.approx(np.hypot(*(last - first).T), abs=0.011)
    height = np.maximum(at["BUK"], at["BIK"])[:, 2] - at["BIT"][:, 2]
    assert found["dike_height_m"].to_numpy() == pytest.approx(height, abs=0.006)


@needs_real
def test_the_six_point_table_against_the_dike_table_derived_from_it():
    table = read_surveyed_dikes(REAL / "38-1" / "six_point_profiles.csv")
    stored = pd.read_csv(REAL / "38-1" / "dikes.csv", index_col="dike").loc["38-1/" + table["dike"]]
    names = ["crest_width_m", "berm_width_m", "dike_height_m", "berm_height_m"]
    assert table[names].to_numpy() == pytest.approx(stored[names].to_numpy(), abs=0.011)
    assert len(table) == 60 and faults(table) == []
