"""The tables of a network analysis, in the network's own names. Sections are numbered from 1."""

from collections import Counter

import numpy as np
import pandas as pd

from ...datasets.core.records import Floats
from ...datasets.mains.network import Indices, Network
from ...datasets.mains.valve_inputs import SizeInputs
from .new_valves import Proposal
from .size import yearly_valve_cost_eur
from .supply import Supply


def dependents(supply: Supply, labels: Indices, ranks: list[list[int]], connections: Floats) -> list[list[int]]:
    """For each section, the others that go dry with it: in whole, or in a part that has connections."""
    fed = supply.rank_of >= 0
    section_at = np.zeros(supply.rank_of.max() + 1, int)
    section_at[supply.rank_of[fed]] = labels[fed]
    sections, serves = section_at.tolist(), (np.bincount(supply.rank_of[fed], connections[fed]) > 0).tolist()
    found = []
    for own, shut in enumerate(ranks):
        dry = [rank for start, stop in supply.dry_spans(shut) for rank in range(start, stop)]
        whole = {one for one, count in Counter(sections[rank] for rank in dry).items() if count == len(ranks[one])}
        found.append(sorted(one + 1 for one in whole.union(sections[rank] for rank in dry if serves[rank]) - {own}))
    return found


def section_table(network: Network, groups: list[list[int]], behind: list[list[int]]) -> pd.DataFrame:
    first_link, numbers = len(network.nodes), np.arange(1, len(groups) + 1)
    return pd.DataFrame(
        {
            "section": numbers,
            "links": [[network.links[one - first_link] for one in group if one >= first_link] for group in groups],
            "nodes": [[network.nodes[one] for one in group if one < first_link] for group in groups],
            "dependent_sections": behind,
            "is_dependent": np.isin(numbers, list(set[int]().union(*behind))),
        }
    )


def places(network: Network, joints: Indices) -> dict[str, list[str]]:
    nodes = network.ends.ravel()[joints]
    return {"link": [network.links[link] for link in joints // 2], "node": [network.nodes[node] for node in nodes]}


def proposal_table(
    network: Network,
    proposals: list[Proposal],
    labels: Indices,
    minutes: float,
    connections: float,
    inputs: SizeInputs,
    reliability: float,
) -> pd.DataFrame:
    joints = np.array([proposal.joint for proposal in proposals], np.intp)
    saved = minutes * np.array([proposal.saving for proposal in proposals])
    regime = min(inputs.regimes, key=lambda one: abs(one.reliability - reliability))
    cost, benefit = yearly_valve_cost_eur(inputs, regime), saved * connections * inputs.minute_value_eur
    return pd.DataFrame(places(network, joints)).assign(
        section=labels[network.ends.ravel()[joints]] + 1,
        saved_minutes=saved,
        saved_error_minutes=minutes * np.array([proposal.error for proposal in proposals]),
        benefit_eur_year=benefit,
        cost_eur_year=cost,
        pays=benefit > cost,
    )
