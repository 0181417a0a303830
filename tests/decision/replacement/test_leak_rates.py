"""Leak rates from own records, on made-up mains with rates worked out by hand, and on Kitchener's open data."""

import json
import math
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.datasets import InputError, parse_inventory, read_breaks, read_inventory, read_leak_rates
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.datasets.published.rate_tables import rate_at_age
from dijkfilter.datasets.values.dates import parse_dates
from dijkfilter.decision.replacement.rates import observed_rates, poisson_interval

KITCHENER = Path(__file__).parents[4] / "shared" / "data" / "mains"
MAINS = pd.DataFrame(
    [
        ("a", "CI", 100, 10_000, 1955),
        ("b", "PVC", 160, 2000, 2015),
        ("c", "steel", 100, 1e6, 1980),
        ("d", "CPP", 300, 1, 1970),
    ],
    columns=["id", "material", "diameter_mm", "length_m", "year_laid"],
)
ROWS = [("a", f"{2010 + n % 10}-03-01", "main", "Y") for n in range(60)]
ROWS += [("a", "2012", "service", "Y"), ("a", "2012", "main", "N"), ("b", "2012", "main", "Y"), ("x", "2012", "", "")]
ROWS += [("a", "1980", "main", "Y"), ("a", "soon", "main", "Y"), ("B", "2017", "main", "Y")]
BREAKS = pd.DataFrame(ROWS, columns=["pipe_id", "break_date", "break_type", "main_exists"])
PIPE = {"medium": "water", "material": "CI", "diameter_mm": 100, "pressure_bar": 3, "position": 9}


@pytest.fixture(scope="module")
def found():
    return observed_rates(MAINS, BREAKS)


@pytest.mark.parametrize(("count", "low", "high"), [(10, -52, 84), (50, -26, 32), (100, -19, 22)])
def test_intervals_are_those_of_kwr_table_1(count, low, high):
    assert [round(100 * (float(bound) / count - 1)) for bound in poisson_interval(count)] == [low, high]


def test_rates_count_only_the_years_in_use_and_todays_breaks(found):
    rates = found.groups.set_index("material")["rate_per_km_year"].to_dict()
    assert rates == pytest.approx({"grey_cast_iron": 60 / (10 * 10), "pvc": 1 / (2 * 4.5), "steel": 0, "CPP": 0})
    once = ["service", "removed_main", "unknown_main", "no_date", "before_laid", "outside_period"]
    assert found.apart.query("breaks == 1")["reason"].tolist() == once
    assert found.counted + found.apart["breaks"].sum() == len(BREAKS)


def test_few_breaks_keep_a_cautious_value(found):
    rates = {rate.material: rate for rate in found.table.rates if not rate.decade}
    assert rates["steel"].leaks_per_m_year == 0.00025  # published; its own bound is 3.7e-7
    assert rates["pvc"].leaks_per_m_year == pytest.approx(5.572 / 9000, rel=1e-3)  # the tabled bound for one event
    assert rates["CPP"].basis == "highest_known"
    assert found.groups.set_index("material")["high"]["steel"] == pytest.approx(-math.log(0.025) / 10_000)


def test_the_table_serves_only_the_pipes_that_it_covers(found):
    changes = [{}, {"leak_rate_per_m_year": 1e-5}, {"diameter_mm": 160}, {"medium": "gas"}, {"material": ""}]
    pipes = pd.DataFrame([PIPE | change for change in changes])
    table, plain = parse_pipes(pipes, leak_rates=found.table), parse_pipes(pipes).values["leak_rate_per_m_year"]
    assert table.values["leak_rate_per_m_year"].tolist() == [6e-4, 1e-5, plain[2], plain[3], 6e-4]
    for row, words in enumerate(["comes from rate table", "own leak rate", "published leak rate is used"]):
        assert any(words in text.en for text in table.notes.texts(row, "assumption"))


def test_the_rate_at_age_is_that_of_the_decade(found):
    values = parse_pipes(pd.DataFrame([PIPE | {"year_laid": year} for year in (1959, 1960, 2020, None)])).values
    np.testing.assert_allclose(rate_at_age(values), [8e-5, 5e-5, np.nan, np.nan])  # KWR 2020.090, table 11
    np.testing.assert_allclose(rate_at_age(values, found.table), [6e-4, 5e-5, np.nan, np.nan])


@pytest.mark.parametrize(
    ("period", "words"),
    [({"first": 2015, "last": 2012}, "before it"), ({"last": 2190}, "future"), ({"first": "x"}, "not a year")],
)
def test_a_bad_period_is_refused(period, words):
    with pytest.raises(InputError, match=words):
        observed_rates(MAINS, BREAKS, **period)


@given(
    st.dates(date(1900, 1, 1), date(2100, 1, 1)),
    st.sampled_from(["%Y", "%Y/%m/%d 00:00:00+00", "%d-%m-%Y", "%m/%d/%Y", "%d %B %Y", "%b %d, %Y", "%Y%m%d"]),
)
def test_any_ordinary_date_gives_its_year(day, form):
    assert parse_dates(pd.Series([day.strftime(form)])).years.tolist() == [day.year]


@given(st.lists(st.text(max_size=8), min_size=1, max_size=4))
def test_an_inventory_loses_no_row(cells):
    mains = parse_inventory(pd.DataFrame(dict.fromkeys(("material", "length_m", "year_laid", "own"), cells)))
    assert mains["own"].tolist() == cells
    assert not (mains["length_m"] < 0).any()


def test_the_written_table_reaches_screen_and_analyse(run, tmp_path, found):
    for name, table in {"mains": MAINS, "breaks": BREAKS, "pipes": pd.DataFrame([PIPE])}.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    assert run("replace", "rates", tmp_path / "mains.csv", tmp_path / "breaks.csv", "--out", tmp_path).exit_code == 0
    written = tmp_path / "leak_rates.yaml"
    assert read_leak_rates(written).rates == found.table.rates
    for command in ("screen", "analyse"):
        told = json.loads(run(command, tmp_path / "pipes.csv", "--leak-rates", written, "--format", "json").stdout)
        assert any("0.0006 per m" in text for text in told["pipes"][0]["assumptions"])
    written.write_text(written.read_text().replace("format_version: 1", "format_version: 2"))
    assert run("screen", tmp_path / "pipes.csv", "--leak-rates", written).exit_code == 2


@pytest.mark.skipif(not KITCHENER.is_dir(), reason="Kitchener's files are not part of the project")
def test_kitchener_gives_the_counts_that_are_known_of_its_files():
    columns = {
        "id": "WATMAINID",
        "diameter_mm": "PIPE_SIZE",
        "year_laid": "INSTALLATION_DATE",
        "length_m": "Shape__Length",
    }
    mains = read_inventory(KITCHENER / "kitchener_mains.csv", columns=columns)
    found = observed_rates(mains, read_breaks(KITCHENER / "kitchener_breaks.csv"))
    apart = found.apart.set_index("reason")
    assert (found.period.start, found.period.end) == (1997, 2023)
    assert (apart["breaks"]["removed_main"], apart["applies_to"]["before_laid"]) == (706, 331)
    assert "CPP" in set(found.groups["material"])


@pytest.mark.parametrize("ids", [("7", "007"), ("1a", "1A"), ("12", "12.0")])
def test_mains_with_ids_that_look_alike_keep_their_own_breaks(ids):
    mains = MAINS.head(2).assign(id=ids)
    groups = observed_rates(mains, pd.DataFrame({"pipe_id": [ids[1]] * 3, "break_date": "2018"})).groups
    assert dict(zip(groups["material"], groups["breaks"], strict=True)) == {"grey_cast_iron": 0, "pvc": 3}
