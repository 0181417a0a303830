"""Which pipes change verdict between two rule files."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.settings import Settings
from ...datasets.dikes.population import draw_dikes, read_population
from ...decision import screen
from ...rules import RuleSet
from ...rules.schema import Range
from ..cases.one_dike import design_columns
from ..cases.pipes import drawn_pipes

_SAMPLE_DIKES = 64


@dataclass(frozen=True, eq=False)
class Changes:
    """What differs between two rule files, and what that does to the verdicts."""

    pipes: int  # how many were screened
    changed: pd.DataFrame  # those whose verdict differs, with `old`, `new`, `old_tree` and `new_tree` added
    settings: dict[str, tuple[float, float]]  # the old and the new value of each that differs
    trees: tuple[str, ...]  # the names of those that differ
    ranges: tuple[str, ...]  # the same, as in "gas.diameter_mm"

    def summary(self) -> pd.DataFrame:
        """Changed pipes by tree and direction, and how many of them are unsafe if they come from a case set."""
        counted = self.changed.assign(pipes=1)
        if {"p_f", "p_eis"} <= set(counted):
            p_f, p_eis = (pd.to_numeric(counted[name], errors="coerce") for name in ("p_f", "p_eis"))
            counted["unsafe"] = ~(p_f <= p_eis)  # a failed computation, NaN, is unsafe too
        counts = [name for name in ("pipes", "unsafe") if name in counted]
        return counted.groupby(["old", "new", "old_tree", "new_tree"], as_index=False, dropna=False)[counts].sum()

    def as_dict(self) -> dict[str, Any]:
        """The changes as plain values, for JSON."""
        return {
            "pipes": self.pipes,
            "to_fv": int((self.changed["new"] == "FV").sum()),
            "to_vb": int((self.changed["new"] == "VB").sum()),
            "settings": self.settings,
            "trees": self.trees,
            "ranges": self.ranges,
            "summary": self.summary().to_dict("records"),
            "changed": self.changed.to_dict("records"),
        }


def compare_rules(
    old: RuleSet, new: RuleSet, pipes: pd.DataFrame | None = None, dikes: pd.DataFrame | None = None
) -> Changes:
    """Screen `pipes`, joined to `dikes`, with the `old` rules and the `new`, and say what changes.

    Without `pipes`, it takes `sample_pipes`. Raises `InputError` if a table cannot be used.
    """
    pipes = sample_pipes() if pipes is None else pipes
    before = screen(pipes, dikes, rules=old).verdicts
    after = screen(pipes, dikes, rules=new).verdicts
    verdicts = {
        "id": after["id"],
        "old": before["verdict"],
        "new": after["verdict"],
        "old_tree": before["tree"],
        "new_tree": after["tree"],
    }
    table = pd.concat([pd.DataFrame(verdicts), pipes.drop(columns=list(verdicts), errors="ignore")], axis=1)
    old_settings, new_settings = old.settings.model_dump(), new.settings.model_dump()
    return Changes(
        pipes=len(pipes),
        changed=table[before["verdict"] != after["verdict"]],
        settings={name: (old_settings[name], new_settings[name]) for name in _differing(old_settings, new_settings)},
        trees=_differing(old.trees, new.trees),
        ranges=_differing(_named_ranges(old), _named_ranges(new)),
    )


def _named_ranges(rules: RuleSet) -> dict[str, Range]:
    return {f"{medium}.{name}": limits for medium, ranges in rules.ranges.items() for name, limits in ranges.items()}


def _differing(old: dict[str, Any], new: dict[str, Any]) -> tuple[str, ...]:
    return tuple(name for name in old | new if old.get(name) != new.get(name))


def sample_pipes() -> pd.DataFrame:
    """A fixed sample of made-up pipes on generated dikes."""
    population = read_population()
    random = np.random.default_rng(0)
    tables = (
        drawn_pipes(design.shape.landmarks, population.pipes, Settings(), random).assign(**design_columns(design))
        for design in draw_dikes(population, _SAMPLE_DIKES, seed=0)
    )
    return pd.concat(tables, ignore_index=True)
