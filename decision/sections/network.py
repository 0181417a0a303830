"""The minutes lost in a real network, as KWR 2013.048 computes them with CAVLAR (chapter 3)."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ...datasets.core.records import Floats
from ...datasets.core.text import InputError, Text, translated
from ...datasets.mains.network import Network, Valves
from ...datasets.mains.valve_inputs import DEFAULT_SIZE_INPUTS, SizeInputs
from .findings import NetworkAnalysis, NetworkSettings
from .new_valves import Planner
from .outages import Expectation, Outages
from .partition import find_sections, members
from .service import find_connections, find_sources
from .size import section_size
from .supply import Supply, passages
from .tables import dependents, places, proposal_table, section_table

FIT_RELIABILITIES = (0.7, 0.75, 0.8, 0.85, 0.9, 0.95)
# How often each valve fails in the samples: for the answer, and for each point of the fit.
_FAILURES, _FIT_FAILURES = 120, 40

_NOBODY = translated("no connection has a path to a source")
_CUT_OFF = translated(
    "{count} connections have no path to a source even with nothing shut, and are left out; for instance at {name}."
)
_DEPENDENT = translated(
    "Dependent sections: {count}. The minutes lost include them, but the optimal size was derived for networks without "
    "them and is only a guide."
)
_OVER_CAP = translated("Sections over the usual cap of {connections} connections or {length} m: {count}.")
_NO_FIT = translated("No optimal size follows from this network: {why}.")
_FIGURES = translated(
    "Every pipe bursts {rate} times per km a year, an outage lasts {minutes} minutes, and each valve closes with "
    "chance {reliability}, whatever the others do."
)


def analyse_network(
    network: Network,
    valves: Valves,
    connections: pd.DataFrame | None = None,
    *,
    inputs: SizeInputs = DEFAULT_SIZE_INPUTS,
    settings: NetworkSettings | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> NetworkAnalysis:
    """The sections, their minutes lost, V and p, the optimal size that follows, and the best new valves.

    Without a table of `connections`, they are estimated from the demands.
    """
    settings = settings or NetworkSettings()
    report, steps = progress or (lambda done, total: None), len(FIT_RELIABILITIES) + 2 + settings.new_valves
    sources, source_notes = find_sources(network, settings)
    served, connection_notes = find_connections(network, connections, settings)
    labels = find_sections(network, valves.joints)
    count = int(labels.max()) + 1
    passes = passages(network, valves, one_way=settings.one_way)
    # Within a piece water flows freely; a pump or a closed pipe parts a section into several.
    pieces = find_sections(network, np.union1d(valves.joints, np.flatnonzero(~(passes[0] & passes[1]))))
    supply = Supply(network, pieces, passes, sources, served)
    warnings = [*network.notes, *valves.notes]
    if (cut_off := served * (supply.rank_of < 0)).any():
        name = [*network.nodes, *network.links][cut_off.argmax()]
        warnings.append(_CUT_OFF.format(count=cut_off.sum(), name=name))
    served = served - cut_off
    if not (total := float(served.sum())):
        raise InputError(_NOBODY, network.source)

    groups = members(labels, count)
    ranks = [supply.ranks(group) for group in groups]
    length_km = np.bincount(labels[len(network.nodes) :], network.length_m / 1000, count)
    sides = np.stack([labels[side[valves.joints]] for side in network.joints()], axis=1)
    bounding = sides[:, 0] != sides[:, 1]
    can_fail = bounding & ~valves.closed

    def dry(shut: Iterable[int]) -> float:
        return supply.dry_connections([rank for section in shut for rank in ranks[section]])

    outages = Outages([(one, other) for one, other in sides[can_fail].tolist()], length_km.tolist(), dry)
    report(1, steps)
    found = outages.expect(settings.reliability, failures=_FAILURES * settings.effort, seed=settings.seed, blame=True)
    curve = {1.0: outages.expect(1.0, failures=0, seed=0)}
    for step, reliability in enumerate(FIT_RELIABILITIES, 1):
        report(1 + step, steps)
        # A seed of its own makes the points independent, as the error of p assumes.
        failures, seed = _FIT_FAILURES * settings.effort, settings.seed + step
        curve[reliability] = outages.expect(reliability, failures=failures, seed=seed)
    minutes = inputs.break_rate_per_km_year * inputs.outage_minutes / total  # for one km × connection

    proposals = []
    if settings.new_valves:
        fine = Supply(network, np.arange(network.element_count), passes, sources, served)
        planner = Planner(network, valves, fine, served)
        for proposal in planner.propose(settings.new_valves, settings.reliability, settings.seed):
            proposals.append(proposal)
            report(steps - settings.new_valves + len(proposals), steps)

    sections = section_table(network, groups, dependents(supply, labels, ranks, served)).assign(
        length_m=1000 * length_km,
        connections=np.bincount(labels, served, count),
        valves=np.bincount(sides[bounding].ravel(), minlength=count),
        dry_connections=curve[1.0].dry,
        expected_dry_connections=found.dry,
        olm_minutes=minutes * length_km * found.dry,
    )
    blame = np.zeros(len(sides))
    blame[can_fail] = minutes * found.blame
    valve_table = pd.DataFrame({"valve": valves.names, **places(network, valves.joints), "closed": valves.closed})
    valve_table = valve_table.assign(link_section=sides[:, 1] + 1, node_section=sides[:, 0] + 1, olm_minutes=blame)

    total_km = float(length_km.sum())
    variation = curve[1.0].total * count / (total * total_km) if total_km else math.nan
    exponent, exponent_error = _exponent(curve)
    fitted = {
        "variation_factor": variation,
        "exponent": exponent,
        "valves_per_section": 2 * int(bounding.sum()) / count,
    }
    warnings += _section_warnings(sections, inputs)
    size = None
    try:
        size = section_size(replace(inputs, connections=total, length_km=total_km, **fitted))
    except InputError as error:
        warnings.append(_NO_FIT.format(why=error.text))
    figures = _FIGURES.format(
        rate=inputs.break_rate_per_km_year, minutes=inputs.outage_minutes, reliability=settings.reliability
    )
    points = [(one, minutes * at.total, minutes * at.error) for one, at in sorted(curve.items())]
    return NetworkAnalysis(
        network=network,
        valve_layer=valves,
        settings=settings,
        section_of=labels,
        connections=total,
        length_km=total_km,
        olm_minutes=minutes * found.total,
        olm_error_minutes=minutes * found.error,
        samples=found.samples,
        exact_up_to_failures=outages.exact_up_to,
        exponent_error=exponent_error,
        sections=sections,
        valves=valve_table,
        new_valves=proposal_table(network, proposals, labels, minutes, total, inputs, settings.reliability),
        curve=pd.DataFrame(points, columns=["reliability", "olm_minutes", "olm_error_minutes"]),
        size=size,
        assumptions=(figures, *connection_notes, *source_notes),
        warnings=tuple(warnings),
        **fitted,
    )


def _exponent(curve: dict[float, Expectation]) -> tuple[float, float]:
    """The p of OLM(B) = OLM(1) · B^p by least squares on the logarithms, and its sampling error."""
    if curve[1.0].total <= 0:
        return math.nan, math.nan
    totals, errors = np.array([(curve[one].total, curve[one].error) for one in FIT_RELIABILITIES]).T
    weights: Floats = np.log(FIT_RELIABILITIES) / np.sum(np.log(FIT_RELIABILITIES) ** 2)
    exponent = float(weights @ np.log(totals / curve[1.0].total))
    return min(exponent, 0.0), float(np.linalg.norm(weights * errors / totals))  # rounding can give just over 0


def _section_warnings(sections: pd.DataFrame, inputs: SizeInputs) -> list[Text]:
    most, longest = inputs.max_section_connections, inputs.max_section_length_m
    dependent = sum(sections["is_dependent"])
    large = sum((sections["connections"] > most) | (sections["length_m"] > longest))
    over_cap = _OVER_CAP.format(count=large, connections=most, length=longest)
    return [_DEPENDENT.format(count=dependent)] * bool(dependent) + [over_cap] * bool(large)
