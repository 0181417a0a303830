"""The tables of a network analysis, in the network's own names. Valve sections are numbered from 1."""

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
    """For each valve section, the numbers of the others that go dry with it: in whole, or in a part with connections.

    `labels` and `connections` give each element's section, from 0, and its connections. `ranks` gives each section's
    ranks in `supply`.
    """
    fed = supply.rank_of >= 0
    by_rank = np.zeros(supply.rank_of.max() + 1, int)
    by_rank[supply.rank_of[fed]] = labels[fed]
    section_at = by_rank.tolist()
    has_connections = (np.bincount(supply.rank_of[fed], connections[fed]) > 0).tolist()
    found = []
    for shut_section, shut_ranks in enumerate(ranks):
        dry = [rank for start, stop in supply.dry_spans(shut_ranks) for rank in range(start, stop)]
        dry_pieces = Counter(section_at[rank] for rank in dry)
        wholly_dry = {section for section, count in dry_pieces.items() if count == len(ranks[section])}
        with_dry_connections = {section_at[rank] for rank in dry if has_connections[rank]}
        others = (wholly_dry | with_dry_connections) - {shut_section}
        found.append(sorted(section + 1 for section in others))
    return found


def section_table(network: Network, groups: list[list[int]], behind: list[list[int]]) -> pd.DataFrame:
    """A row for each valve section. `groups` holds its elements, and `behind` its `dependents`."""
    first_link = len(network.nodes)
    numbers = np.arange(1, len(groups) + 1)

    def links_in(elements: list[int]) -> list[str]:
        return [network.links[element - first_link] for element in elements if element >= first_link]

    def nodes_in(elements: list[int]) -> list[str]:
        return [network.nodes[element] for element in elements if element < first_link]

    return pd.DataFrame(
        {
            "section": numbers,
            "links": [links_in(group) for group in groups],
            "nodes": [nodes_in(group) for group in groups],
            "dependent_sections": behind,
            "is_dependent": np.isin(numbers, list(set[int]().union(*behind))),
        }
    )


def places(network: Network, joints: Indices) -> dict[str, list[str]]:
    """The columns "link" and "node": the names of what meets at each of these joints."""
    nodes = network.ends.ravel()[joints]
    links = joints // 2  # a link has a joint at each end
    return {"link": [network.links[link] for link in links], "node": [network.nodes[node] for node in nodes]}


def proposal_table(
    network: Network,
    proposals: list[Proposal],
    labels: Indices,
    minutes: float,
    connections: float,
    inputs: SizeInputs,
    reliability: float,
) -> pd.DataFrame:
    """A row for each new valve, with what it saves and costs in a year.

    `labels` gives each element's valve section, `minutes` is the OLM of one km × connection, and `connections` counts
    the whole network. The valve is inspected as in the regime of `inputs` that is nearest to `reliability`.
    """
    joints = np.array([proposal.joint for proposal in proposals], np.intp)
    saved_minutes = minutes * np.array([proposal.saving for proposal in proposals])
    nearest_regime = min(inputs.regimes, key=lambda regime: abs(regime.reliability - reliability))
    cost_eur = yearly_valve_cost_eur(inputs, nearest_regime)
    benefit_eur = saved_minutes * connections * inputs.minute_value_eur  # KWR 2013.048, appendix II, equation 11
    return pd.DataFrame(places(network, joints)).assign(
        section=labels[network.ends.ravel()[joints]] + 1,
        saved_minutes=saved_minutes,
        saved_error_minutes=minutes * np.array([proposal.error for proposal in proposals]),
        benefit_eur_year=benefit_eur,
        cost_eur_year=cost_eur,
        pays=benefit_eur > cost_eur,
    )
