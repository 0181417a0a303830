"""From a case set to a rule file."""

import math
import zlib
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ..datasets.case_sets import PHYSICS_VERSION, CaseSet
from ..datasets.core.display import notebook_html
from ..datasets.core.notes import REFUSALS
from ..datasets.core.records import MEDIA, Medium
from ..datasets.core.text import InputError, translated
from ..datasets.pipes.table import PipeTable, parse_pipes
from ..decision.trees.trained_ranges import ranged_values
from ..rules.schema import FORMAT_VERSION, MAX_LEAVES, Range, RuleSet
from .fitting.binning import examples_by_place, just_unsafe
from .fitting.counter_examples import Hunt
from .fitting.forest import Forest
from .validation.scores import Validation, validate

_MOST_DIKES_ASKED = 30
_TOO_FEW = translated(
    "an FV leaf needs {needed} dikes, and there are only {dikes} to train on; add dikes, or lower --min-dikes"
)
_MIXED = translated(
    "these cases come from different versions of the physics ({versions}; a hunt computes with {today}), so they may "
    "contradict each other; compute the older ones again, or give --mix-physics"
)


@dataclass(frozen=True, eq=False)
class Training:
    """The rules, how they did on the dikes that were held out, and the cases that the hunt computed."""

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
    margin: float = 1.5,
    hunt: int = 0,
    mix_physics: bool = False,
    workers: int = -1,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Training:
    """Fit a tree for each medium and position, on all but a share of the dikes.

    An FV leaf needs cases of `min_dikes` dikes: by default a quarter of those trained on, from 3 to 30.
    It holds no case whose P_f is within a factor `margin` of P_eis.
    `hunt` is the most rounds to spend on finding counter-examples and fitting again.

    Raises `InputError` if the cases cannot be used. That includes cases from different versions of the analysis, of
    which a hunt's are today's, unless `mix_physics` allows it.
    """
    versions = case_set.physics_versions | ({PHYSICS_VERSION} if hunt else set())
    if len(versions) > 1 and not mix_physics:
        raise InputError(_MIXED.format(versions=", ".join(map(str, sorted(versions))), today=PHYSICS_VERSION))
    if not 1 <= margin < math.inf:
        raise InputError(translated("must be at least 1"), "margin")
    held, settings = held_out(case_set.cases["profile"], holdout, seed), case_set.settings
    table = parse_pipes(case_set.cases[~held], settings=settings)
    dikes, progress = table.given["profile"].nunique(), progress or (lambda *_: None)
    min_dikes = min_dikes or min(max(dikes // 4, 3), _MOST_DIKES_ASKED)
    places = examples_by_place(table, settings)
    _refuse_bad_cases(table)
    if dikes < min_dikes:
        raise InputError(_TOO_FEW.format(needed=min_dikes, dikes=dikes))
    ranges = trained_ranges(table)
    highest_rate: dict[Medium, float] = {
        medium: named["leak_rate_per_m_year"].max * (1 + 1e-9) for medium, named in ranges.items()
    }
    safe = {place: examples[examples.safe] for place, examples in places.items()}
    forest = Forest(safe, just_unsafe(table, settings, highest_rate, margin), min_dikes, workers)
    forest.fit(((place,) for place in places), progress)
    forest.merge_alike()
    hunter = Hunt(forest, table, case_set, highest_rate, margin, abs(seed), scheduler)
    hunter.run(hunt, progress)
    made = {"dijkfilter": version("dijkfilter"), "scikit_learn": version("scikit-learn")}
    made |= {"holdout": holdout, "seed": seed, "min_dikes": min_dikes, "margin": margin, "max_leaves": MAX_LEAVES}
    made |= {"profiles": dikes}
    made |= {"cases": sum(len(examples.row) for examples in places.values()), "hunt": hunter.rounds}
    rules = RuleSet(
        format_version=FORMAT_VERSION,
        name=name,
        settings=settings,
        training=made | {"data": list(case_set.origin)},
        ranges=ranges,
        trees=forest.as_trees(),
    )
    origin = ({"dijkfilter": version("dijkfilter"), "physics_version": PHYSICS_VERSION, "hunt": hunter.rounds},)
    hunted = CaseSet(pd.concat(hunter.tried, ignore_index=True), settings, origin) if hunter.tried else None
    if not held.any():
        return Training(rules, None, hunted)
    checked = validate(CaseSet(case_set.cases[held], settings), rules=rules)
    rules = rules.model_copy(update={"holdout": _rounded(asdict(checked.total))})
    return Training(rules, replace(checked, rules=rules), hunted)


def held_out(profiles: pd.Series, share: float, seed: int) -> pd.Series:
    """Whole dikes, chosen by their names, so that the order of the cases does not matter."""
    if not 0 <= share < 1:
        raise InputError(translated("must be at least 0 and less than 1"), "holdout")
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
                ranges.setdefault(medium, {})[name] = Range(
                    min=float(f"{seen.min():.10g}"), max=float(f"{seen.max():.10g}")
                )
    return ranges


def _rounded(figures: dict[str, Any]) -> dict[str, Any]:
    return {name: float(f"{value:.3g}") if isinstance(value, float) else value for name, value in figures.items()}
