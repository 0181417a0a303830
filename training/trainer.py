"""From a case set to a rule file."""

import math
import zlib
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ..datasets.case_sets import CaseSet
from ..datasets.core.display import notebook_html
from ..datasets.core.notes import REFUSALS
from ..datasets.core.records import MEDIA, Medium
from ..datasets.core.text import InputError, translated
from ..datasets.pipes.table import PipeTable, parse_pipes
from ..decision.trees.trained_ranges import ranged_values
from ..rules.schema import FORMAT_VERSION, Range, RuleSet, Tree
from .fitting.examples import Examples, examples_by_tree
from .fitting.forest import fitted, usual_min_dikes
from .fitting.labels import MOST_LEAVES, Labelling
from .validation.scores import Validation, validate

# Under the aim of 0.1%, as the bounds rest on the dikes that the trees were chosen on.
DEFAULT_BUDGET = 0.0009
# A thicker cover never loses an FV, so its range runs on. A higher figure is in centimetres, or stands for no data.
_THICKEST_COVER_M = 30.0
_A_SHARE = translated("must be at least 0 and less than 1")
_TOO_FEW = translated(
    "an FV leaf needs {needed} dikes, and there are only {dikes} to train on; add dikes, or lower --min-dikes"
)
_MIXED = translated(
    "these cases come from different versions of the physics ({versions}), so they may contradict each other; "
    "compute the older ones again, or give --mix-physics"
)


@dataclass(frozen=True, eq=False)
class Training:
    """The rules, and how they did on the dikes that were held out. `hunted` is always None."""

    rules: RuleSet
    holdout: Validation | None
    hunted: CaseSet | None = None

    def __repr__(self) -> str:
        held = repr(self.holdout) if self.holdout else "no dike held out"
        return f"<Training of {self.rules.name!r}: trees {', '.join(self.rules.trees)}; {held}>"

    def _repr_html_(self) -> str:
        if self.holdout:
            return self.holdout._repr_html_()
        trees = [{"tree": name, "medium": tree.medium} for name, tree in self.rules.trees.items()]
        return notebook_html(f"Training of {self.rules.name!r}, with no dike held out", pd.DataFrame(trees))


def train(
    case_set: CaseSet,
    *,
    name: str = "rules",
    holdout: float = 0.2,
    min_dikes: int | None = None,
    seed: int = 0,
    budget: float = DEFAULT_BUDGET,
    margin: float = 1.0,
    hunt: int = 0,
    mix_physics: bool = False,
    workers: int = -1,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Training:
    """Fit a tree for each medium and group of positions, on all but a share of the dikes.

    Args:
        case_set: The cases, from `compute_cases` or `load_cases`.
        name: The name of the rules.
        holdout, seed: The share of the dikes that is kept for testing, and what chooses them.
        min_dikes: The dikes that an FV leaf needs. The default is a quarter of those trained on, from 3 to 30.
        budget: The share of the unsafe cases that all trees together may pass, by an upper bound.
        margin: While a tree grows, a case counts as unsafe if this many times its P_f exceeds P_eis.
        mix_physics: Whether to allow cases from different versions of the analysis.
        workers: The number of processes; -1 takes all cores.
        progress: Called with the number of trees done and their total.
        hunt, scheduler: These have no effect.

    Raises:
        InputError: The cases cannot be used, or an option is out of range.
    """
    if len(case_set.physics_versions) > 1 and not mix_physics:
        raise InputError(_MIXED.format(versions=", ".join(map(str, sorted(case_set.physics_versions)))))
    if not 1 <= margin < math.inf:
        raise InputError(translated("must be at least 1"), "margin")
    if not 0 <= budget < 1:
        raise InputError(_A_SHARE, "budget")
    held, settings = held_out(case_set.cases["profile"], holdout, seed), case_set.settings
    table = parse_pipes(case_set.cases[~held], settings=settings)
    dikes = table.given["profile"].nunique()
    min_dikes = min_dikes or usual_min_dikes(dikes)
    examples = examples_by_tree(table, settings)
    _refuse_bad_cases(table)
    if dikes < min_dikes:
        raise InputError(_TOO_FEW.format(needed=min_dikes, dikes=dikes))
    [chosen] = fitted(examples, [budget], margin=margin, min_dikes=min_dikes, workers=workers, progress=progress)
    made = {"dijkfilter": version("dijkfilter"), "scikit_learn": version("scikit-learn")}
    made |= {"holdout": holdout, "seed": seed, "min_dikes": min_dikes, "budget": budget, "margin": margin}
    made |= {"max_leaves": MOST_LEAVES, "profiles": dikes, "cases": sum(len(one.ratio) for one in examples), "hunt": []}
    rules = RuleSet(
        format_version=FORMAT_VERSION,
        name=name,
        settings=settings,
        training=made | {"data": list(case_set.origin)},
        ranges=trained_ranges(table),
        trees=dict(map(_named_tree, chosen, examples)),
    )
    if not held.any():
        return Training(rules, None)
    checked = validate(CaseSet(case_set.cases[held], settings), rules=rules)
    rules = rules.model_copy(update={"holdout": _rounded(asdict(checked.total))})
    return Training(rules, replace(checked, rules=rules))


def _named_tree(labelling: Labelling, examples: Examples) -> tuple[str, Tree]:
    """A name such as G7-9, and the tree."""
    medium, positions = examples.medium, examples.positions
    numbers = "-".join(str(at.value) for at in dict.fromkeys((positions[0], positions[-1])))
    about = f"{medium.capitalize()} pipe: {', '.join(at.label.en for at in positions)}"
    rule = labelling.as_rule(examples)
    return medium[0].upper() + numbers, Tree(about=about, medium=medium, positions=positions, rule=rule)


def held_out(profiles: pd.Series, share: float, seed: int) -> pd.Series:
    """Whole dikes, chosen by their names, so that the order of the cases does not matter."""
    if not 0 <= share < 1:
        raise InputError(_A_SHARE, "holdout")
    names = sorted(profiles.unique(), key=lambda name: (zlib.crc32(f"{seed}/{name}"[::-1].encode()), str(name)))
    return profiles.isin(names[: min(math.ceil(share * len(names)), len(names) - 1)])


def _refuse_bad_cases(table: PipeTable) -> None:
    """Leaving out a case that cannot be read might leave out the one that is unsafe."""
    bad = table.notes.rows("invalid_input", "missing_input") & ~table.notes.rows("out_of_scope")
    for row in np.flatnonzero(bad).tolist():
        raise InputError(table.notes.texts(row, *REFUSALS)[0], table.place(row))
    if table.notes.rows("out_of_scope").all():
        raise InputError(translated("no case lies within the method's scope"))


def trained_ranges(table: PipeTable) -> dict[Medium, dict[str, Range]]:
    quantities, used = ranged_values(table.values), ~table.notes.rows(*REFUSALS)
    ranges: dict[Medium, dict[str, Range]] = {}
    for medium in MEDIA:
        for name, values in quantities.items():
            seen = values[used & (table.values["medium"] == medium) & ~np.isnan(values)]
            if len(seen):
                most = max(seen.max(), _THICKEST_COVER_M) if name == "cover_layer_m" else seen.max()
                ranges.setdefault(medium, {})[name] = Range(min=float(f"{seen.min():.10g}"), max=float(f"{most:.10g}"))
    return ranges


def _rounded(figures: dict[str, Any]) -> dict[str, Any]:
    return {name: float(f"{value:.3g}") if isinstance(value, float) else value for name, value in figures.items()}
