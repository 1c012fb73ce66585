"""A network as a case, with the way back to each of its variables."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from .._case import Case
from .._errors import warn
from ._activity import CROSSING_MW, Activity, read_activity
from ._draft import Draft, Figure
from ._grid import Branch, add_branches
from ._limits import Limit, add_energy_sum, add_limit, is_counted, read_limits
from ._links import Port, connect, ports_of
from ._network import Asset, Reading, Series, is_constant
from ._refusals import check_network, check_weights
from ._stores import Stored, add_storage_unit, add_store
from ._units import add_generator

LOW_LIMIT = "ramp_limit_start_up or ramp_limit_shut_down is below p_min_pu. Raise it if it should."
HIGH_FLOOR = (
    "its ramp rows ask for more than p_max_pu in a run's first or last snapshot. If it should, "
    "give a ramp_limit_start_up and a ramp_limit_shut_down near p_min_pu: a blank one counts as 1."
)


@dataclass
class Operated:
    """A generator or a link."""

    activity: Activity
    p: Figure
    unit: str | None
    """The case's generator that has its state, if it has one."""
    ports: dict[str, Port]


@dataclass
class Translation:
    """The case, and what stands in it for each active asset."""

    case: Case
    cost_weights: Series
    operated: list[Operated]
    stores: list[tuple[Asset, Stored]]
    branches: list[Branch]
    limits: list[Limit]


def translate(reading: Reading) -> Translation:
    """The case with the same optimum. It raises every fault at once."""
    if not (check_network(reading) and check_weights(reading)):
        reading.finish()
    weights = reading.weights("objective")
    step_h = float(weights[0]) if is_constant(weights) else 1.0
    draft = Draft(len(weights), step_h, weights / step_h)
    for bus in reading.static("Bus").index:
        draft.add_bus(str(bus), "Bus")
    for load in reading.assets("Load"):
        draft.demand[load.bus()] -= load.number("sign") * load.series("p_set")

    limits = read_limits(reading)
    operated = [_add_generator(draft, asset, limits) for asset in reading.assets("Generator")]
    generators = [(it.activity.asset, it.p) for it in operated]
    stores = [
        (it, add_storage_unit(draft, it, is_counted(it, limits)))
        for it in reading.assets("StorageUnit")
    ]
    stores += [(asset, add_store(draft, asset)) for asset in reading.assets("Store")]
    branches = add_branches(draft, reading)
    operated += [_add_link(draft, asset) for asset in reading.assets("Link")]
    if "generator" not in draft.parts:
        # A case needs one, and free sources do not count.
        draft.add("generator", "none", "Generator", committable=False, bus=next(iter(draft.demand)))
    for asset, output in generators:
        add_energy_sum(draft, asset, output)
    for limit in limits:
        add_limit(draft, limit, generators, stores)
    reading.finish()

    _warn_of_barred_events(operated)
    case = Case._of(draft.build(reading.snapshots, reading.network.name or None), reading.snapshots)
    return Translation(case, draft.cost_weights, operated, stores, branches, limits)


def _add_generator(draft: Draft, asset: Asset, limits: list[Limit]) -> Operated:
    it, bus, sign = read_activity(asset, draft.cost_weights), asset.bus(), asset.number("sign")
    if sign == 0 or not np.isfinite(sign):
        asset.refuse("sign", sign, "is no usable factor", "Give 1 or -1.")
        return Operated(it, Figure(), None, {})
    if it.commitment and sign < 0:
        return Operated(
            it, *connect(draft, it, [Port(bus, np.full(draft.periods, sign), "sign")]), {}
        )
    p = add_generator(draft, it, bus, sign, is_counted(asset, limits))
    return Operated(it, p, p.terms[0][1] if it.commitment else None, {})


def _add_link(draft: Draft, asset: Asset) -> Operated:
    it, ports = read_activity(asset, draft.cost_weights), ports_of(asset)
    return Operated(it, *connect(draft, it, list(ports.values())), ports)


def _warn_of_barred_events(operated: list[Operated]) -> None:
    """Names the units that PyPSA's rules keep from ever starting or stopping."""
    barred = defaultdict(list)
    for it in (it.activity for it in operated):
        if (rules := it.commitment) is not None:
            limits = [mw for mw in (rules.start_up_mw, rules.shut_down_mw) if mw is not None]
            if min(limits, default=np.inf) < it.least.min() - CROSSING_MW:
                barred[LOW_LIMIT].append(it.name)
            elif not (rules.can_start and rules.can_stop):
                barred[HIGH_FLOOR].append(it.name)
    for why, names in barred.items():
        more = f" and {len(names) - 1} more" if len(names) > 1 else ""
        warn(f"{names[0]!r}{more}: cannot start, or cannot stop, as in PyPSA, because {why}")
