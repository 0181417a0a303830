"""The minutes lost in a real network, as KWR 2013.048 computes them with CAVLAR (chapter 3).

A burst shuts its valve section. Where a valve fails to close, the section behind it is shut too, and whatever then has
no path to a source goes dry. The OLM, in customer minutes lost per connection per year, is the sum over the sections of
break rate × length × outage time × expected dry connections, divided by all connections.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ...datasets.core.records import Floats, Mask
from ...datasets.core.text import InputError, Text, translated
from ...datasets.mains.network import Indices, Network, Valves
from ...datasets.mains.valve_inputs import DEFAULT_SIZE_INPUTS, SizeInputs
from .findings import NetworkAnalysis, NetworkSettings
from .new_valves import Planner
from .outages import Expectation, Outages
from .partition import find_sections, members
from .service import find_connections, find_sources
from .size import section_size
from .supply import Supply, passages
from .tables import dependents, places, proposal_table, section_table

FIT_RELIABILITIES = (0.7, 0.75, 0.8, 0.85, 0.9, 0.95)  # the B to which p is fitted (section 3.3)
_FAILURES = 120  # how often each valve fails in the samples for the answer
_FIT_FAILURES = 40  # the same, for each point of the fit
_M_PER_KM = 1000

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
    """The valve sections, their minutes lost, V and p, the optimal size that follows, and the best new valves.

    `valves` are the isolation valves of `network`. Without a table of `connections`, these are estimated from the
    demands. `inputs` gives the break rate, the outage time and the costs; its figures of the area give way to the
    network's own. `progress` is called with the steps done and the steps in all.
    Raises `InputError` if the sources or the connections cannot be found, or no connection has a path to a source.
    """
    settings = settings or NetworkSettings()
    report = progress or (lambda done, total: None)
    steps = 2 + len(FIT_RELIABILITIES) + settings.new_valves  # the first two list the outages, and give the answer

    # The valve sections, and whom they serve
    sources, source_notes = find_sources(network, settings)
    served, connection_notes = find_connections(network, connections, settings)
    section_of = find_sections(network, valves.joints)
    section_count = int(section_of.max()) + 1
    passes = passages(network, valves, one_way=settings.one_way)
    supply = Supply(network, _find_pieces(network, valves, passes), passes, sources, served)
    warnings = [*network.notes, *valves.notes]
    cut_off = np.where(supply.rank_of < 0, served, 0)
    if cut_off.any():
        name = [*network.nodes, *network.links][cut_off.argmax()]
        warnings.append(_CUT_OFF.format(count=cut_off.sum(), name=name))
    served = served - cut_off
    total_connections = float(served.sum())
    if not total_connections:
        raise InputError(_NOBODY, network.source)

    elements_of = members(section_of, section_count)
    ranks_of = [supply.ranks(elements) for elements in elements_of]
    length_km = np.bincount(section_of[len(network.nodes) :], network.length_m / _M_PER_KM, section_count)
    node_section, link_section = (section_of[side[valves.joints]] for side in network.joints())  # of each valve
    sides = np.stack([node_section, link_section], axis=1)
    is_boundary = node_section != link_section
    can_fail = is_boundary & ~valves.closed

    # The outages, at the reliability that was asked for and at those of the fit
    def dry_connections(shut: Iterable[int]) -> float:
        return supply.dry_connections([rank for section in shut for rank in ranks_of[section]])

    outages = Outages([(one, other) for one, other in sides[can_fail].tolist()], length_km.tolist(), dry_connections)
    report(1, steps)
    found = outages.expect(settings.reliability, failures=_FAILURES * settings.effort, seed=settings.seed, blame=True)
    if_all_close = outages.expect(1.0, failures=0, seed=0)
    curve = {1.0: if_all_close}
    fit_failures = _FIT_FAILURES * settings.effort
    for step, reliability in enumerate(FIT_RELIABILITIES, 1):
        report(1 + step, steps)
        # A seed of its own makes the points independent, as the error of p assumes.
        curve[reliability] = outages.expect(reliability, failures=fit_failures, seed=settings.seed + step)
    minutes = inputs.break_rate_per_km_year * inputs.outage_minutes / total_connections  # OLM of one km × connection

    proposals = []
    if settings.new_valves:
        supply_by_element = Supply(network, np.arange(network.element_count), passes, sources, served)
        planner = Planner(network, valves, supply_by_element, served)
        for proposal in planner.propose(settings.new_valves, settings.reliability, settings.seed):
            proposals.append(proposal)
            report(steps - settings.new_valves + len(proposals), steps)

    sections = section_table(network, elements_of, dependents(supply, section_of, ranks_of, served)).assign(
        length_m=_M_PER_KM * length_km,
        connections=np.bincount(section_of, served, section_count),
        valves=np.bincount(sides[is_boundary].ravel(), minlength=section_count),
        dry_connections=if_all_close.dry,
        expected_dry_connections=found.dry,
        olm_minutes=minutes * length_km * found.dry,
    )
    valve_minutes = np.zeros(len(sides))
    valve_minutes[can_fail] = minutes * found.blame
    valve_table = pd.DataFrame({"valve": valves.names, **places(network, valves.joints), "closed": valves.closed})
    valve_table = valve_table.assign(
        link_section=link_section + 1, node_section=node_section + 1, olm_minutes=valve_minutes
    )

    # The optimal size. V is the OLM at B = 1 over that of equal sections (section 3.4).
    total_km = float(length_km.sum())
    variation = if_all_close.total * section_count / (total_connections * total_km) if total_km else math.nan
    exponent, exponent_error = _exponent(curve)
    fitted = {
        "variation_factor": variation,
        "exponent": exponent,
        "valves_per_section": 2 * int(is_boundary.sum()) / section_count,  # each valve bounds two
    }
    warnings += _section_warnings(sections, inputs)
    size = None
    try:
        size = section_size(replace(inputs, connections=total_connections, length_km=total_km, **fitted))
    except InputError as error:
        warnings.append(_NO_FIT.format(why=error.text))

    figures = _FIGURES.format(
        rate=inputs.break_rate_per_km_year, minutes=inputs.outage_minutes, reliability=settings.reliability
    )
    points = [(reliability, minutes * at.total, minutes * at.error) for reliability, at in sorted(curve.items())]
    return NetworkAnalysis(
        network=network,
        valve_layer=valves,
        settings=settings,
        section_of=section_of,
        connections=total_connections,
        length_km=total_km,
        olm_minutes=minutes * found.total,
        olm_error_minutes=minutes * found.error,
        samples=found.samples,
        exact_up_to_failures=outages.exact_up_to,
        exponent_error=exponent_error,
        sections=sections,
        valves=valve_table,
        new_valves=proposal_table(
            network, proposals, section_of, minutes, total_connections, inputs, settings.reliability
        ),
        curve=pd.DataFrame(points, columns=["reliability", "olm_minutes", "olm_error_minutes"]),
        size=size,
        assumptions=(figures, *connection_notes, *source_notes),
        warnings=tuple(warnings),
        **fitted,
    )


def _find_pieces(network: Network, valves: Valves, passes: tuple[Mask, Mask]) -> Indices:
    """The piece of each element. Water flows freely within a piece: a pump or a closed pipe parts a valve section."""
    into_link, out_of_link = passes
    hindering_joints = np.flatnonzero(~(into_link & out_of_link))
    return find_sections(network, np.union1d(valves.joints, hindering_joints))


def _exponent(curve: dict[float, Expectation]) -> tuple[float, float]:
    """The p of OLM(B) = OLM(1) · B^p (appendix II, equation 6), and its sampling error.

    It is fitted by least squares on the logarithms: p = Σ ln B · ln(OLM(B) / OLM(1)) / Σ (ln B)².
    """
    if curve[1.0].total <= 0:
        return math.nan, math.nan
    totals = np.array([curve[reliability].total for reliability in FIT_RELIABILITIES])
    errors = np.array([curve[reliability].error for reliability in FIT_RELIABILITIES])
    weights: Floats = np.log(FIT_RELIABILITIES) / np.sum(np.log(FIT_RELIABILITIES) ** 2)
    exponent = float(weights @ np.log(totals / curve[1.0].total))
    error = float(np.linalg.norm(weights * errors / totals))
    return min(exponent, 0.0), error  # rounding can give just over 0


def _section_warnings(sections: pd.DataFrame, inputs: SizeInputs) -> list[Text]:
    warnings = []
    if dependent_count := sum(sections["is_dependent"]):
        warnings.append(_DEPENDENT.format(count=dependent_count))
    cap_connections, cap_length_m = inputs.max_section_connections, inputs.max_section_length_m
    is_over_cap = (sections["connections"] > cap_connections) | (sections["length_m"] > cap_length_m)
    if over_cap_count := sum(is_over_cap):
        warnings.append(_OVER_CAP.format(count=over_cap_count, connections=cap_connections, length=cap_length_m))
    return warnings
