"""Which pipes change verdict between two rule files."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.settings import Settings
from ...decision import screen
from ...rules import RuleSet
from ..cases.one_dike import design_columns
from ..cases.pipes import drawn_pipes
from ..cases.population import draw_dikes, read_population

_SAMPLE_DIKES = 64


@dataclass(frozen=True, eq=False)
class Changes:
    """`changed` holds the pipes whose verdict differs, with `old`, `new`, `old_tree` and `new_tree` added."""

    pipes: int
    changed: pd.DataFrame
    settings: dict[str, tuple[float, float]]
    trees: tuple[str, ...]
    ranges: tuple[str, ...]

    def summary(self) -> pd.DataFrame:
        """Changed pipes by tree and direction, and how many of them are unsafe if they come from a case set."""
        counted = self.changed.assign(pipes=1)
        if {"p_f", "p_eis"} <= set(counted):
            p_f, p_eis = (pd.to_numeric(counted[name], errors="coerce") for name in ("p_f", "p_eis"))
            counted["unsafe"] = ~(p_f <= p_eis)
        counts = [name for name in ("pipes", "unsafe") if name in counted]
        return counted.groupby(["old", "new", "old_tree", "new_tree"], as_index=False, dropna=False)[counts].sum()

    def as_dict(self) -> dict[str, Any]:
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
    """Screen these pipes with both rule files; with none, a fixed sample of made-up pipes on generated dikes."""
    pipes = sample_pipes() if pipes is None else pipes
    before, after = (screen(pipes, dikes, rules=rules).verdicts for rules in (old, new))
    both = {"id": after["id"], "old": before["verdict"], "new": after["verdict"]}
    both |= {"old_tree": before["tree"], "new_tree": after["tree"]}
    changed = pd.concat([pd.DataFrame(both), pipes.drop(columns=list(both), errors="ignore")], axis=1)
    were, are = old.settings.model_dump(), new.settings.model_dump()
    ranges = [
        {f"{medium}.{name}": one for medium, named in rules.ranges.items() for name, one in named.items()}
        for rules in (old, new)
    ]
    return Changes(
        pipes=len(pipes),
        changed=changed[before["verdict"] != after["verdict"]],
        settings={name: (were[name], are[name]) for name in _differing(were, are)},
        trees=_differing(old.trees, new.trees),
        ranges=_differing(*ranges),
    )


def _differing(old: dict[str, Any], new: dict[str, Any]) -> tuple[str, ...]:
    return tuple(name for name in old | new if old.get(name) != new.get(name))


def sample_pipes() -> pd.DataFrame:
    population, random = read_population(), np.random.default_rng(0)
    tables = (
        drawn_pipes(design.shape.landmarks, population.pipes, Settings(), random).assign(**design_columns(design))
        for design in draw_dikes(population, _SAMPLE_DIKES, seed=0)
    )
    return pd.concat(tables, ignore_index=True)
