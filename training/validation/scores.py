"""How rules do on a case set. It is the exported rules that are judged, through `screen`, never the estimator."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError
from scipy.stats import beta

from ...datasets.case_sets import CaseSet, physics_versions_in
from ...datasets.core.display import notebook_html
from ...datasets.core.records import Floats, Mask
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, Language, Text, translated
from ...datasets.core.yaml_files import explain
from ...datasets.tables.typed import Values
from ...decision import analyse_vb, screen
from ...rules import RuleSet, load_rules
from ..fitting.examples import ratios

CONFIDENCE = 0.95
NEAR_M = 50
STEPS = {
    "trees": translated("step 1: the trees"),
    "subsoils": translated("step 2: possible subsoils, of the cases left VB"),
    "together": translated("steps 1 and 2 together"),
}

_OTHER_SETTINGS = translated("The cases were computed with other settings than the rules were trained with: {names}.")
_OTHER_PHYSICS = translated("The cases were computed with physics {cases}, and the rules trained on physics {rules}.")
_SEEN = translated("The rules were trained on dikes of this case set ({names}), so these figures flatter them.")


@dataclass(frozen=True)
class Score:
    """A figure is None where there is no case to take it over.

    `worst_ratio` is the highest P_f / P_eis given FV. `mean_ratio_passed` is the mean over the cases given FV, but for
    those whose computation failed: the flood risk that the rules let through.
    """

    false_fv_rate: float | None
    cleared_rate: float | None
    unsafe_cases: int
    safe_cases: int
    profiles: int
    false_fv_cases: int
    cleared_cases: int
    false_fv_profiles: int
    false_fv_upper_bound: float | None
    worst_ratio: float | None
    mean_ratio_passed: float | None = None

    @staticmethod
    def of(is_fv: Mask, ratio: Floats, dike: Any) -> "Score":
        safe = ratio <= 1
        false_fv, cleared, unsafe = int((is_fv & ~safe).sum()), int((is_fv & safe).sum()), int((~safe).sum())
        passed = ratio[is_fv & np.isfinite(ratio)]
        return Score(
            false_fv_rate=false_fv / unsafe if unsafe else None,
            cleared_rate=cleared / int(safe.sum()) if safe.any() else None,
            unsafe_cases=unsafe,
            safe_cases=int(safe.sum()),
            profiles=len(pd.unique(dike)),
            false_fv_cases=false_fv,
            cleared_cases=cleared,
            false_fv_profiles=len(pd.unique(dike[is_fv & ~safe])),
            false_fv_upper_bound=upper_bound(false_fv / unsafe, len(pd.unique(dike[~safe]))) if unsafe else None,
            worst_ratio=float(ratio[is_fv].max()) if is_fv.any() else None,
            mean_ratio_passed=float(passed.mean()) if len(passed) else None,
        )


def upper_bound(rate: float, dikes: int) -> float:
    """Clopper and Pearson's one-sided bound, with each dike as one sample, because its cases fail together.

    >>> round(upper_bound(0.0, 300), 4)
    0.0099
    """
    return 1.0 if rate >= 1 else float(beta.ppf(CONFIDENCE, rate * dikes + 1, dikes - rate * dikes))


@dataclass(frozen=True, eq=False)
class Validation:
    """`cases` holds those within scope, with `verdict`, `tree`, `position_used` and `ratio` (P_f / P_eis) added.

    `near` scores those within 50 m of the toes alone, as pipes further out are easy to clear.

    If the possible subsoils were scored too, `cases` also has `final_verdict`, and `total` and `near` are of that.
    `steps` then has the `trees`, the `subsoils` over the cases that the trees leave VB, and both `together`.
    """

    rules: RuleSet
    cases: pd.DataFrame
    total: Score
    trees: dict[str, Score]
    warnings: tuple[Text, ...] = ()
    near: Score | None = None
    steps: dict[str, Score] = field(default_factory=dict)

    def __repr__(self) -> str:
        total = self.total
        return (
            f"<Validation of {self.rules.name!r}: FV for {total.false_fv_cases:,} of {total.unsafe_cases:,} unsafe "
            f"cases and {total.cleared_cases:,} of {total.safe_cases:,} safe ones>"
        )

    def _repr_html_(self) -> str:
        scores = {**self.trees, "all": self.total}
        table = pd.DataFrame([{"tree": name} | asdict(score) for name, score in scores.items()])
        return notebook_html(repr(self).strip("<>"), table, self.warnings)

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        by_tree = {name: asdict(score) for name, score in self.trees.items()}
        parts = {"within_50_m": self.near and asdict(self.near), "by_tree": by_tree}
        if self.steps:
            parts["by_step"] = {name: asdict(score) for name, score in self.steps.items()}
        return asdict(self.total) | parts | {"warnings": [one.say(language) for one in self.warnings]}


def with_requirement(case_set: CaseSet, *, share: float, length_effect: float) -> CaseSet:
    """The same cases judged against another ω and N, which needs no new physics."""
    old = case_set.settings
    if (share, length_effect) == (old.share, old.length_effect):
        return case_set
    try:
        settings = Settings.model_validate(old.model_dump() | {"share": share, "length_effect": length_effect})
    except ValidationError as error:
        raise explain(error) from error
    p_eis = case_set.cases["p_eis"] * (share / old.share * old.length_effect / length_effect)
    return CaseSet(case_set.cases.assign(p_eis=p_eis, safe=case_set.cases["p_f"] <= p_eis), settings, case_set.origin)


def validate(case_set: CaseSet, *, rules: RuleSet | None = None, analyse: bool = False, **options: Any) -> Validation:
    """Screen the cases, and hold each verdict against its analysis, at the rules' own ω and N.

    A case whose computation failed counts as unsafe. With `analyse`, the cases that the trees leave VB go on to their
    possible subsoils; `options` are then those of `analyse_vb`, such as `subsoils` and `workers`.
    """
    if options and not analyse:
        raise TypeError(f"{', '.join(options)}: needs analyse=True")
    rules = load_rules() if rules is None else rules
    cases = with_requirement(case_set, share=rules.settings.share, length_effect=rules.settings.length_effect).cases
    screening = screen(cases, rules=rules)
    verdicts, values = screening.verdicts, screening.table.values
    names = {(tree.medium, int(at)): name for name, tree in rules.trees.items() for at in tree.positions}
    # A case that is refused before its tree still counts against that tree.
    tree = pd.MultiIndex.from_arrays([values["medium"], verdicts["position"].fillna(0)]).map(names.get)
    cases = cases.assign(verdict=verdicts["verdict"], tree=np.asarray(tree), ratio=ratios(cases))
    cases["position_used"] = verdicts["position"].fillna(0).astype(int)
    if analyse:
        analyse_vb(screening, explain=False, **options)
        cases["final_verdict"] = np.where(screening.is_cleared, "FV", "VB")
    in_scope = (verdicts["reason"] != "out_of_scope").to_numpy()
    near, cases = cases[in_scope & _is_near(values)], cases[in_scope]
    if cases.empty:
        raise InputError(translated("no case lies within the method's scope"))
    by_tree = {str(name): score(part) for name, part in cases.groupby("tree")}
    in_order = {name: by_tree[name] for name in rules.trees if name in by_tree}
    warnings, steps = tuple(_warnings(case_set, rules)), _by_step(cases) if analyse else {}
    final_score = _final_score if analyse else score
    return Validation(rules, cases, final_score(cases), in_order, warnings, final_score(near), steps)


def _final_score(cases: pd.DataFrame) -> Score:
    return score(cases, (cases["final_verdict"] == "FV").to_numpy())


def _by_step(cases: pd.DataFrame) -> dict[str, Score]:
    left_vb = cases[cases["verdict"] == "VB"]
    return {"trees": score(cases), "subsoils": _final_score(left_vb), "together": _final_score(cases)}


def _is_near(values: Values) -> Mask:
    """A case that does not say where its toes lie counts as near."""
    from_toes_m = np.fmax(values["outer_toe_m"] - values["offset_m"], values["offset_m"] - values["inner_toe_m"])
    return ~(from_toes_m > NEAR_M)


def score(cases: pd.DataFrame, is_fv: Mask | None = None) -> Score:
    """Of the cases' own verdicts, or of others."""
    is_fv = (cases["verdict"] == "FV").to_numpy() if is_fv is None else is_fv
    return Score.of(is_fv, cases["ratio"].to_numpy(), pd.factorize(cases["profile"])[0])


def _warnings(case_set: CaseSet, rules: RuleSet) -> Iterator[Text]:
    theirs, ours = case_set.settings.model_dump(), rules.settings.model_dump()
    if names := [name for name in ours if ours[name] != theirs[name] and name not in ("share", "length_effect")]:
        yield _OTHER_SETTINGS.format(names=", ".join(names))
    data = rules.training.get("data")
    parts = [part for part in data if isinstance(part, dict)] if isinstance(data, list) else []
    of_cases, of_rules = case_set.physics_versions, physics_versions_in(parts)
    if of_cases and of_rules and of_cases != of_rules:
        yield _OTHER_PHYSICS.format(cases=_listed(of_cases), rules=_listed(of_rules))
    taught = {source for part in parts for source in _sources(part)}
    if shared := sorted(taught & {source for part in case_set.origin for source in _sources(part)}):
        yield _SEEN.format(names=", ".join(shared[:5]))


def _listed(versions: set[int]) -> str:
    return ", ".join(sorted(map(str, versions)))


def _sources(origin: dict[str, Any]) -> Iterator[str]:
    if origin.get("generate"):
        yield f"--seed {origin.get('seed')}"
    if origin.get("reference"):
        yield "--reference"
    if isinstance(origin.get("own_profiles"), list):
        yield from map(str, origin["own_profiles"])
