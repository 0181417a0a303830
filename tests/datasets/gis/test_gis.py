"""Made-up layers. RD New's reference point, the tower in Amersfoort, gives the expected coordinates."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyogrio import raw

from dijkfilter.datasets import InputError
from dijkfilter.datasets.gis.geopackage import geopackage_bytes
from dijkfilter.datasets.gis.read import is_gis, read_layer
from dijkfilter.reports.screening.qgis_styles import plain_style, verdict_style

RD = shapely.LineString([(155000, 463000), (155030, 463040)])
WGS84 = shapely.LineString([(5.38720621, 52.15517440), (5.388, 52.156)])
LOCAL = shapely.LineString([(0, 0), (30, 40)])

pytestmark = pytest.mark.filterwarnings("ignore:'crs' was not provided")


def write(path, shapes, crs="EPSG:28992", field="naam", layer=None):
    names = np.array([f"ë{number}" for number in range(len(shapes))], dtype=object)
    kind = shapes[0].geom_type + " Z" * shapes[0].has_z
    raw.write(str(path), shapely.to_wkb(shapes), [names], [field], crs=crs, geometry_type=kind, layer=layer)
    return path


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
@pytest.mark.parametrize(("line", "crs"), [(shapely.force_3d(RD, 2), "EPSG:28992"), (WGS84, "EPSG:4326")])
def test_formats_and_projections(tmp_path, suffix, line, crs):
    path = write(tmp_path / f"a{suffix}", [line, None], crs)
    table = read_layer(path)
    assert is_gis(path)
    assert table["naam"].to_dict() == {1: "ë0", 2: "ë1"}
    assert table.loc[1, "geometry"].coords[0] == pytest.approx((155000, 463000), abs=0.5)
    assert table.loc[2, "geometry"] is None
    assert [warning.en for warning in table.attrs["warnings"]] == ["Features without a usable geometry: 1."]


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_without_a_projection_only_rd_is_taken(tmp_path, suffix):
    table = read_layer(write(tmp_path / f"a{suffix}", [RD], None))
    assert table.loc[1, "geometry"] == RD
    assert "assumed" in table.attrs["warnings"][0].en
    with pytest.raises(InputError, match="projection"):
        read_layer(write(tmp_path / f"b{suffix}", [LOCAL], None))


def levels_of(shape):
    return shapely.get_coordinates(shape, include_z=True)[:, 2].tolist()


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
@pytest.mark.parametrize(("line", "crs"), [(RD, "EPSG:28992"), (WGS84, "EPSG:4326")])
def test_z_is_kept_as_it_stands_if_asked(tmp_path, suffix, line, crs):
    diving = shapely.LineString([(*line.coords[0], 2), (*line.coords[1], -13)])
    path = write(tmp_path / f"a{suffix}", [diving], crs)
    table = read_layer(path, keep_z=True)
    assert levels_of(table.loc[1, "geometry"]) == [2, -13]
    assert shapely.force_2d(table.loc[1, "geometry"]) == read_layer(path).loc[1, "geometry"]
    assert table.attrs.get("cut_names", False) == (suffix == ".shp")


@pytest.mark.parametrize("line", [RD, WGS84])
def test_points_without_a_z_cost_the_others_nothing(tmp_path, line):
    start, end = map(list, line.coords)
    geometries = [
        {"type": "LineString", "coordinates": [start, [*end, -13]]},
        {"type": "LineString", "coordinates": [[*start, None], [*end, -13, 50]]},
        {"type": "MultiLineString", "coordinates": [[start, end], [[*end, 1], [*start, -13]]]},
        {"type": "LineString", "coordinates": [start, end]},
    ]
    path = tmp_path / "a.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [{"geometry": one} for one in geometries]}))
    *mixed, flat = read_layer(path, keep_z=True)["geometry"]
    levels = [level for shape in mixed for level in levels_of(shape)]
    assert levels == pytest.approx([np.nan, -13, np.nan, -13, np.nan, np.nan, 1, -13], nan_ok=True)
    assert [shape.has_z for shape in (*mixed, flat)] == [True, True, True, False]


def test_an_unknown_datum_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be converted exactly"):
        read_layer(write(tmp_path / "a.gpkg", [WGS84], "+proj=longlat +ellps=intl"))


def test_a_zipped_shapefile_stays_in_its_scratch_folder(tmp_path):
    write(tmp_path / "a.shp", [RD])
    parts, path = list(tmp_path.iterdir()), tmp_path / "wow!.zip"
    with ZipFile(path, "w") as archive:
        for part in parts:
            archive.writestr(f"../{part.name.upper()}", part.read_bytes())
    assert is_gis(path)
    assert read_layer(path).loc[1].to_dict() == {"naam": "ë0", "geometry": RD}
    assert set(tmp_path.iterdir()) == {*parts, path}
    assert not (tmp_path.parent / "A.SHP").exists()


def test_choice_of_layer(tmp_path):
    path = write(tmp_path / "a.gpkg", [shapely.Point(155000, 463000)], field="diameter", layer="valves")
    write(path, [RD], field="Diameter", layer="mains")
    write(path, [RD], field="norm", layer="vakken")
    assert "Diameter" in read_layer(path, prefer=["diameter"])
    assert "norm" in read_layer(path, prefer=["vakken"])
    assert read_layer(Path(f"{path}|layername=valves")).loc[1, "geometry"].geom_type == "Point"
    with pytest.raises(InputError, match="mains, vakken"):
        read_layer(path)
    with pytest.raises(InputError, match="has no layer 'x'"):
        read_layer(path, layer="x")


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_another_format_under_these_names_is_refused(tmp_path, suffix):
    source, path = write(tmp_path / "real.shp", [RD]), tmp_path / f"a{suffix}"
    layer = f'<OGRVRTLayer name="real"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    path.write_text(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    with pytest.raises(InputError, match="damaged"):
        read_layer(path)


def test_damaged_files(tmp_path):
    path = write(tmp_path / "a.gpkg", [RD])
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(InputError, match="damaged"):
        read_layer(path)
    write(tmp_path / "a.shp", [RD]).with_suffix(".dbf").unlink()
    with pytest.raises(InputError, match=r"needs its \.dbf"):
        read_layer(tmp_path / "a.shp")


def test_a_linked_projection_is_not_followed(tmp_path):
    crs = {"type": "link", "properties": {"href": "a.prj"}}
    (tmp_path / "a.json").write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": []}))
    with pytest.raises(InputError, match="EPSG code"):
        read_layer(tmp_path / "a.json")


@settings(max_examples=30)
@given(
    st.sampled_from(["Point", "LineString", "MultiLineString", "Polygon", "GeometryCollection", "x", None]),
    st.recursive(st.none() | st.floats() | st.text(max_size=2), st.lists, max_leaves=6),
)
def test_no_geojson_feature_is_lost(tmp_path_factory, kind, coordinates):
    path = tmp_path_factory.getbasetemp() / "any.geojson"
    features = [{"geometry": RD.__geo_interface__}, {"geometry": {"type": kind, "coordinates": coordinates}}]
    crs = {"properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    assert list(read_layer(path).index) == [1, 2]


def test_a_written_geopackage_keeps_values_and_styles(tmp_path):
    columns = {"verdict": ["FV", None], "Verdict": [1.5, np.nan], "fid": pd.array([7, None]), "geometry": [RD, None]}
    table, path = pd.DataFrame(columns), tmp_path / "out.gpkg"
    styles = {"pipes": verdict_style("nl"), "empty": plain_style("#102030", 0.5)}
    path.write_bytes(geopackage_bytes({"pipes": table, "empty": table[:0]}, styles))
    back = read_layer(path, layer="pipes")
    assert back.loc[1].tolist() == ["FV", 1.5, 7, shapely.MultiLineString([RD])]
    assert back.loc[2].isna().all()
    assert read_layer(path, layer="empty").empty
    query = """SELECT f_table_name, styleQML FROM layer_styles JOIN gpkg_geometry_columns
        ON table_name = f_table_name AND column_name = f_geometry_column
        WHERE useAsDefault = 1 AND f_table_schema = '' AND srs_id = 28992"""
    with closing(sqlite3.connect(path)) as database:
        assert dict(database.execute(query)) == styles


def test_verdicts_differ_in_more_than_colour():
    renderer = fromstring(verdict_style("en")).find("renderer-v2")
    assert renderer.get("attr") == "verdict"
    symbols = {one.get("value"): one.get("symbol") for one in renderer.iter("category")}
    for name in ("line_color", "line_width", "line_style"):
        options = (renderer.find(f".//symbol[@name='{symbols[key]}']//Option[@name='{name}']") for key in ("FV", "VB"))
        assert len({option.get("value") for option in options}) == 2


def test_a_geopackage_that_cannot_be_built_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match="disk full"):
        geopackage_bytes({"pipes": pd.DataFrame({"geometry": [None]})}, {})
