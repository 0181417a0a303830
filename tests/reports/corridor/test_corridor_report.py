"""The corridor's report, read back from the page and the PDF."""

import pandas as pd
import pytest

from dijkfilter.decision import corridor
from dijkfilter.reports import Cover, corridor_files
from dijkfilter.reports.common.basis import MEETS_NORM

PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4}
DIKE = {"norm_years": 3000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0}
MARKUP = "=<b>$x$ #panic()</b>"


@pytest.fixture(scope="module")
def found(rules_with):
    ditch = {"ditch_distance_m": 0, "ditch_depth_m": 1, "ditch_width_m": 2}
    rows = [DIKE | ditch | {"dike": MARKUP}, DIKE | {"dike": "bad", "crest_width_m": -1}, {"dike": "bare"}]
    return corridor(pd.DataFrame(rows), **PIPE, within_m=40, rules=rules_with())


@pytest.mark.parametrize(("language", "edge"), [("en", "-40.00"), ("nl", "-40,00")])
def test_both_forms_give_the_offsets_the_conditions_and_the_reasons(found, language, edge, read_html, read_pdf):
    files = corridor_files(found, language=language, cover=Cover(project=MARKUP))
    assert list(files) == ["corridor.html", "corridor.pdf", "corridor.csv"]
    page, pdf = read_html(files["corridor.html"]), read_pdf(files["corridor.pdf"])
    texts = [MEETS_NORM, *found.conditions(), *found.sections[0].assumptions, found.sections[1].why_none[0]]
    assert found.conditions()
    for words in (MARKUP, edge, *(text.say(language) for text in texts)):
        assert words in page.text
        assert "".join(words.split()) in pdf
    tags = [tag for tag, _ in page.tags]
    assert (tags.count("svg"), tags.count("b")) == (3, 0)
    assert f"'{MARKUP}" in files["corridor.csv"].decode()
