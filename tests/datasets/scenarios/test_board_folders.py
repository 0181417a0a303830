"""Sorting a water board's folder. Expected values: those written into the made-up folders, and those read from 38-1."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.core.yaml_files import parse_yaml
from dijkfilter.datasets.scenarios.chances import combined, missing_chance
from dijkfilter.datasets.scenarios.file_names import owner_of
from dijkfilter.datasets.scenarios.folders import read_board_folder
from dijkfilter.datasets.scenarios.mapping import MappingFile

ROOT = Path(__file__).parents[3]
REAL = ROOT.parent / "shared" / "data" / "dikes" / "38-1"
FILES = {
    "vakken.csv": "vaknaam,stabiliteit,piping,overslag\n1,dp1,11,L1\n2,dp1_2,12,L12\n3,dp3,13,L3\n4,,14,L3\n",
    "kansen.csv": "doorsnede,scenariokans,stixnaam\ndp1,0.75,dp1_a.stix\ndp1,0.25,dp1_b.stix\ndp3,1,\n",
    "piping.csv": "doorsnede,scenariokans,d_wvp,k,d70,d_cover,l_voor,l_achter\n11,1,30,0.0005,0.00025,4.125,80,20\n",
    **dict.fromkeys([f"stix/{name}.stix" for name in ("dp1_a", "dp1_b", "dp3_a", "dp3_b", "dp30_a")], ""),
    **dict.fromkeys(["hr/table_L1.txt", "hr/table_L12.txt"], ""),
}


def folder_of(folder, **changes):
    """The made-up folder, with other content for some tables; None leaves one out."""
    for name, text in (FILES | {f"{name}.csv": text for name, text in changes.items()}).items():
        if text is not None:
            (folder / name).parent.mkdir(exist_ok=True, parents=True)
            (folder / name).write_text(text, encoding="utf-8")
    return folder


def served(path):
    sections = read_board_folder(path).sections
    return {one.name: [(file.name, file.chance) for file in one.scenarios] for one in sections if one.scenarios}


SERVED = {"1": [("dp1_a", 0.75), ("dp1_b", 0.25)], "3": [("dp3_a", None), ("dp3_b", None)]}


def test_the_folder_is_guessed_and_that_is_said(tmp_path):
    found = read_board_folder(folder_of(tmp_path))
    assert served(tmp_path) == SERVED
    assert [one.water_levels and one.water_levels.name for one in found.sections[:3]] == [
        "table_L1.txt",
        "table_L12.txt",
        None,
    ]
    [piping] = found.sections[0].piping
    assert (piping.seepage_length_m, piping.cover_m, piping.aquifer.d70_m) == (100, 4.125, 2.5e-4)
    said = " ".join(text.en for text in found.remarks)
    assert "scenarios = kansen.csv" in said and "profile of their own: 2, 4." in said and "dp30_a.stix" in said


def test_english_headers_units_semicolons_and_one_workbook(tmp_path):
    header = "Cross section;Probability (%);Aquifer thickness [m];Permeability [m/day];d70 (mm);Cover;Screen"
    piping = f"{header}\n11;100;30;43,2;0,25;4,125;1"
    folder_of(tmp_path, vakken=None, kansen=None, piping=piping)
    with pd.ExcelWriter(tmp_path / "overview.xlsx", engine="xlsxwriter") as book:
        sections = {"Section": [1, 3], "Cross-section": ["dp1", "dp3"], "Piping": [11, 13]}
        pd.DataFrame(sections).to_excel(book, sheet_name="a", index=False)
        scenarios = {"Cross-section": "dp1", "Chance": [75, 25], "File name": [r"C:\old\DP1_a.stix", "dp1_b"]}
        pd.DataFrame(scenarios).to_excel(book, sheet_name="b", index=False)
    assert served(tmp_path) == SERVED
    assert "are not used: Screen." in read_board_folder(tmp_path).remarks[1].en
    [row] = read_board_folder(tmp_path).sections[0].piping
    assert (row.chance, row.aquifer.permeability_m_s, row.aquifer.d70_m, row.cover_m) == pytest.approx(
        (1, 5e-4, 2.5e-4, 4.125)
    )


def test_a_table_of_scenarios_can_name_the_sections_itself(tmp_path):
    folder_of(tmp_path, vakken=None, piping=None, kansen="dike,file,chance\nx,dp1_a,0.75\nx,dp3_a,0.25\n")
    assert served(tmp_path) == {"x": [("dp1_a", 0.75), ("dp3_a", 0.25)]}


def test_rows_are_matched_as_numbers_and_strays_are_named(tmp_path):
    piping = FILES["piping.csv"].replace("11,", "11.0,") + "99,1,30,0.0005,0.00025,4,80,20\n"
    found = read_board_folder(folder_of(tmp_path, piping=piping))
    assert len(found.sections[0].piping) == 1 and "no section: 99 (piping.csv)." in found.remarks[1].en


def test_a_dike_table_tells_the_trajectory(tmp_path):
    folder_of(tmp_path, dikes="dike,crest_width_m\n16-1/1,4\n16-1/3,5\n")
    assert list(served(tmp_path)) == ["16-1/1", "16-1/3"]


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("kansen", "0.25", "veel", "kansen.csv, row 3, column scenariokans: 'veel'"),
        ("kansen", "0.25", "-0.25", "kansen.csv, row 3, column scenariokans"),
        ("piping", "0.0005", "43.2", "piping.csv, row 2, column k: '43.2'"),
        ("piping", "0.00025", "", "piping.csv, row 2, column d70: is blank"),
        ("vakken", "4,,14", "1,,14", "vakken.csv, row 5: section 1 has another row"),
    ],
)
def test_a_bad_cell_fails_only_its_own_section(tmp_path, table, old, new, message):
    first, *others = read_board_folder(folder_of(tmp_path, **{table: FILES[f"{table}.csv"].replace(old, new)})).sections
    assert message in first.fault.en and first.scenarios and not any(section.fault for section in others)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"copy": FILES["kansen.csv"]}, "scenarios could be any of copy.csv, kansen.csv"),
        ({"kansen": FILES["kansen.csv"] + ",0.5,dp1_c.stix\n"}, "kansen.csv, row 5, column doorsnede: is blank"),
        ({"kansen": FILES["kansen.csv"] + "dp1,0,5,dp1_c.stix\n"}, "kansen.csv, row 5: does not line up"),
        ({"kansen": "doorsnede,kans,chance,file\ndp1,1,1,dp1_a\n"}, "kans, chance could each be the column chance"),
        ({"kansen": None, "vakken": None}, "has no table that says"),
        ({"kansen": None, "vakken": "vak,doorsnede\n1,other\n"}, "none of its .stix files"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        read_board_folder(folder_of(tmp_path, **changes))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("format_version: 2", "line 2, format_version"),
        ("piping: {file: piping.csv, columns: {grain: d70}}", "'grain' is not known"),
        ("piping: {file: piping.csv, columns: {d70_m: grain}}", "piping.csv: has no column 'grain'"),
        ("file_prefixes: {dp9: dp30}", "file_prefixes: 'dp9' is not known"),
        ("piping: gone.csv", "gone.csv"),
    ],
)
def test_a_bad_mapping_file_says_where(tmp_path, line, message):
    (tmp_path / "mapping.yaml").write_text(f"folder: board\n{line}\n")
    folder_of(tmp_path / "board")
    with pytest.raises(InputError, match=message):
        read_board_folder(tmp_path / "mapping.yaml")


def test_a_draft_gives_what_the_guess_gave_and_keeps_its_corrections(tmp_path, run):
    board, mapping = folder_of(tmp_path / "board é"), tmp_path / "out" / "mapping.yaml"
    shown = json.loads(run("dikes", board, "--out", mapping.parent, "--format", "json").stdout)
    assert [len(dike["scenarios"]) for dike in shown["dikes"]] == [2, 0, 2, 0] and served(mapping) == SERVED
    assert "guessed" not in read_board_folder(mapping).remarks[0].en
    mapping.write_text(mapping.read_text("utf-8") + "file_prefixes: {dp1_2: dp30}\n", "utf-8")
    assert served(mapping)["2"] == [("dp30_a", None)]
    assert run("dikes", board, "--out", mapping.parent).exit_code == 2 and "2" in served(mapping)


def test_a_draft_offers_the_choice_that_cannot_be_guessed(tmp_path, run):
    folder_of(tmp_path, copy="doorsnede,file\ndp1,dp30_a\n")
    assert (run("dikes", tmp_path).exit_code, run("dikes", tmp_path, "--out", tmp_path).exit_code) == (2, 0)
    mapping = tmp_path / "mapping.yaml"
    mapping.write_text(mapping.read_text("utf-8").replace('# scenarios: "kansen', 'scenarios: "kansen'), "utf-8")
    assert served(tmp_path) == SERVED


def test_a_plain_folder_of_profiles_stays_one(tmp_path):
    (tmp_path / "a.stix").write_text("")
    (tmp_path / "analysis.csv").write_text("id,verdict,dike,stix_file\n1,FV,a,a.stix\n")
    assert read_board_folder(tmp_path) is None


def test_the_manuals_mapping_file_is_valid():
    manual = (ROOT / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8")
    [text] = [block for block in re.findall(r"```yaml\n(.*?)```", manual, re.S) if "folder:" in block]
    assert parse_yaml(text, MappingFile, "manual").scenarios.file == "kansen.csv"


@given(st.text("RW0123.+V", min_size=1, max_size=8), st.text("abc12_", max_size=6))
def test_a_variant_keeps_its_own_files(name, rest):
    names = [name, f"{name}_2", f"{name}0"]
    assert [owner_of(Path(f"{one}_S{rest}.stix"), names) for one in names] == names


@given(st.lists(st.tuples(st.floats(0.01, 1), st.floats(0, 1)), min_size=1, max_size=8), st.floats(0.2, 3))
def test_wrong_chances_never_help(scenarios, scale):
    shares, values = zip(*scenarios, strict=True)
    right = [share / sum(shares) for share in shares]
    wrong = [chance * scale for chance in right]
    exact = sum(chance * value for chance, value in zip(right, values, strict=True))
    assert combined(right, values) == pytest.approx(exact)
    assert missing_chance(wrong) or combined(wrong, values) >= exact * (1 - 1e-9) - 1e-300


@settings(max_examples=50)
@given(st.sampled_from(["vakken", "kansen", "piping"]), st.integers(0, 100), st.text(',;"\n0.-e%/\\é\0{}', max_size=4))
def test_a_damaged_table_is_read_or_refused(tmp_path_factory, table, place, junk):
    text = FILES[f"{table}.csv"]
    folder = folder_of(tmp_path_factory.getbasetemp() / "damaged", **{table: text[:place] + junk + text[place + 1 :]})
    try:
        sections = read_board_folder(folder).sections
    except InputError as error:
        assert folder.name in str(error)
    else:
        assert all(0 <= (file.chance or 0) <= 1 for section in sections for file in section.scenarios)


@pytest.mark.skipif(not REAL.exists(), reason="the files of trajectory 38-1 are not part of the project")
def test_trajectory_38_1_needs_no_mapping_file():
    found = served(REAL)
    assert len(found) == 25 and [chance for _, chance in found["38-1/01A"]] == [0.17, 0.2, 0.2, 0.09, 0.17, 0.17]
    assert len(found["38-1/33A"]) == 3 and not found.keys() & {"38-1/33B", "38-1/51A", "38-1/6", "38-1/22A"}
    assert read_board_folder(REAL / "scenarios") is None
