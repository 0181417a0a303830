"""False FV of the trees and the possible subsoils together, when dike columns are left blank.

python benchmarks/subsoil_blanks.py CASES.parquet DIKES

Only the unsafe cases of the first DIKES dikes are tried, which is quick: most fail on the first subsoil.
"""

import sys

from dijkfilter.datasets.columns.definitions import DITCH_COLUMNS, SHAPE_COLUMNS, WAVE_COLUMNS
from dijkfilter.datasets.dikes.profile import DITCH_BANK_SLOPE
from dijkfilter.training import CaseSet, load_cases, validate

OPTIONAL_SHAPE = [name for name in SHAPE_COLUMNS if name not in ("crest_width_m", "berm_width_m")]
BLANKS = {
    "the waves, the core and the outer toe": [*WAVE_COLUMNS, "core", "outer_toe_m"],
    "the ditch": list(DITCH_COLUMNS),
    "the cover layer": ["cover_layer_m"],
    "all optional columns, and the position": [*OPTIONAL_SHAPE, *WAVE_COLUMNS, *DITCH_COLUMNS, "position"],
}


def main(file: str, dikes: str) -> None:
    case_set = load_cases(file)
    cases = case_set.cases
    cases = cases[cases["profile"].isin(cases["profile"].unique()[: int(dikes)]) & ~cases["safe"]]
    cases = cases[~(cases["ditch_depth_m"] > 2) & ~(cases["ditch_width_m"] > 12)]  # a pond must be given
    from_bank_m = cases["offset_m"] - cases["inner_toe_m"] - cases["ditch_distance_m"]
    in_ditch = from_bank_m.between(0, cases["ditch_width_m"] + 2 * DITCH_BANK_SLOPE * cases["ditch_depth_m"])
    for label, columns in BLANKS.items():
        checked = validate(CaseSet(cases.drop(columns=columns), case_set.settings), analyse=True)
        by_subsoils = (checked.cases["final_verdict"] == "FV") & (checked.cases["verdict"] == "VB")
        steps = ", ".join(
            f"{name} {one.false_fv_rate:.2%} (worst {one.worst_ratio or 0:.3g})" for name, one in checked.steps.items()
        )
        print(
            f"{label}, {checked.total.unsafe_cases} cases on {checked.total.profiles} dikes: {steps}; "
            f"the subsoils pass {by_subsoils[in_ditch].mean():.1%} of the pipes in a ditch",
            flush=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
