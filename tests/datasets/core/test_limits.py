"""Made-up files on either side of each limit; the limits are lowered to keep the files small."""

import io
import struct
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.core import limits


def zipped(files, method=ZIP_DEFLATED):
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unpack(folder, content):
    (folder / "a.zip").write_bytes(content)
    with limits.zip_members(folder / "a.zip") as members:
        return {str(member.name): b"".join(member.chunks()) for member in members}


def test_file_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    path = tmp_path / "a.csv"
    path.write_bytes(bytes(10))
    limits.check_size(path)
    path.write_bytes(bytes(11))
    for refused, cause in ((path, "too large"), (tmp_path, "not a file"), (tmp_path / "b", "cannot be read")):
        with pytest.raises(InputError, match=cause):
            limits.check_size(refused)


def test_inner_zips_are_opened_up_to_the_limit(tmp_path):
    content = zipped({"dir/": b"", "dir\\b.zip": zipped({"c.zip": zipped({"x": b"1", "._x": b"2"})})})
    assert unpack(tmp_path, content) == {"dir/b.zip/c.zip/x": b"1"}
    with pytest.raises(InputError, match="more than 3 zips inside"):
        unpack(tmp_path, zipped({"a.zip": content}))


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [("MAX_ZIP_MEMBERS", 3, "files in the zip"), ("MAX_UNPACKED_BYTES", 1500, "when unpacked")],
)
def test_inner_zips_count_together(tmp_path, monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    inner = zipped({"x": bytes(1000)})
    assert len(unpack(tmp_path, zipped({"a.zip": inner}))) == 1
    with pytest.raises(InputError, match=cause):
        unpack(tmp_path, zipped({"a.zip": inner, "b.zip": inner}))


def test_padding_is_refused_without_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "RATIO_FROM_BYTES", 1000)
    with pytest.raises(InputError, match="times its packed size"):
        unpack(tmp_path, zipped({"x": bytes(1_000_000)}))


def test_a_member_larger_than_declared_is_damaged(tmp_path):
    content = zipped({"x": bytes(54321)}).replace(struct.pack("<I", 54321), struct.pack("<I", 5))
    with pytest.raises(InputError, match="damaged"):
        unpack(tmp_path, content)


def test_unusual_compression(tmp_path):
    with pytest.raises(InputError, match="unpack it first"):
        unpack(tmp_path, zipped({"x": b"1"}, ZIP_BZIP2))


@settings(max_examples=30)
@given(st.data())
def test_a_damaged_zip_never_gives_other_content(tmp_path_factory, data):
    content = bytearray(zipped({"x": b"made up" * 9}))
    content[data.draw(st.integers(0, len(content) - 1))] = data.draw(st.integers(0, 255))
    try:
        found = unpack(tmp_path_factory.getbasetemp(), bytes(content))
    except InputError as error:
        assert "a.zip" in str(error)
    else:
        assert set(found.values()) <= {b"made up" * 9}
