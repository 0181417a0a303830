"""Made-up deliveries, whose values follow from the text, and four real ones against their stored counts."""

import csv
import io
import math
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.klic import xml as klic_xml
from dijkfilter.datasets.klic.lines import arc_points
from dijkfilter.datasets.klic.read import COLUMNS, is_klic, read_klic
from dijkfilter.datasets.klic.values import year_laid
from dijkfilter.datasets.values.labels import read_label

FOLDER = Path(__file__).parents[4] / "shared" / "data" / "klic"
NAN, GAS = math.nan, "OlieGasChemicalienPijpleiding"
NAME = "GI_gebiedsinformatielevering_X_1"


def link(*segments, name="L", attributes=""):
    segments = segments or ("150000 430000 150003 430004",)
    inner = "".join(f"<g:LineStringSegment><g:posList>{text}</g:posList></g:LineStringSegment>" for text in segments)
    return f'<UtilityLink g:id="{name}"><g:Curve {attributes}><g:segments>{inner}</g:segments></g:Curve></UtilityLink>'


def pipe(inner="", kind="Waterleiding", name="P", links=("L",)):
    references = "".join(f'<link x:href="{one}"/>' for one in links)
    return f'<{kind} g:id="{name}"><inNetwork x:href="N"/>{references}{inner}</{kind}>'


def delivery(*features, theme="water", namespace="wibon"):
    network = f'<Utiliteitsnet g:id="N"><thema x:href="codes/Thema/{theme}"/></Utiliteitsnet>'
    members = "".join(f"<g:featureMember><!-- made up -->{one}</g:featureMember>" for one in (*features, network))
    return (
        f'<g:FeatureCollection xmlns="http://www.geostandaarden.nl/imkl/{namespace}" '
        f'xmlns:g="http://www.opengis.net/gml/3.2" xmlns:x="http://www.w3.org/1999/xlink">{members}'
        "</g:FeatureCollection>"
    )


def zipped(files):
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("klic")

    def read(content, name="made-up.xml"):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        assert is_klic(folder / name)
        return read_klic(folder / name)

    return read


@pytest.mark.skipif(not FOLDER.is_dir(), reason="the real deliveries are not part of the project")
@pytest.mark.parametrize("number", range(4))
def test_real_deliveries_give_the_stored_counts(number):
    expected = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))[number]
    table = read_klic(FOLDER / expected["file"])
    ours = table[table["medium"].isin(["water", "gas"])]
    counts = [(ours["theme"] == theme).sum() for theme in ("water", "gasLageDruk", "gasHogeDruk")]
    assert counts == [int(expected[name]) for name in ("water_pipes", "gas_low", "gas_high")]
    assert len(table) - len(ours) == int(expected["other_pipes"])
    # The stored totals are those of lengths in whole centimetres.
    assert f"{ours['length_m'].round(2).sum():.1f}" == expected["water_gas_length_m"]


@pytest.mark.parametrize(
    ("kind", "theme", "media"),
    [
        ("Waterleiding", "water", ["water"]),
        (GAS, "gasHogeDruk", ["gas"]),
        (GAS, "buisleidingGevaarlijkeInhoud", ["hazardous"]),
        ("Waterleiding", "gasLageDruk", ["other"]),
        ("Rioolleiding", "water", ["sewer"]),
        ("Mantelbuis", "water", []),
    ],
)
def test_medium_needs_type_and_theme(read, kind, theme, media):
    table = read(delivery(pipe(kind=kind), link(), theme=theme))
    assert (list(table["medium"]), tuple(table.columns)) == (media, COLUMNS)


@pytest.mark.parametrize(
    ("inner", "column", "value", "remark"),
    [
        ('<pipeDiameter uom="urn:ogc:def:uom:OGC::cm">11</pipeDiameter>', "diameter_mm", 110, None),
        ('<pipeDiameter uom="m">0.11</pipeDiameter>', "diameter_mm", 110, None),
        ('<pipeDiameter uom="el">4</pipeDiameter>', "diameter_mm", NAN, "unknown unit"),
        ('<pipeDiameter uom="mm">-1</pipeDiameter>', "diameter_mm", NAN, "not a possible"),
        ('<pipeDiameter uom="mm">0</pipeDiameter><label>100 AC</label>', "diameter_mm", 100, "from the label"),
        ('<pipeDiameter uom="mm">90</pipeDiameter><label>160 PVC</label>', "diameter_mm", 160, "larger"),
        ('<pipeDiameter uom="mm">200</pipeDiameter><label>160 PVC</label>', "diameter_mm", 200, "larger"),
        ('<pressure uom="bar">0.0</pressure>', "pressure_bar", NAN, None),
        ('<pressure uom="mbar">100</pressure>', "pressure_bar", 0.1, None),
        ('<pressure uom="Pa">400000</pressure>', "pressure_bar", 4, None),
        ('<buismateriaalType x:href="a/polyetheen"/>', "material", "pe", None),
        ('<buismateriaalType x:href="a/polyester"/><label>PE</label>', "material", "polyester", None),
        ('<buismateriaalType x:href="a/onbekend"/>', "material", None, None),
        ('<buismateriaalType x:href="a/onbekend"/><label>NGIJ</label>', "material", "ductile_iron", "from the label"),
        ('<dieptelegging x:href="D"/>', "depth_m", 1.3, None),
        ("", "depth_m", NAN, None),
    ],
)
def test_values(read, inner, column, value, remark):
    depth = '<DiepteTovMaaiveld g:id="D"><dieptePeil uom="cm">130</dieptePeil></DiepteTovMaaiveld>'
    row = read(delivery(pipe(inner), link(), depth)).loc[1]
    assert row[column] == pytest.approx(value, nan_ok=True)
    assert remark in row["remark"].en if remark else row["remark"] is None


@pytest.mark.parametrize(("label", "mm"), [("PVC 110", 110), ("Ø63", 63), ("160 PE100 SDR11", 160), ("200GIJ", 200)])
def test_labels_with_a_diameter(label, mm):
    assert read_label(label)[0] == mm


@pytest.mark.parametrize(
    "label", ["PE100", "ST 37", "1985 PVC", "40 bar", '12" ST', "110/160 PVC", "30 cm AC", "nr 12"]
)
def test_labels_whose_number_may_be_something_else(label):
    assert math.isnan(read_label(label)[0])


def test_year_laid(read):
    assert year_laid("1956-12-31T23:00:00Z", "2020-04-03") == 1957
    for doubtful in ("1900-01-01T00:00:00", "2001-12-17T09:30:47.0Z", "2020-04-02T00:00:00", "9999-12-31", ""):
        assert math.isnan(year_laid(doubtful, "2020-04-03"))
    dated = pipe("<validFrom>1990-01-01T00:00:00</validFrom>")
    assert [read(delivery(*[dated] * count, link()))["year_laid"].count() for count in (2, 20)] == [2, 0]


def test_segments_are_joined_only_where_they_meet(read):
    line = link("150000 430000 150003 430004", "150003 430004 150003 430006", "150100 430000 150101 430000")
    row = read(delivery(line, pipe())).loc[1]
    assert ([part.length for part in row["geometry"].geoms], row["length_m"]) == ([7, 1], 8)


@pytest.mark.parametrize("claimed", ["2", "3"])
@pytest.mark.parametrize(
    ("numbers", "line"),
    [
        ("150000 430000 150003 430004", "LINESTRING (150000 430000, 150003 430004)"),
        ("150000 430000 150003 430004 150003 430009", "LINESTRING (150000 430000, 150003 430004, 150003 430009)"),
        ("150000 430000 1 150003 430004 9", "LINESTRING Z (150000 430000 1, 150003 430004 9)"),
    ],
)
def test_a_line_has_the_dimension_that_its_numbers_show(read, claimed, numbers, line):
    drawn = link(numbers, attributes=f'srsDimension="{claimed}"')
    assert read(delivery(drawn, pipe())).loc[1, "geometry"].wkt == line


def test_pipes_without_their_line_stay(read):
    pipes = pipe(links=("#L", "gone")), pipe(links=("gone",)), pipe(links=("bad",))
    table = read(delivery(*pipes, link(), link("5 52 6 52", name="bad")))
    assert list(table["length_m"]) == pytest.approx([5, NAN, NAN], nan_ok=True)
    assert list(table["id"]) == ["P", "P (2)", "P (3)"]
    assert table["remark"].notna().all()
    assert table.loc[2, "geometry"] is None
    assert "without a line in the delivery: 2" in table.attrs["warnings"][0].en


def test_a_zip_with_both_versions_is_read_once(read):
    old, new = delivery(pipe(name="old"), link(), namespace="2015/wion/1.2"), delivery(pipe(name="new"), link())
    files = {f"a/{NAME}.xml": old, f"a/{NAME}_V2.xml": new, "a/bronnen/x.pdf": b"%PDF", "a/LI.xml": "<other/>"}
    assert list(read(zipped(files), "a.zip")["id"]) == ["new"]


def test_a_zip_of_deliveries_lists_a_shared_pipe_once(read):
    first, second = delivery(pipe(), link()), delivery(pipe(), pipe(name="Q"), link())
    table = read(zipped({"1.zip": zipped({"one.xml": first}), "2.zip": zipped({"two.xml": second})}), "a.zip")
    assert list(table["id"]) == ["P", "Q"]
    assert "2 deliveries" in table.attrs["warnings"][0].en


def test_a_zip_without_a_delivery(tmp_path):
    path = tmp_path / "a.zip"
    path.write_bytes(zipped({"pipes.shp.xml": "<metadata/>"}))
    assert not is_klic(path)
    with pytest.raises(InputError, match="holds no KLIC delivery"):
        read_klic(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("padding", [0, 100_000])
def test_a_doctype_is_refused(read, encoding, padding):
    text = f'<!--{" " * padding}--><!DOCTYPE a [<!ENTITY e "made up">]>' + delivery(pipe("<label>&e;</label>"))
    with pytest.raises(InputError, match="DOCTYPE"):
        read(text.encode(encoding))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not valid XML"),
        ("<html/>", "not a KLIC delivery"),
        (delivery(pipe("<label>&e;</label>")), "not valid XML"),
        (delivery(pipe("<a>" * 3000 + "</a>" * 3000)), "not valid XML"),
        (delivery(pipe("<a/>" * 50_000)), "in one feature"),
    ],
    ids=["empty", "other", "entity", "deep", "large"],
)
def test_refusals(read, monkeypatch, text, cause):
    monkeypatch.setattr(klic_xml, "MAX_FEATURE_BYTES", 100_000)
    with pytest.raises(InputError, match=cause):
        read(text)


@settings(max_examples=30)
@given(st.integers(0, len(delivery(pipe(), link())) - 1))
def test_a_delivery_that_is_cut_short_is_refused(read, length):
    with pytest.raises(InputError):
        read(delivery(pipe(), link())[:length])


@settings(max_examples=30)
@given(st.text("0123456789.,-+e nainfPEVCØ", max_size=12))
def test_any_text_gives_a_positive_number_or_none(read, text):
    inner = f'<pipeDiameter uom="mm">{text}</pipeDiameter><label>{text}</label><validFrom>{text}</validFrom>'
    value = read(delivery(pipe(inner), link(text))).loc[1, "diameter_mm"]
    assert math.isnan(value) or 0 < value < math.inf


def point(inner, kind="DiepteTovMaaiveld", at="150001.5 430002", network="N", name="D"):
    place = f"<ligging><g:Point><g:pos>{at}</g:pos></g:Point></ligging>"
    return f'<{kind} g:id="{name}"><inNetwork x:href="{network}"/>{inner}{place}</{kind}>'


def level(metres, name="dieptePeil"):
    return f'<{name} uom="m">{metres}</{name}>'


BOTTOM = '<diepteAangrijpingspunt x:href="a/binnenOnderkant"/>'
SIZE = '<pipeDiameter uom="mm">200</pipeDiameter>'
CASING = '<Mantelbuis g:id="M"><inNetwork x:href="N"/><link x:href="L"/>{}</Mantelbuis>'


def read_with_standard_depth(read, own, *features):
    text = delivery(pipe(SIZE + own), link(), *features).replace(
        "<thema", level(1, "standaardDieptelegging") + "<thema"
    )
    return read(text).iloc[0]


@pytest.mark.parametrize(
    ("own", "features", "depths_m"),
    [
        ("", [], (None, 1)),
        ("", [point(level(4))], (1, 4)),
        ("", [point(level(0.4)), point(level(2), name="E")], (0.4, 2)),
        ("", [point(level(4) + BOTTOM)], (1, 3.8)),
        ("", [point(level(-3) + level(0, "maaiveldPeil"), "DiepteNAP")], (1, 3)),
        ("", [point(level(4), network="cables")], (None, 1)),
        ("", [point(level(4), at="150050 430002")], (None, 1)),
        ('<dieptelegging x:href="D"/>', [point(level(0.8), at="150050 430002")], (None, 0.8)),
        ("", [CASING.format('<dieptelegging x:href="D"/>'), point(level(5), at="150050 430002")], (1, 5)),
        ("<label>gestuurde boring</label>", [point(level(9))], (None, 9)),
    ],
)
def test_every_depth_that_belongs_to_a_pipe_counts(read, own, features, depths_m):
    row = read_with_standard_depth(read, own, *features)
    assert (row.get("least_depth_m"), row["depth_m"]) == depths_m
    assert "klic_fault" not in row


@pytest.mark.parametrize(
    "feature",
    [point(level(0)), point(level(-2)), point(level(-3), "DiepteNAP"), point('<dieptePeil uom="el">2</dieptePeil>')],
)
def test_a_depth_that_gives_no_cover_is_a_fault(read, feature):
    assert read_with_standard_depth(read, "", feature)["klic_fault"] == "yes"


@pytest.mark.parametrize(
    ("own", "features"),
    [
        ("<toelichting>HDD 2019</toelichting>", []),
        ("<label>persing</label>", [point(level(1.1))]),
        ("<label>persing</label>", [point(level(2.5))]),
        ("", [CASING.format("<omschrijving>Gestuurde boring</omschrijving>")]),
        ("", [point("<label>zinker</label>", "Annotatie", at="150006 430002")]),
        ("", [point('<extraInfoType x:href="a/profielschets"/>', "ExtraDetailinfo")]),
    ],
)
def test_a_bore_takes_neither_the_standard_depth_nor_that_of_its_ends(read, own, features):
    row = read_with_standard_depth(read, own, *features)
    assert row["laying_method"]
    assert math.isnan(row["depth_m"])


def test_a_depth_point_on_no_pipe_is_counted(read):
    [warning] = read(delivery(pipe(), link(), point(level(4), at="150050 430002"))).attrs["warnings"]
    assert warning.en == "Depth points that lie on no pipe of their network, and are not used: 1."


@pytest.mark.parametrize(
    ("product", "medium"), [("naturalGas", "gas"), ("hydrogen", "hydrogen"), ("propane", "propane")]
)
def test_the_product_goes_before_the_theme(read, product, medium):
    feature = pipe(f'<oilGasChemicalsProductType x:href="a/{product}"/>', GAS)
    assert read(delivery(feature, link(), theme="gasLageDruk")).loc[1, "medium"] == medium


@given(st.floats(0.5, 2000), st.floats(0, 6.28), st.floats(0.05, 6), st.floats(0.1, 0.9), st.sampled_from([-1, 1]))
def test_an_arc_keeps_within_a_centimetre_of_its_circle(radius_m, start, swept, middle, turn):
    angles = start + turn * swept * np.array([0, middle, 1])
    three = np.column_stack([150_000 + radius_m * np.cos(angles), 430_000 + radius_m * np.sin(angles), angles])
    points = arc_points(three)[:, :2]
    from_centre_m = np.hypot(*((points[1:] + points[:-1]) / 2 - (150_000, 430_000)).T)
    assert from_centre_m == pytest.approx(radius_m, abs=0.0101)
    assert np.hypot(*np.diff(points, axis=0).T).sum() == pytest.approx(radius_m * swept, rel=0.01)


def test_a_curve_that_cannot_be_followed_marks_its_pipe(read):
    spline = link("150003 430004 150010 430020 150020 430004", name="S").replace("LineStringSegment", "CubicSpline")
    assert read(delivery(pipe(links=("L", "S")), link(), spline)).loc[1, "broken_line"] == "yes"
