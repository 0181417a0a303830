"""Hunting for counter-examples: unsafe cases inside an FV leaf, on dikes that look the same on a drawing."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.case_sets import CaseSet
from ...datasets.core.records import Medium
from ...datasets.dikes.profile import DikeDesign, Waves
from ...datasets.pipes.table import PipeTable, parse_pipes
from ..cases.one_dike import Job, design_columns, run_job
from ..cases.pipes import grid_pipes
from ..cases.population import DikeRanges, Population, design_from, draw_properties, read_population
from ..cases.runs import in_order
from .binning import examples_by_place, just_unsafe, ratios
from .forest import Forest, Group

NEXT_TO_NONE = 0.01  # of the cases tried in a round

_NEAR_MISSES = 24  # a leaf's dikes come from this many that are nearest to unsafe, and as many from all the rest
_DIKES_PER_POOL = 4
_GRID_CRATERS = 2
_REDRAWN = 0.5  # the chance that a hidden property is drawn anew
_PIPE = ["medium", "diameter_mm", "pressure_bar", "offset_m", "depth_m", "position", "material", "leak_rate_per_m_year"]

Progress = Callable[[int, int], None]


@dataclass(eq=False)
class Hunt:
    """`rounds` has the counts of each round, and `tried` the cases that it computed."""

    forest: Forest
    table: PipeTable
    case_set: CaseSet
    highest_rate: dict[Medium, float]
    margin: float
    seed: int = 0
    scheduler: str | None = None
    rounds: list[dict[str, int]] = field(default_factory=list)
    tried: list[pd.DataFrame] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._population, self._known = _drawn_from(self.case_set)
        self._random = np.random.default_rng(self.seed)

    def run(self, most_rounds: int, progress: Progress) -> None:
        for _ in range(most_rounds):
            cases = self._computed(list(self._jobs()), progress)
            if cases is None:
                return
            self._learn(cases, progress)
            if self.rounds[-1]["unsafe"] <= NEXT_TO_NONE * len(cases):
                return

    def _jobs(self) -> Iterator[Job]:
        pipes = pd.DataFrame({name: self.table.values[name] for name in _PIPE})
        pipes = pipes.assign(profile=self.table.given["profile"].to_numpy(), ratio=ratios(self.table.given))
        for group, tree in self.forest.trees.items():
            for number, leaf in enumerate(tree.fv_leaves(self.forest.pooled(group)[0])):
                cases = pipes.iloc[leaf.row].dropna().sort_values("ratio", ascending=False, kind="stable")
                worst = cases.drop_duplicates("profile")
                pools = worst.index[:_NEAR_MISSES], worst.index[_NEAR_MISSES:]
                rows = [row for pool in pools for row in self._random.permutation(pool)[:_DIKES_PER_POOL].tolist()]
                yield from self._in_leaf(group, number, worst.loc[rows])

    def _in_leaf(self, group: Group, leaf: int, parents: pd.DataFrame) -> Iterator[Job]:
        """Each parent's own worst pipe, and the grid's largest that the leaf admits at the near edge of the zone."""
        settings, (medium, position) = self.case_set.settings, group[0]
        prefix = f"hunted-{len(self.rounds) + 1}-{medium}{position.value}-{leaf + 1}"
        found = ((row, self._lookalike(f"{prefix}-{name}", name, row)) for row, name in parents["profile"].items())
        designs: dict[Any, DikeDesign] = {row: design for row, design in found if design}
        if not designs:
            return
        grid = pd.concat(
            grid_pipes(design.shape.landmarks, settings).assign(
                **design_columns(design), profile=row, p_f=0.0, p_eis=1.0
            )
            for row, design in designs.items()
        )
        grid = grid[(grid["medium"] == medium) & grid["position"].isin([at for _, at in group])].reset_index(drop=True)
        places = examples_by_place(parse_pipes(grid, settings=settings), settings).values() if len(grid) else ()
        admitted = [row for one in places for row in list(self.forest.trees[group].fv_leaves(one))[leaf].row]
        grid = grid.iloc[admitted].sort_values(["diameter_mm", "pressure_bar", "leak_rate_per_m_year"], ascending=False)
        for row, design in designs.items():
            largest = grid[grid["profile"] == row].drop_duplicates("diameter_mm").head(_GRID_CRATERS)
            yield Job(design, pipes=pd.concat([parents.loc[[row]], largest])[_PIPE])

    def _lookalike(self, name: str, parent: str, row: Any) -> DikeDesign | None:
        """The dike of this row, with other soils, ditch and aquifer. None if its columns leave its shape open."""
        fresh = self._population.dikes.pick(self._random.random(len(DikeRanges.model_fields)))
        old = self._known.get(parent, fresh)
        picked = {key: value if self._random.random() < _REDRAWN else old[key] for key, value in fresh.items()}
        seen = self.table.known(row)
        try:
            waves = Waves(height_m=seen["wave_height_m"], decimation_height_m=seen["decimation_height_m"])
            visible = {"shape": self.table.shape(row), "cover_layer_m": seen["cover_layer_m"], "waves": waves}
            return design_from(name, picked | {"norm_years": seen["norm_years"]}).model_copy(update=visible)
        except (KeyError, ValueError):
            return None

    def _computed(self, jobs: list[Job], progress: Progress) -> pd.DataFrame | None:
        tables, settings = [], self.case_set.settings
        results = in_order(run_job, jobs, settings, workers=self.forest.workers, scheduler=self.scheduler)
        for done, result in enumerate(results, 1):
            tables += [] if isinstance(result, str) else [result]
            progress(done, len(jobs))
        return pd.concat(tables, ignore_index=True) if tables else None

    def _learn(self, cases: pd.DataFrame, progress: Progress) -> None:
        """Only what is unsafe is added, so the hunt never widens a leaf's support."""
        forest, settings = self.forest, self.case_set.settings
        table = parse_pipes(cases, settings=settings)
        found = just_unsafe(table, settings, self.highest_rate, self.margin)
        for place, bins in found.items():
            forest.unsafe[place] = np.vstack([forest.unsafe.get(place, bins[:0]), bins])
        self.tried.append(cases)
        counts = {"dikes": cases["profile"].nunique(), "cases": len(cases), "unsafe": int((~cases["safe"]).sum())}
        self.rounds.append(counts)
        broken = [
            group
            for group, tree in forest.trees.items()
            if any(tree.clears(found[place]).any() for place in group if place in found)
        ]
        forest.fit(broken, progress)


def _drawn_from(case_set: CaseSet) -> tuple[Population, dict[str, dict[str, Any]]]:
    """The population to search, and the hidden properties of the dikes that were generated."""
    population, known = read_population(), {}
    for part in case_set.origin:
        if part.get("generate"):
            population = read_population() if part["population"] == "shipped" else Population(**part["population"])
            known |= draw_properties(population, part["generate"], part["seed"])
    return population, known
