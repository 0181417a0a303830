"""The rules against the full analysis on real dikes, with the report's grid of pipes.

python benchmarks/real_dikes.py sections CACHE.parquet [RULES]     the 60 sections of the example
python benchmarks/real_dikes.py subsoils CASES.parquet [RULES]     a case set from `dataset PROFILES`

The analysis of the sections takes minutes, so it is kept in CACHE.parquet.
"""

import sys
from pathlib import Path

import pandas as pd

from dijkfilter.analysis import analyse
from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.datasets import DikeShape, Settings
from dijkfilter.datasets.columns.definitions import SHAPE_COLUMNS
from dijkfilter.datasets.dikes.profile import Waves
from dijkfilter.rules import RuleSet, load_rules
from dijkfilter.training import CaseSet, load_cases, save_cases, validate
from dijkfilter.training.cases.pipes import grid_pipes


def analysed_sections() -> CaseSet:
    tables = []
    for dike in pd.read_csv(EXAMPLE / "dikes.csv").to_dict("records"):
        shape = DikeShape(**{name: dike[name] for name in SHAPE_COLUMNS if pd.notna(dike.get(name))})
        tables.append(grid_pipes(shape.landmarks, Settings()).assign(**dike, profile=dike["dike"]))
    pipes = pd.concat(tables, ignore_index=True).query("diameter_mm < 500")
    found = analyse(pipes).verdicts
    p_eis = 0.001 / pipes["norm_years"]  # also where the analysis failed, which counts as unsafe
    return CaseSet(pipes.assign(p_f=found["p_f"].to_numpy(float), p_eis=p_eis), Settings())


def report(label: str, cases: pd.DataFrame, rules: RuleSet) -> None:
    total = validate(CaseSet(cases, Settings()), rules=rules).total
    print(
        f"{label}: {total.profiles} dikes; FV for {total.false_fv_cases} of {total.unsafe_cases} unsafe cases "
        f"(mean P_f/P_eis {total.mean_ratio_passed:.2g}, worst {total.worst_ratio:.3g}); "
        f"{total.cleared_rate:.1%} of {total.safe_cases} safe cases cleared"
    )


def main(what: str, file: str, rules_file: str | None = None) -> None:
    if what == "sections" and not Path(file).exists():
        save_cases(analysed_sections(), file)
    cases, rules = load_cases(file).cases, load_rules(rules_file)
    report("as given", cases, rules)
    if what == "sections":
        waves = {"wave_height_m": Waves().height_m, "decimation_height_m": Waves().decimation_height_m}
        report("with the waves that the analysis assumes", cases.assign(**waves), rules)
        no_ditch = cases.assign(ditch_depth_m=cases["ditch_depth_m"].fillna(0))
        report("also with no ditch where it is blank, as the analysis assumes", no_ditch.assign(**waves), rules)


if __name__ == "__main__":
    main(*sys.argv[1:])
