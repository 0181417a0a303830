"""Texts on either side of the 32,767 units of UTF-16 that a cell of Excel holds."""

import io

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from dijkfilter.reports.document.sheets import CUT_MARK, frames_as_workbook

LIMIT = 32_767


def written(text):
    """The text as it comes back from a table's cell, and from the sheet about the file."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(frames_as_workbook({"a": pd.DataFrame({"x": [text]})}, [text])))
    return book.get_sheet_by_name("a").to_python()[1][0], book.get_sheet_by_name("info").to_python()[0][0]


@pytest.mark.parametrize("text", ["a" * LIMIT, "a" + "🌊" * (LIMIT // 2), f"<r>{'&' * (LIMIT - 7)}</r>"], ids=range(3))
def test_a_text_that_just_fits_is_whole(text):
    assert written(text) == (text, text)


@pytest.mark.parametrize(
    "text", ["a" * (LIMIT + 1), "🌊" * 20_000, "a" + "🌊" * 20_000, f"<r>{'a' * LIMIT}</r>"], ids=range(4)
)
def test_a_text_that_is_cut_says_so(text):
    for cell in written(text):
        assert cell.endswith(CUT_MARK) and text.startswith(cell.removesuffix(CUT_MARK))
        assert len(cell.encode("utf-16-le")) // 2 in (LIMIT - 1, LIMIT)
