"""Own profiles on the page: loose files and zips, which must keep to themselves."""

import io
import tempfile
import zipfile
from pathlib import Path

import pytest
from werkzeug.datastructures import FileStorage

from dijkfilter.cli.uploads.profiles import held, own_profiles
from dijkfilter.datasets import InputError, Settings
from dijkfilter.datasets.core import limits

PROFILE = (Path(__file__).parents[2] / "released" / "profile.yaml").read_text(encoding="utf-8")
BOARD = {"scenarios.csv": "section,file,chance\n01,one.stix,1\n", "stix/one.stix": "not a zip"}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Every test also checks that no file is left behind, in the scratch folder or beside it."""
    folder = tmp_path / "deep" / "scratch"
    folder.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert sorted(tmp_path.rglob("*")) == [folder.parent, folder]


def zipped(files, name="38-1.zip"):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return {name: packed.getvalue()}


def read(files, between_files=lambda: None):
    contents = {name: content.encode() if isinstance(content, str) else content for name, content in files.items()}
    uploads = held([FileStorage(io.BytesIO(content), name) for name, content in contents.items()])
    with own_profiles(uploads, Settings(), between_files) as profiles:
        return profiles


@pytest.mark.parametrize("pack", [dict, zipped])
def test_profiles_keep_their_names_and_share_their_defaults(pack):
    profiles = read(pack({"vak 1.yaml": PROFILE, "vak 2.yaml": PROFILE, "defaults.yaml": "core: sand"}))
    assert [(profile.name, profile.core) for profile in profiles] == [("vak 1", "sand"), ("vak 2", "sand")]


@pytest.mark.parametrize(("within", "name"), [("", "38-1.zip"), ("38-1/", "download.zip"), ("38-1\\", "download.zip")])
def test_a_water_boards_folder_keeps_its_name(scratch, within, name):
    files = {within + path: content for path, content in BOARD.items()} | {".DS_Store": ""}
    [scenario] = read(zipped(files, name))
    assert scenario.dike_section == "38-1/01"
    assert scenario.doubt.en.replace("\\", "/").startswith("38-1/stix/one.stix")


def test_a_mapping_file_may_name_what_lies_in_the_zip():
    files = {f"data/{path}": content for path, content in BOARD.items() if path != "scenarios.csv"}
    files |= {"scenarios.csv": BOARD["scenarios.csv"], "map.yaml": "folder: data\nscenarios: ../scenarios.csv"}
    assert [profile.name for profile in read(zipped(files))] == ["one"]


@pytest.mark.parametrize(
    ("files", "place"),
    [
        ({"a.yaml": PROFILE + "water_levels: ../levels.txt"}, "a.yaml, water_levels"),
        ({"a.yaml": PROFILE + "water_levels: SCRATCH/levels.txt"}, "a.yaml, water_levels"),
        ({"a.yaml": PROFILE + r"water_levels: C:\levels.txt"}, "a.yaml, water_levels"),
        ({"a.yaml": PROFILE, "defaults.YML": r"water_levels: b\..\..\levels.txt"}, "defaults.YML, water_levels"),
        ({"a.yaml": "survey: {file: ../lines.csv}"}, "a.yaml, survey.file"),
        ({"a.yaml": "survey: {file: lines.csv, points: ../points.csv}"}, "a.yaml, survey.points"),
        ({"a.yaml": "subsoil: {file: ../sos.soil, segment: 1}"}, "a.yaml, subsoil.file"),
        (zipped(BOARD | {"stix/one.yaml": "water_levels: ../../levels.txt"}), "one.yaml, water_levels"),
        ({"map.yaml": "folder: .."}, "map.yaml, folder"),
        ({"map.yaml": "folder: .\nsections: ../sections.csv"}, "map.yaml, sections.file"),
        ({"map.yaml": "folder: .\npiping: {file: ../piping.csv}"}, "map.yaml, piping.file"),
        ({"map.yaml": "folder: .\nwater_levels: '../{}.txt'"}, "map.yaml, water_levels"),
        ({"map.yaml": "folder: .\nsubsoil: {file: ../sos.soil}"}, "map.yaml, subsoil.file"),
        ({"map.yaml": "folder: .\ndefaults: {water_levels: ../levels.txt}"}, "map.yaml, defaults.water_levels"),
    ],
)
def test_a_yaml_file_cannot_name_a_file_outside_the_upload(scratch, files, place):
    files = {name: one.replace("SCRATCH", str(scratch)) if isinstance(one, str) else one for name, one in files.items()}
    with pytest.raises(InputError, match=f"{place}: .* lies outside the upload"):
        read(files)


@pytest.mark.parametrize("relative", [True, False])
def test_nor_can_a_cell_of_a_table(scratch, relative):
    outside = scratch / "levels.txt"
    outside.write_text("1 2\n")
    cell = "../../levels" if relative else outside.with_suffix("")
    files = {"sections.csv": f"section,cross_section,water_levels\n01,one,{cell}\n", "one.stix": "not a zip"}
    with pytest.raises(InputError, match=r"water_levels: 'levels\.txt' lies outside the upload"):
        read(files | {"map.yaml": "folder: .\nwater_levels: '{}.txt'"})
    outside.unlink()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (zipped({"../../../a.yaml": PROFILE}), r"^\.\./\.\./\.\./a.yaml: this name is not allowed"),
        (zipped({"b.yaml": PROFILE, "..\\..\\a.yaml": PROFILE}), "a.yaml: this name is not allowed"),
        (zipped({"C:/a.yaml": PROFILE}), "^C:/a.yaml: this name is not allowed"),
        (zipped({"a.yaml": PROFILE, "a.yaml/b.yaml": PROFILE}), "b.yaml: there is another file"),
        (zipped({}), "^38-1.zip: holds no files"),
        ({"nul.yaml": PROFILE}, "^nul.yaml: this name is not allowed"),
        ({"a.zip": "no zip"}, "^a.zip: is not a zip"),
        ({"a.stix": "no zip"}, "^a.stix"),
        ({"a.yaml": "core: ["}, "^a.yaml, line 1: not valid YAML"),
        ({"notes.txt": ""}, "^profiles: holds no .stix or .yaml profile"),
        (zipped(BOARD) | {"a.yaml": PROFILE}, "either one zip or loose files"),
    ],
)
def test_what_cannot_be_used_is_named_as_the_user_knows_it(files, message):
    with pytest.raises(InputError, match=message):
        read(files)


def test_a_zip_is_unpacked_within_the_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", len(PROFILE) - 1)
    with pytest.raises(InputError, match=r"^38-1\.zip: is too large"):
        read(zipped({"a.yaml": PROFILE}))


def test_unpacking_can_be_cancelled():
    with pytest.raises(ZeroDivisionError):
        read(zipped(BOARD), between_files=lambda: 1 / 0)
