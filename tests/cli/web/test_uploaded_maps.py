"""Drawings and geodatabases on the page."""

import io
from pathlib import Path

import pytest
from werkzeug.datastructures import FileStorage

from dijkfilter.cli.uploads.tables import read_uploads
from dijkfilter.datasets import InputError

CASES = Path(__file__).parents[2] / "cases" / "screen"


def upload(*files):
    pipes = [FileStorage(io.BytesIO(content), name) for name, content in files]
    return read_uploads({"pipes": pipes, "dikes": [], "dike_lines": []}, [])[0]


@pytest.mark.parametrize("name", ["drawing.dxf", "net.gdb.zip"])
def test_a_drawing_and_a_zipped_geodatabase_are_read(name):
    pipes = upload((name, (CASES / name).read_bytes()))
    assert pipes.attrs["source"] == name
    assert [shape.length for shape in pipes["geometry"]] == pytest.approx([100])


def test_the_loose_files_of_a_geodatabase_ask_for_a_zip():
    with pytest.raises(InputError, match=r"zip the whole \.gdb folder"):
        upload(("gdb", b""), ("a00000001.gdbtable", b""))
