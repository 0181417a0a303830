"""The flood probability that all pipes add along a trajectory, against the share of its norm that is left to them.

Deltares 11205513-002 (2020) divides that share by a length effect of 10, and asks for that guess to be tested (its
equation 15). The sum takes every 50 m of pipe to be independent of the next, so it is an upper bound.
"""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.settings import Settings
from ...datasets.core.spelling import plain_name

LARGEST_PIPES = 10


@dataclass(frozen=True)
class Contribution:
    """What one pipe adds over its whole length: `p_f` a year, which is `share` of the budget."""

    id: str
    dike: str
    length_m: float
    p_f: float
    share: float


@dataclass(frozen=True)
class Budget:
    """One trajectory's sum. Pipes that name no trajectory are summed by their norm, and `trajectory` is then None.

    Attributes:
        p_f, allowed: The yearly flood probability that the pipes add, and ω·P_norm. Without a norm, `allowed` is None.
        share: `p_f` over `allowed`. Above 1, the budget is exceeded.
        fv_share: The part of `share` that is taken by the pipes that were FV when the sum was made.
        computed_m, not_computed_m: The metres of pipe that are in the sum, and those that could not be computed.
        without_length: The number of pipes that are in neither, as their length is not known.
        largest: The pipes that take most, from the largest down.
    """

    trajectory: str | None
    norm_years: float | None
    p_f: float
    allowed: float | None
    share: float | None
    fv_share: float | None
    computed_m: float
    not_computed_m: float
    without_length: int
    largest: tuple[Contribution, ...]

    def as_dict(self) -> dict[str, Any]:
        """The budget as `--format json` prints it."""
        return asdict(self) | {"largest": [asdict(pipe) for pipe in self.largest]}


def budgets_of(pipes: pd.DataFrame, settings: Settings) -> tuple[Budget, ...]:
    """The budget of each trajectory.

    `pipes` has `id`, `dike`, `trajectory`, `norm_years`, `length_m`, `is_fv`, and `p_f` at one cross-section, which is
    NaN where it was not computed.
    """
    pipes = pipes.assign(p_f=pipes["p_f"] * pipes["length_m"] / settings.pipe_length_m)
    spelling = pipes["trajectory"].map(plain_name)
    norm_if_nameless = np.where(spelling == "", pipes["norm_years"].fillna(0), 0)
    return tuple(_budget(group, settings) for _, group in pipes.groupby([spelling, norm_if_nameless], sort=False))


def _budget(pipes: pd.DataFrame, settings: Settings) -> Budget:
    norms = pipes["norm_years"].dropna()
    norm_years = float(norms.max()) if len(norms) else None  # the strictest, should the rows differ
    allowed = norm_years and settings.share / norm_years
    computed = pipes.dropna(subset="p_f")
    p_f = float(computed["p_f"].sum())
    largest = computed[computed["p_f"] > 0].nlargest(LARGEST_PIPES, "p_f").to_dict("records")
    return Budget(
        trajectory=pipes["trajectory"].iloc[0] or None,
        norm_years=norm_years,
        p_f=p_f,
        allowed=allowed,
        share=allowed and p_f / allowed,
        fv_share=allowed and float(computed["p_f"][computed["is_fv"]].sum()) / allowed,
        computed_m=float(computed["length_m"].sum()),
        not_computed_m=float(pipes["length_m"][pipes["p_f"].isna()].sum()),
        without_length=int(pipes["length_m"].isna().sum()),
        largest=tuple(
            Contribution(pipe["id"], pipe["dike"], pipe["length_m"], pipe["p_f"], pipe["p_f"] / allowed)
            for pipe in largest
            if allowed
        ),
    )
