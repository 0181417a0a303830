"""Made-up shapefiles, geodatabases and projections, as other programs leave them."""

import math
import shutil
import sqlite3
import struct
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest
import shapely
from pyogrio import raw
from pyproj import CRS

from dijkfilter.datasets import InputError
from dijkfilter.datasets.core import limits
from dijkfilter.datasets.gis.coded_values import with_descriptions
from dijkfilter.datasets.gis.projection import to_rd_new
from dijkfilter.datasets.gis.read import is_gis, read_layer

X, Y = 150_000, 430_000
LINES = [shapely.LineString([(X, Y + step), (X + 100, Y + step)]) for step in range(3)]
LANGUAGE_DRIVER_AT = 29


def write(path, columns, shapes=LINES, **options):
    fields = [np.array(cells, object if isinstance(cells[0], str) else None) for cells in columns.values()]
    options = {"crs": "EPSG:28992", "geometry_type": "LineString"} | options
    raw.write(str(path), shapely.to_wkb(shapes), fields, list(columns), **options)
    return path


def edit(path, change):
    path.write_bytes(change(path.read_bytes()))


def put(path, place, content):
    edit(path, lambda old: old[:place] + content + old[place + len(content) :])


@pytest.mark.parametrize("cpg", [None, "UTF-8", "1252", "ANSI 1252", "88591", "OEM", "850", "hex", ""])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "cp850"])
def test_a_shapefile_in_any_encoding_whatever_it_states(tmp_path, encoding, cpg):
    columns = {"coördin": ["België", "Ø110", "één m²"], "number": [1, 2, 3]}
    path = write(tmp_path / "a.shp", columns, encoding=encoding)
    path.with_suffix(".cpg").unlink()
    if cpg is not None:
        path.with_suffix(".cpg").write_text(cpg)
    assert read_layer(path).drop(columns="geometry").to_dict("list") == columns


@pytest.mark.parametrize(
    ("driver", "encoding", "text"), [(0x57, "cp1252", "€ 5"), (1, "cp437", "≥ 5 é"), (0xC8, "cp1250", "Łódź")]
)
def test_a_shapefile_with_only_a_language_driver(tmp_path, driver, encoding, text):
    path = write(tmp_path / "a.shp", {"name": [text, "", "x"]}, encoding=encoding)
    path.with_suffix(".cpg").unlink()
    put(path.with_suffix(".dbf"), LANGUAGE_DRIVER_AT, bytes([driver]))
    assert read_layer(path)["name"].fillna("").tolist() == [text, "", "x"]


def test_a_character_cut_in_half_and_two_fields_cut_to_one_name(tmp_path):
    path = write(tmp_path / "a.shp", {"diepte_one": [1, 2, 3], "diepte_two": [4, 5, 6], "name": ["ë1ë", "b", "c"]})
    edit(path.with_suffix(".dbf"), lambda old: old.replace(b"_two", b"_one").replace(b"1\xc3\xab", b"1\xc3 "))
    table = read_layer(path)
    assert list(table.columns) == ["diepte_one", "diepte_one", "name", "geometry"]
    assert table.loc[1].tolist() == [1, 4, "ë1", LINES[0]]


def test_a_deleted_record_is_left_out_and_counted(tmp_path):
    path = write(tmp_path / "a.shp", {"name": ["one", "two", "three"]})
    edit(path.with_suffix(".dbf"), lambda old: old.replace(b" two", b"*two"))
    table = read_layer(path)
    assert table.to_dict("list") == {"name": ["one", "three"], "geometry": [LINES[0], LINES[2]]}
    assert table.attrs["warnings"][0].en.endswith("left out: 1.")


@pytest.mark.parametrize("suffix", [".shp", ".shx", ".dbf"])
def test_a_shapefile_that_is_cut_short_is_refused_with_its_fields(tmp_path, suffix):
    path = write(tmp_path / "a.shp", {"name": ["one", "two", "three"], "druk": [1, 2, 3]})
    edit(path.with_suffix(suffix), lambda old: old[:-8])
    with pytest.raises(InputError, match=r"damaged.*its fields are name, druk"):
        read_layer(path)


def test_a_shapefile_with_fewer_records_than_shapes_is_refused(tmp_path):
    path = write(tmp_path / "a.shp", {"name": ["one", "two", "three"]})
    put(path.with_suffix(".dbf"), 4, struct.pack("<I", 2))
    with pytest.raises(InputError, match=r"3 shapes, but its \.dbf file has 2"):
        read_layer(path)


@pytest.fixture
def geodatabase(tmp_path):
    path = write(tmp_path / "net.gdb", {"diameter": [110.0, 2.0, 3.0]}, layer="mains", driver="OpenFileGDB")
    return write(path, {"norm": [1.0, 2.0, 3.0]}, layer="vakken", driver="OpenFileGDB", append=True)


@pytest.mark.parametrize("folder_in_zip", [None, "net.gdb/", "export/NET.GDB/", ""])
def test_a_geodatabase_as_a_folder_or_zipped(geodatabase, tmp_path, folder_in_zip):
    path = geodatabase if folder_in_zip is None else tmp_path / "net.zip"
    if folder_in_zip is not None:
        with ZipFile(path, "w") as archive:
            for file in geodatabase.iterdir():
                archive.write(file, folder_in_zip + file.name)
    table = read_layer(path, prefer=["diameter"])
    assert is_gis(path) and is_gis(Path(f"{path}|vakken"))
    assert table["diameter"].tolist() == [110, 2, 3]
    assert shapely.hausdorff_distance(table["geometry"].to_numpy(), LINES).max() < 0.001
    assert "norm" in read_layer(Path(f"{path}|vakken"))
    with pytest.raises(InputError, match="mains, vakken"):
        read_layer(path)


@pytest.mark.parametrize("suffix", [".gdbtable", ".gdbtablx"])
@pytest.mark.parametrize("kept_bytes", [None, 0, 20, -10])
def test_no_other_layer_is_read_in_place_of_a_damaged_one(geodatabase, suffix, kept_bytes):
    file = geodatabase / f"a00000009{suffix}"  # the first after the system's own tables
    if kept_bytes is None:
        file.unlink()
    else:
        edit(file, lambda old: old[:kept_bytes])
    with pytest.raises(InputError, match="damaged"):
        read_layer(geodatabase, prefer=["diameter"])


def test_geodatabases_that_are_refused(geodatabase, monkeypatch):
    (geodatabase / "a00000009.gdbtable.cdf").write_bytes(b"")
    with pytest.raises(InputError, match="compressed"):
        read_layer(geodatabase)
    (geodatabase / "a00000001.gdbtable").write_text("<OGRVRTDataSource/>")
    with pytest.raises(InputError, match="is not a File Geodatabase"):
        read_layer(geodatabase)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="too large"):
        read_layer(geodatabase)
    shutil.rmtree(geodatabase)
    with pytest.raises(InputError, match="cannot be read"):
        read_layer(geodatabase)


def domain(name, descriptions):
    values = "".join(f"<CodedValue><Name>{text}</Name><Code>{code}</Code></CodedValue>" for code, text in descriptions)
    return (
        f"<GPCodedValueDomain2><DomainName>{name}</DomainName><CodedValues>{values}</CodedValues></GPCodedValueDomain2>"
    )


def feature_class(field, domain_name, more=""):
    info = f"<GPFieldInfoEx><Name>{field}</Name><DomainName>{domain_name}</DomainName></GPFieldInfoEx>"
    about = "<Name>mains</Name><ShapeType>esriGeometryPolyline</ShapeType><ShapeFieldName>SHAPE</ShapeFieldName>"
    return f"<DEFeatureClassInfo>{about}<GPFieldInfoExs>{info}</GPFieldInfoExs>{more}</DEFeatureClassInfo>"


def test_codes_are_read_as_their_descriptions(geodatabase):
    """pyogrio writes no domains, so the two layers' definitions are overwritten in place."""
    items = geodatabase / "a00000004.gdbtable"
    content = items.read_bytes()
    end = 0
    for new in (feature_class("DIAMETER", "sizes"), domain("sizes", [(2, "160 mm"), (3, "315 mm")])):
        start = content.index(b"<typens:DEFeatureClassInfo", end)
        end = content.index(b"</typens:DEFeatureClassInfo>", start) + len(b"</typens:DEFeatureClassInfo>")
        put(items, start, new.encode().ljust(end - start))
    assert read_layer(geodatabase, layer="mains")["diameter"].tolist() == [110, "160 mm", "315 mm"]


def test_a_subtype_has_its_own_name_and_domain():
    info = "<SubtypeFieldInfo><FieldName>stuff</FieldName><DomainName>of gas</DomainName></SubtypeFieldInfo>"
    subtypes = (
        "<SubtypeFieldName>KIND</SubtypeFieldName><Subtypes>"
        "<Subtype><SubtypeName>water</SubtypeName><SubtypeCode>1</SubtypeCode></Subtype>"
        f"<Subtype><SubtypeName>gas</SubtypeName><SubtypeCode>2</SubtypeCode><FieldInfos>{info}</FieldInfos></Subtype>"
        "</Subtypes>"
    )
    definitions = [
        feature_class("stuff", "any", subtypes),
        domain("any", [("A", "AC")]),
        domain("of gas", [("A", "PE")]),
    ]
    table = with_descriptions(pd.DataFrame({"kind": [1, 2, 3], "stuff": ["A", "A", "B"]}), "mains", definitions)
    assert table.to_dict("list") == {"kind": ["water", "gas", 3], "stuff": ["AC", "PE", "B"]}


@pytest.mark.parametrize("suffix", [".gpkg", ".gdb"])
def test_an_arc_in_a_database_is_followed_within_two_centimetres(tmp_path, suffix):
    radius, circular_string = 1000, 8
    arc = struct.pack("<BII6d", 1, circular_string, 3, X + radius, Y, X, Y + radius, X - radius, Y)
    path, driver = tmp_path / f"a{suffix}", {".gpkg": "GPKG", ".gdb": "OpenFileGDB"}[suffix]
    options = {"crs": "EPSG:28992", "geometry_type": "MultiLineString" if suffix == ".gdb" else "Unknown"}
    raw.write(str(path), np.array([arc], object), [], [], driver=driver, promote_to_multi=False, **options)
    (shape,) = read_layer(path)["geometry"]
    angles = np.linspace(0, math.pi, 1001)
    assert (
        shapely.distance(shape, shapely.points(X + radius * np.cos(angles), Y + radius * np.sin(angles))).max() < 0.02
    )


def test_a_geopackage_that_lost_features_is_refused_with_its_fields(tmp_path):
    path = write(tmp_path / "a.gpkg", {"druk": [1, 2, 3]})
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = 4")
    with pytest.raises(InputError, match="damaged; its fields are druk"):
        read_layer(path)


def test_a_zip_of_other_things_says_what_it_holds(tmp_path):
    path = tmp_path / "a.zip"
    with ZipFile(path, "w") as archive:
        archive.writestr("papers/letter.pdf", "made up")
    assert is_gis(path)
    with pytest.raises(InputError, match=r"holds no GeoPackage.*It holds: letter\.pdf"):
        read_layer(path)


FORMULA = "+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +ellps=bessel"
RD_FORMULA = f"{FORMULA} +x_0=155000 +y_0=463000"
WRONG_SHIFT = "+towgs84=565.4171,50.3319,465.5524,1.9342,-1.6677,9.1019,4.0725"


def placed(point, crs):
    shapes, _ = to_rd_new(np.array([shapely.Point(point)]), crs, keep_z=True)
    return shapes[0].coords[0]


@pytest.mark.parametrize(
    "crs",
    [
        RD_FORMULA,
        f"{RD_FORMULA} {WRONG_SHIFT}",
        f"{RD_FORMULA} +towgs84=0,0,0",
        f"{RD_FORMULA} {WRONG_SHIFT} +vunits=m",
        f"{RD_FORMULA} {WRONG_SHIFT}".replace("52.1561605555556", "52.15616").replace("0.9999079", "0.999908"),
        CRS(f"{RD_FORMULA} {WRONG_SHIFT}").to_wkt("WKT1_GDAL"),
        f'COMPD_CS["RD+NAP",{CRS(f"{RD_FORMULA} {WRONG_SHIFT}").to_wkt("WKT1_GDAL")},{CRS(5709).to_wkt("WKT1_GDAL")}]',
        CRS(28992).to_wkt("WKT1_ESRI").replace("Amersfoort", "Bessel_1841").replace("RD_New", "Custom"),
        "EPSG:7415",
    ],
    ids=range(9),
)
def test_the_formula_of_rd_on_bessel_is_rd_new(crs):
    assert placed((X, Y, -3), crs) == (X, Y, -3)


@pytest.mark.parametrize("crs", ["EPSG:28991", f"{FORMULA} {WRONG_SHIFT}"])
def test_the_old_rd_counts_from_amersfoort(crs):
    assert placed((-5000, -33_000), crs) == pytest.approx((X, Y), abs=0.001)


def test_the_same_formula_on_another_ellipsoid_is_converted():
    """Amersfoort's latitude on Bessel is 0.00099 degrees, or 110 m, north of its latitude in WGS 84."""
    _, y = placed((155_000, 463_000), RD_FORMULA.replace("+ellps=bessel", "+datum=WGS84"))
    assert y - 463_000 == pytest.approx(110, abs=1)
