import pandas as pd
import pytest

from dijkfilter.datasets import InputError, leak_rates
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.datasets.published.tables import published_table

PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4, "position": 9, "dike": "A"}
DIKE = {"dike": "A", "norm_years": 30000, "crest_width_m": 5, "cover_layer_m": 3, "berm_width_m": 0}


def joined(pipe=PIPE, dikes=(DIKE,)):
    return parse_pipes(pd.DataFrame([pipe]), pd.DataFrame(dikes))


@pytest.mark.parametrize("medium", ["water", "gas"])
@pytest.mark.parametrize("end", ["diameter_from_mm", "diameter_to_mm"])
def test_each_published_rate_holds_at_both_ends_of_its_class(medium, end):
    """Deltares 11205513-002, tables 2-1 and 2-2."""
    table = published_table(f"leak_rate_{medium}")
    pressure = table.get("pressure_class_bar", [4] * len(table))
    rates, borrowed = leak_rates([medium] * len(table), table["material"], table[end], pressure)
    assert rates.tolist() == table["leaks_per_m_year"].tolist()
    assert not borrowed.any()


@pytest.mark.parametrize(
    ("medium", "material", "diameter_mm", "pressure_bar", "rate", "borrowed"),
    [
        ("gas", "pe", 160, 0.2, 5e-5, False),  # the higher of the classes 0.1 and 1 bar
        ("gas", "pe", 160, 0.21, 3e-5, False),
        ("gas", "pe", 400, 10, 5e-5, False),  # the top class of both
        ("gas", "pvc", 110, 1, 5.9e-4, True),  # grey cast iron's
        ("water", "", 110, 3, 2.5e-4, True),  # steel's
    ],
)
def test_rates_between_the_classes(medium, material, diameter_mm, pressure_bar, rate, borrowed):
    """Looked up in the same tables."""
    found = leak_rates([medium], [material], [diameter_mm], [pressure_bar])
    assert (found[0][0], found[1][0]) == (rate, borrowed)


def test_dikes_join_whatever_their_case_and_spaces():
    table = joined(PIPE | {"dike": " a "}, [DIKE | {"dike": "B", "crest_width_m": 9}, DIKE, DIKE])
    assert (table.known(0)["crest_width_m"], table.notes.reasons()[0]) == (5, "")


@pytest.mark.parametrize(
    ("pipe", "dike", "reason"),
    [
        ({"dike": "B"}, {}, "missing_input"),
        ({"dike": ""}, {"dike": ""}, "missing_input"),
        ({"crest_width_m": 8}, {}, "invalid_input"),
        ({}, {"cover_layer_m": "thick"}, "invalid_input"),
        ({}, {"crest_width_m": 0}, "invalid_input"),
        ({}, {"Dijkhoogtte": 12}, "invalid_input"),
        ({"position": 5}, {}, "invalid_input"),
    ],
)
def test_a_doubtful_dike_refuses_its_pipes(pipe, dike, reason):
    assert joined(PIPE | pipe, [DIKE | dike]).notes.reasons().tolist() == [reason]


def test_one_name_for_two_dikes_is_refused():
    with pytest.raises(InputError, match="'A' occurs twice"):
        joined(dikes=[DIKE, DIKE | {"crest_width_m": 9}])


@pytest.mark.parametrize(("norm_years", "used"), [(None, 30_000), (3000, 30_000), (100_000, 100_000)])
def test_the_stricter_norm_counts(norm_years, used):
    """The legal signal value of 38-1 is 1/30,000."""
    assert joined(PIPE | {"trajectory": "38-1"}, [DIKE | {"norm_years": norm_years}]).known(0)["norm_years"] == used


def test_absent_dikes_and_repeated_ids_are_warned_of():
    first, second = parse_pipes(pd.DataFrame([PIPE | {"id": "p"}] * 2)).all_warnings()
    assert "--dikes" in first.en
    assert "share an id" in second.en


def test_the_callers_table_is_left_alone():
    pipes = pd.DataFrame([PIPE]).rename(columns=str.upper)
    before = pipes.copy()
    parse_pipes(pipes, pd.DataFrame([DIKE]))
    pd.testing.assert_frame_equal(pipes, before)
