"""Writing and reading .stix files. Expected values: the made-up section that was written, and the reader's limits."""

import io
import json
import struct
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.analysis.stability import build_columns, evaluate_surface
from dijkfilter.analysis.stability.calculations import recalculate
from dijkfilter.datasets import InputError
from dijkfilter.datasets.dikes.cross_section import (
    Layer,
    MohrCoulomb,
    ReferenceLine,
    SearchLimits,
    Section,
    Shansep,
    SlipSurface,
    Soil,
    Stage,
    State,
    UniformLoad,
)
from dijkfilter.datasets.stix import archive, read_stix, stix_bytes


def line(*points):
    return np.array(points, float)


DRAINED, UNDRAINED = MohrCoulomb(cohesion_kpa=2, friction_deg=30), Shansep(ratio=0.3, exponent=0.8)
CLAY = Soil(name="clay", weight_above_kn_m3=17, weight_below_kn_m3=17.5, above=DRAINED, below=UNDRAINED)
SAND = Soil(name="sand", weight_above_kn_m3=18, weight_below_kn_m3=20, above=DRAINED, below=DRAINED)
DAILY = Stage(
    (
        Layer(line((0, 5), (10, 5), (25, 0), (50, 0), (50, -4), (0, -4)), CLAY, State("pop", 20)),
        Layer(line((0, -4), (50, -4), (50, -12), (0, -12)), SAND),
    ),
    line((0, 1), (25, -0.5), (50, -0.5)),
)
FLOOD = Stage(
    DAILY.following().layers,
    line((0, 4), (25, -0.5), (50, -0.5)),
    (ReferenceLine(line((0, -4), (50, -4)), line((0, 2), (50, 0.5))),),
    loads=(UniformLoad(5, 8, 13, (0.2, 1.0)),),
    excavations=(line((28, 0), (30, -1), (32, 0)),),
)
SECTION = Section((DAILY, FLOOD))
LIMITS = SearchLimits(entry_x=(2, 10), exit_x=(25, 40), min_depth_m=1.5)
SURFACES = {"uplift_van": SlipSurface(18, 10, 26, 3, -3.5), "bishop": SlipSurface.circle(20, 14, 17)}
CONTENT = stix_bytes(SECTION, "uplift_van", LIMITS, SURFACES["uplift_van"], title="made up")


def members():
    with ZipFile(io.BytesIO(CONTENT)) as packed:
        return {name: json.loads(packed.read(name)) for name in packed.namelist()}


def zipped(documents, method=ZIP_DEFLATED):
    content = io.BytesIO()
    with ZipFile(content, "w", method) as packed:
        for name, document in documents.items():
            packed.writestr(name, document if isinstance(document, bytes) else json.dumps(document))
    return content.getvalue()


def places(value, path=()):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from places(child, (*path, key))


def changed(path, value):
    holder = documents = members()
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return zipped(documents)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("stix") / "dike.stix"

    def save(content):
        path.write_bytes(content)
        return path

    return save


def stored_factor(path):
    return recalculate(read_stix(path)[0], surface="stored").factor


def test_a_section_comes_back_as_it_was_written(saved):
    given_surface, search = read_stix(saved(CONTENT))
    first, last = given_surface.section.stages
    for read, written in zip(first.layers, DAILY.layers, strict=True):
        assert shapely.Polygon(read.polygon).equals(shapely.Polygon(written.polygon)) and read.soil == written.soil
    assert (first.layers[0].state.kind, first.layers[0].state.value) == ("pop", 20)
    assert last.phreatic.tolist() == FLOOD.phreatic.tolist() and last.loads == FLOOD.loads
    assert given_surface.fixed_surface == SURFACES["uplift_van"] and given_surface.stored_factor is None
    assert (search.search.zones, search.search.common.min_depth_m) == ((LIMITS.entry_x, LIMITS.exit_x), 1.5)


@pytest.mark.parametrize("method", SURFACES)
@pytest.mark.parametrize("mirror", [False, True])
def test_a_written_section_or_its_mirror_image_keeps_its_factor(saved, method, mirror):
    expected = evaluate_surface(build_columns(SECTION), method, SURFACES[method]).factor
    section, limits, surface = (part.mirrored() if mirror else part for part in (SECTION, LIMITS, SURFACES[method]))
    path = saved(stix_bytes(section, method, limits, surface, title=""))
    assert stored_factor(path) == pytest.approx(expected, rel=1e-4)
    assert recalculate(read_stix(path)[1]).factor < expected


def test_geolib_loads_a_written_file_and_we_read_what_it_saves(saved, tmp_path):
    from geolib.models.dstability import DStabilityModel

    model, expected = DStabilityModel(), stored_factor(saved(CONTENT))
    model.parse(saved(CONTENT))
    [scenario] = model.scenarios
    assert (len(scenario.Stages), len(scenario.Calculations)) == (2, 2)
    assert {soil.Code for soil in model.soils.Soils} == {"clay", "sand"}
    model.serialize(tmp_path / "again.stix")
    assert stored_factor(tmp_path / "again.stix") == pytest.approx(expected)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_byte_order_marks_and_backslashes(saved, encoding):
    windows = {name.replace("/", "\\"): json.dumps(one).encode(encoding) for name, one in members().items()}
    assert stored_factor(saved(zipped(windows))) == stored_factor(saved(CONTENT))


@pytest.mark.parametrize(
    ("path", "value", "word"),
    [
        (("loads/loads_1.json", "LineLoads"), [{"Magnitude": 10}], "line loads"),
        (("loads/loads_1.json", "Trees"), [{"Force": 10}], "trees"),
        (("loads/loads_1.json", "Earthquake"), {"IsEnabled": True, "HorizontalFactor": 0.1}, "earthquake"),
        (("loads/loads_1.json", "UniformLoads", 0, "Spread"), 30, "spread"),
        (("reinforcements/reinforcements_1.json", "Nails"), [{}], "nails"),
        (("reinforcements/reinforcements_1.json", "Geotextiles"), [{"TensileStrength": 50}], "geotextiles"),
        (("scenarios/scenario.json", "Stages", 1, "WaterDefinitionType"), "WaterMesh", "water mesh"),
        (("soils.json", "Soils", 0, "ShearStrengthModelTypeBelowPhreaticLevel"), "SuTable", "SuTable"),
        (("calculationsettings/calculationsettings.json", "CalculationType"), "Probabilistic", "Probabilistic"),
    ],
)
def test_what_is_not_modelled_is_named_and_gives_no_factor(saved, path, value, word):
    result = recalculate(read_stix(saved(changed(path, value)))[0], surface="stored")
    assert result.factor is None and word in result.warnings[0].en


def declaring(size):
    """The first member claims to unpack to this many bytes."""
    content = bytearray(zipped({"soils.json": members()["soils.json"], **members()}))
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, size)
    return bytes(content)


REFUSED = {
    "empty": (lambda: b"", "damaged"),
    "text": (lambda: b"x,z\n1,2\n", "damaged"),
    "another zip": (lambda: zipped({"book.xml": b"<a/>"}), "no D-Stability scenario"),
    "bzip2": (lambda: zipped(members(), ZIP_BZIP2), "damaged"),
    "huge in all": (lambda: declaring(2**31), "400 MB when unpacked"),
    "huge member": (lambda: declaring(10**8), "80 MB when unpacked"),
    "larger than declared": (lambda: declaring(10), "damaged"),
    "damaged name": (lambda: b"x/y".join(zipped({**members(), "scenarios/y.json": {}}).rsplit(b"s/y", 1)), "damaged"),
    "many members": (lambda: zipped(dict.fromkeys(map(str, range(5001)), b"")), "files in the zip"),
    "many values": (lambda: changed(["soils.json"], b"[" + b"0," * 4_000_001 + b"0]"), "too large"),
    "deep": (lambda: changed(["soils.json"], b"[" * 100_000), "nested too deeply"),
    "newer": (lambda: changed(["scenarios/scenario.json", "ContentVersion"], "3"), "versions 1 and 2"),
    "lost link": (lambda: changed(["geometries/geometry.json", "Id"], "other"), "GeometryId.*points to nothing"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(saved, name):
    make, cause = REFUSED[name]
    with pytest.raises(InputError, match=rf"dike\.stix.*{cause}"):
        read_stix(saved(make()))


def test_an_oversized_file_is_refused_unread(saved, monkeypatch):
    monkeypatch.setattr(archive, "read_bytes", lambda path: pytest.fail("the file was read"))
    path = saved(CONTENT)
    monkeypatch.setattr(archive, "MAX_FILE_MB", len(CONTENT) / 2e6)
    with pytest.raises(InputError, match="too large"):
        read_stix(path)


@settings(max_examples=30)
@given(st.integers(0, len(CONTENT) - 1))
def test_a_file_that_is_cut_short_is_refused(saved, length):
    with pytest.raises(InputError):
        read_stix(saved(CONTENT[:length]))


@settings(max_examples=150)
@given(st.dictionaries(st.integers(0, len(CONTENT) - 1), st.integers(0, 255), min_size=1, max_size=4))
def test_damaged_bytes_are_refused_or_change_nothing(saved, damage):
    content = bytes(damage.get(at, byte) for at, byte in enumerate(CONTENT))
    try:
        read = read_stix(saved(content))
    except InputError:
        return
    assert [len(one.section.stages) for one in read] == [2, 2]
    assert read[0].fixed_surface == SURFACES["uplift_van"] and read[0].section.stages[1].loads == FLOOD.loads


ODD_VALUES = [None, "NaN", "", "x", True, -1, 0, 1e6, -1e6, 1e300, [], [{}], {}]


@settings(max_examples=150)
@given(st.sampled_from(list(places(members()))), st.sampled_from(ODD_VALUES))
def test_any_odd_value_gives_a_refusal_a_warning_or_a_factor(saved, path, value):
    try:
        read = read_stix(saved(changed(path, value)))
    except InputError:
        return
    result = recalculate(read[0], surface="stored")
    assert result.warnings if result.factor is None else 0 <= result.factor < np.inf
