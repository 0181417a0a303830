"""The Dutch words that we show for columns and positions are read back with the same meaning."""

import re

import pandas as pd
import pytest

from dijkfilter.datasets.columns.definitions import PIPE_HEADERS
from dijkfilter.datasets.columns.header_names import meaning_of
from dijkfilter.datasets.columns.headings import INPUT_HEADINGS, RESULT_HEADINGS
from dijkfilter.datasets.core.catalogue import dutch_messages
from dijkfilter.datasets.core.records import Position
from dijkfilter.datasets.pipes.naming import name_pipes
from dijkfilter.datasets.pipes.table import parse_pipes

PIPE = {"medium": "gas", "diameter_mm": "110", "pressure_bar": "1"}


def test_each_header_is_read_as_its_column_and_no_result_as_any():
    read_as = {name: meaning_of(heading.nl, PIPE_HEADERS) for name, heading in INPUT_HEADINGS.items()}
    assert [name for name, meaning in read_as.items() if not meaning or meaning.column != name] == []
    assert [heading.nl for heading in RESULT_HEADINGS.values() if meaning_of(heading.nl, PIPE_HEADERS)] == []


def test_the_marks_in_workbooks_that_users_have_are_still_read():
    marks = {"Voorbehoud uit screening": "held_back", "Strekking: afstand van (m)": "offset_from_m"}
    assert list(name_pipes(pd.DataFrame(columns=list(marks)))) == list(marks.values())


@pytest.mark.parametrize(
    ("position", "names"),
    [
        (Position.OUTER_CREST, ("buitentalud", "buitenkruin", "outer crest")),
        (Position.INNER_CREST, ("kruin en binnentalud", "binnenkruin", "inner crest")),
        (Position.NEAR_HINTERLAND, ("nabij achterland", "achterland nabij", "near hinterland")),
    ],
)
def test_every_name_of_a_position_means_that_position(position, names):
    assert position.label.nl == names[0]
    cells = [f"{before}{name}" for name in names for before in ("", f"{position.value} ", f"{position.value}. ")]
    table = parse_pipes(pd.DataFrame(PIPE | {"position": cells}))
    assert set(table.values["position"]) == {position}
    assert not table.notes.rows("invalid_input", "in_doubt").any()


def test_a_dutch_message_names_no_column_by_its_code():
    """But for one that says what to type after --column, which takes codes."""
    code = re.compile(rf"(?<![{{\w])({'|'.join(name for name in INPUT_HEADINGS if '_' in name)})\b(?!=)")
    assert [dutch for dutch in dutch_messages().values() if code.search(dutch)] == []
