"""Made-up DXF drawings. Expected shapes follow from how each is drawn, and arcs from their centre and radius."""

import math
from zipfile import ZipFile

import numpy as np
import pyogrio
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.gis import dxf
from dijkfilter.datasets.gis.cad_layer_names import read_layer_name
from dijkfilter.datasets.gis.read import is_gis, read_layer

X, Y, RADIUS = 150_000, 430_000, 1000


def entity(kind, *tags, layer="WATER"):
    """`tags` holds a group code and its value in turn."""
    return "".join(f"{word}\n" for word in (0, kind, 8, layer, *tags))


def line(*tags, x=X, y=Y, layer="WATER"):
    return entity("LINE", 10, x, 20, y, 11, x + 100, 21, y, *tags, layer=layer)


def block(name, *entities, flags=0):
    return entity("BLOCK", 2, name, 70, flags, 10, 0, 20, 0, layer="0") + "".join(entities) + "0\nENDBLK\n"


def insert(name, *tags, x=X, y=Y, layer="GAS"):
    return entity("INSERT", 2, name, 10, x, 20, y, *tags, layer=layer)


def drawing(*entities, blocks=""):
    return f"0\nSECTION\n2\nBLOCKS\n{blocks}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{''.join(entities)}0\nENDSEC\n0\nEOF\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="a.dxf"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        assert is_gis(tmp_path / name)
        return read_layer(tmp_path / name, keep_z=True)

    return read


def said(table):
    return " ".join(warning.en for warning in table.attrs["warnings"])


def test_lines_keep_their_handle_layer_and_levels(read):
    vertices = [entity("VERTEX", 10, X + step, 20, Y, 30, z, 70, 32) for step, z in ((0, 2), (50, -13), (100, 0))]
    table = read(
        drawing(
            line(5, "2A", 30, 0, 31, 0),
            entity("POLYLINE", 5, "2B", 66, 1, 70, 8, layer="GAS") + "".join(vertices) + "0\nSEQEND\n",
            entity("LWPOLYLINE", 90, 3, 70, 1, 10, X, 20, Y, 10, X + 3, 20, Y, 10, X + 3, 20, Y + 4),
        )
    )
    assert table.drop(columns="geometry").to_dict("list") == {
        "id": ["2A", "2B", "#3"],
        "layer": ["WATER", "GAS", "WATER"],
    }
    assert list(table.loc[1, "geometry"].coords) == [(X, Y), (X + 100, Y)]
    assert [z for _, _, z in table.loc[2, "geometry"].coords] == [2, -13, 0]
    assert table.loc[3, "geometry"].length == 3 + 4 + 5
    assert table.attrs["is_drawing"] and said(table) == ""


QUARTER_CIRCLES = {
    "arc": entity("ARC", 10, X, 20, Y, 40, RADIUS, 50, 0, 51, 90),
    "mirrored arc": entity("ARC", 10, -X, 20, Y, 40, RADIUS, 210, 0, 220, 0, 230, -1, 50, 90, 51, 180),
    "bulge": entity("LWPOLYLINE", 90, 2, 10, X + RADIUS, 20, Y, 42, math.tan(math.pi / 8), 10, X, 20, Y + RADIUS),
    "old bulge": entity("POLYLINE", 66, 1)
    + entity("VERTEX", 10, X + RADIUS, 20, Y, 42, math.tan(math.pi / 8))
    + entity("VERTEX", 10, X, 20, Y + RADIUS)
    + "0\nSEQEND\n",
    "ellipse": entity("ELLIPSE", 10, X, 20, Y, 11, RADIUS, 21, 0, 40, 1, 41, 0, 42, math.pi / 2),
    "spline": entity(
        "SPLINE",
        *(71, 2, 40, 0, 40, 0, 40, 0, 40, 1, 40, 1, 40, 1, 41, 1, 41, math.sqrt(0.5), 41, 1),
        *(10, X + RADIUS, 20, Y, 10, X + RADIUS, 20, Y + RADIUS, 10, X, 20, Y + RADIUS),
    ),
    "scaled block": insert("bend", 41, RADIUS, 42, RADIUS),
}


@pytest.mark.parametrize("kind", QUARTER_CIRCLES)
def test_a_curve_is_followed_within_two_centimetres(read, kind):
    bend = block("bend", entity("ARC", 10, 0, 20, 0, 40, 1, 50, 0, 51, 90))
    (shape,) = read(drawing(QUARTER_CIRCLES[kind], blocks=bend))["geometry"]
    angles = np.linspace(0, math.pi / 2, 1001)
    exact = shapely.points(X + RADIUS * np.cos(angles), Y + RADIUS * np.sin(angles))
    assert shapely.distance(shape, exact).max() < 0.02
    assert shape.length == pytest.approx(RADIUS * math.pi / 2, abs=0.02)


def test_gdal_is_left_as_it_was_found(read):
    pyogrio.set_gdal_config_options({"OGR_ARC_STEPSIZE": "7"})
    try:
        read(drawing(line()))
        assert pyogrio.get_gdal_config_option("OGR_ARC_STEPSIZE") == 7
        assert pyogrio.get_gdal_config_option("DXF_MERGE_BLOCK_GEOMETRIES") is None
    finally:
        pyogrio.set_gdal_config_options({"OGR_ARC_STEPSIZE": None})


def test_each_line_of_a_block_has_its_own_layer_or_that_of_the_insert(read):
    inner = block("Inner", line(x=0, y=0, layer="0"), entity("TEXT", 10, 0, 20, 0, 1, "PE 63"))
    outer = block("outer", line(x=0, y=0), insert("INNER", x=0, y=10, layer="0"))
    table = read(drawing(line(5, "A"), insert("Outer", 5, "B", 50, 90), blocks=inner + outer))
    assert table["id"].tolist() == ["A", "B.1", "B.2"]
    assert table["layer"].tolist() == ["WATER", "WATER", "GAS"]
    assert table.loc[3, "geometry"].bounds == pytest.approx((X - 10, Y, X - 10, Y + 100))
    assert "left out: 1 (1 TEXT)" in said(table)


def test_a_large_block_and_an_array_are_read_whole(read):
    net = block("net", *(line(x=0, y=step / 10) for step in range(10_050)))
    assert read(drawing(insert("net"), blocks=net))["geometry"].notna().sum() == 10_050
    array = read(drawing(insert("one", 70, 1, 71, 3, 45, 20), blocks=block("one", line(x=0, y=0))))
    assert [shape.bounds[1] for shape in array["geometry"]] == [Y, Y + 20, Y + 40]


def test_what_is_left_out_is_counted_and_what_may_be_a_pipe_is_named(read):
    notes = [entity(kind, 10, X, 20, Y) for kind in ("TEXT", "TEXT", "POINT", "HATCH", "DIMENSION")]
    others = [line(67, 1), entity("AECC_PIPE"), insert("gasnet")]
    table = read(drawing(*notes, line(), *others, blocks=block("gasnet", flags=4)))
    assert len(table) == 1
    assert "left out: 6 (2 TEXT, 1 POINT, 1 HATCH, 1 DIMENSION, 1 in paper space)" in said(table)
    assert "cannot be read as lines: 2 (1 AECC_PIPE, 1 blocks" in said(table)
    assert "not read: gasnet" in said(table)


def test_a_line_that_cannot_be_drawn_or_placed_is_listed_without_a_shape(read):
    faulty = [entity("SPLINE", 71, 3, 11, X, 21, Y, 11, X + 9, 21, Y), entity("LWPOLYLINE", 90, 0), line(x=0, y=0)]
    table = read(drawing(line(), *faulty, line()))
    assert table["geometry"].isna().tolist() == [False, True, True, True, False]
    assert "outside RD New" in said(table) and "without a usable geometry: 3" in said(table)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (drawing(line(x=0, y=0)), "not in RD New: it has lines at x = 0, y = 0"),
        (drawing(line(x=X * 1000, y=Y * 1000)), "not in RD New"),
        (drawing(line(), line(x=0, y=0), line(x=0, y=10)), "not in RD New"),
        (drawing(entity("TEXT", 10, X, 20, Y)), "no lines in model space.*1 TEXT"),
        (drawing(line(), line())[:-20], "cut short"),
        (drawing(line(30, "deep")), "line 23: is not a DXF drawing"),
        (drawing(insert("a"), blocks=block("a", insert("a"))), "blocks inside each other"),
        (drawing(insert("a", 70, 2000, 71, 2000), blocks=block("a", line())), "more than 1,000,000 lines"),
        ("id,medium\na,gas\n", "not a DXF drawing"),
        ("", "not a DXF drawing"),
        (b"AC1032\0\0\0", "is a DWG drawing"),
        (b"AutoCAD Binary DXF\r\n\x1a\0", "is a binary DXF"),
    ],
    ids=range(12),
)
def test_refusals(read, content, cause):
    with pytest.raises(InputError, match=rf"a\.dxf.*{cause}"):
        read(content)


def test_zipped_drawings_and_dwg_files(read, tmp_path):
    with pytest.raises(InputError, match="is a DWG drawing"):
        read(b"AC1032", "a.DWG")
    path = tmp_path / "a.zip"
    with ZipFile(path, "w") as archive:
        archive.writestr("gas.dwg", "AC1032")
    with pytest.raises(InputError, match=r"gas\.dwg: is a DWG drawing"):
        read_layer(path)
    with ZipFile(path, "a") as archive:
        archive.writestr("cad/WATER.DXF", drawing(line()).replace("\n", "\r\n"))
    table = read_layer(path)
    assert table["layer"].tolist() == ["WATER"] and "not read: gas.dwg" in said(table)


@pytest.mark.parametrize(("written", "encoding"), [("Ø110", "utf-8-sig"), ("Ø110", "cp1252"), ("\\U+00D8110", "ascii")])
def test_a_layer_name_in_any_encoding(read, written, encoding):
    start = "<OGRVRTDataSource>" + "x" * 200
    assert read(drawing(line(layer=start + written)).encode(encoding))["layer"].tolist() == [f"{start}Ø110"]


def test_a_drawing_from_another_writer(tmp_path):
    shape = shapely.LineString([(X, Y, 1), (X + 10, Y, -2), (X + 20, Y + 5, 3)])
    layers = [np.array(["GAS"], object)]
    options = {"geometry_type": "LineString Z", "crs": "EPSG:28992"}
    pyogrio.raw.write(str(tmp_path / "a.dxf"), shapely.to_wkb([shape]), layers, ["Layer"], **options)
    table = read_layer(tmp_path / "a.dxf", keep_z=True)
    assert table["layer"].tolist() == ["GAS"] and list(table.loc[1, "geometry"].coords) == list(shape.coords)


@settings(max_examples=60)
@given(st.data())
def test_a_damaged_drawing_is_read_or_refused(tmp_path_factory, data):
    words = drawing(*QUARTER_CIRCLES.values(), blocks=block("bend", line(x=0, y=0))).split("\n")
    words[data.draw(st.integers(0, len(words) - 1))] = data.draw(st.sampled_from(["", "0", "-1", "70", "1e9", "é"]))
    path = tmp_path_factory.getbasetemp() / "any.dxf"
    path.write_bytes("\n".join(words).encode())
    try:
        assert len(read_layer(path)) >= len(QUARTER_CIRCLES) - 1
    except InputError as error:
        assert "any.dxf" in str(error)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("WATER", ("water", None, None)),
        ("W_DRINKWATER", ("water", None, None)),
        ("Waterleiding PVC 110", ("water", "pvc", 110)),
        ("GAS_LD", ("gas", None, None)),
        ("gasHogeDruk_DN200", ("gas", None, 200)),
        ("B-OI-KL-GAS_HD_ST_168-G", ("gas", "steel", 168)),
        ("B-WE-KL-WATER_TRANSPORTLEIDING_Ø315-G", ("water", None, 315)),
        ("riool$0$GAS", ("gas", None, None)),
        ("GAS_PE_100", ("gas", "pe", None)),  # a grade
        ("GAS_LD_100", ("gas", None, None)),  # may be mbar
        ("GAS_PE_30MB", ("gas", None, None)),
        ("20_WATER_PVC", ("water", "pvc", None)),
        ("WATER_PVC_63-160", ("water", "pvc", None)),
        ("WATER_AC_1965", ("water", "asbestos_cement", None)),
        ("WATER_MANTELBUIS_ST_300", ("water", None, None)),
    ],
)
def test_what_a_layer_name_says(name, expected):
    assert read_layer_name(name) == expected


@pytest.mark.parametrize(
    "name",
    [
        *("0", "WATERSTOF", "GAS_WATERSTOF", "GAS_H2", "BIOGAS", "AFVALWATER_PVC_110", "HEMEL_WATER", "WATERGANG"),
        *("WATERKERING", "RIOOL_WATER", "GAS_WATER", "GAS-EN-DRINKWATER", "B-WE-WH-WATER-G", "BGT_WATER", "GASTHUIS"),
    ],
)
def test_names_that_do_not_plainly_say_water_or_gas(name):
    assert read_layer_name(name) == (None, None, None)


def test_pipe_columns_say_where_they_come_from(read):
    lines = read(drawing(line(layer="WATER_PVC_110"), line(layer="GAS"), line(layer="{kerb}")))
    table = dxf.with_pipe_columns(lines)
    values = table[["medium", "material", "diameter_mm", "pressure_bar"]].astype(object).fillna("")
    assert values.to_numpy().tolist() == [["water", "pvc", 110, ""], ["gas", "", "", ""], ["", "", "", ""]]
    assert table.loc[1, "remark"].en.endswith("'WATER_PVC_110': medium, material, diameter.")
    assert "'{kerb}' does not plainly say" in table.loc[3, "remark"].en
    assert table.attrs == lines.attrs and "medium" not in lines
