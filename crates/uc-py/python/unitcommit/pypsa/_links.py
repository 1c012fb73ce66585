"""An activity that takes from some buses and gives to others."""

from dataclasses import dataclass, replace

import numpy as np

from ._activity import Activity
from ._draft import NO_LIMIT_MW, Draft, Figure, by_period
from ._network import Asset, Series, is_constant
from ._units import add_unit, confirm_shift


@dataclass(frozen=True)
class Port:
    """A bus gets `scale` times the activity. `column` is the attribute that this comes from."""

    bus: str
    scale: Series
    column: str


def ports_of(asset: Asset) -> dict[str, Port]:
    """A link's ports that have a bus, by their numbers."""
    ports = {"0": Port(asset.bus("bus0"), -np.ones(len(asset.reading.snapshots)), "bus0")}
    for number in ["1", *asset.reading.network.c["Link"].additional_ports]:
        column = "efficiency" + ("" if number == "1" else number)
        if number == "1" or asset.static[f"bus{number}"] not in ("", None):
            ports[number] = Port(asset.bus(f"bus{number}"), asset.series(column), column)
    return ports


def connect(draft: Draft, it: Activity, ports: list[Port]) -> tuple[Figure, str | None]:
    """Gives the activity's `p`, and if none of our links will do, the generator with its state.

    That generator is at a bus that gets a fixed share of `p`, and the other buses follow it.
    """
    ports = [port for port in ports if port.scale.any()]
    if _is_ours(it, ports):
        return _add_link(draft, it, *ports), None
    it = replace(it, name=f"{it.asset.component} {it.name}")
    own = next((port for port in ports if is_constant(port.scale) and port.scale[0] > 0), None)
    if own is None:
        shift = min(it.least.min(), it.before or 0.0, 0.0)
        bus = draft.add_sink(it.name, "state", it.most.max() - shift)
        figure = add_unit(draft, it, bus, 1.0)
        # Only the generator's own output goes to the sink.
        draft.demand[bus] = np.zeros(draft.periods)
    else:
        figure = add_unit(draft, it, own.bus, float(own.scale[0]))
    for port in (port for port in ports if port is not own and figure.terms):
        if not ((port.scale > 0).all() or (port.scale < 0).all()):
            it.asset.refuse(
                port.column,
                None,
                "is 0, or changes sign, in some snapshots",
                "Use p_max_pu for those.",
            )
        elif not draft.has_room_for(port.scale):
            it.asset.refuse(
                port.column,
                None,
                "has too many different values",
                "Round it, or solve fewer snapshots.",
            )
        elif confirm_shift(it, np.abs(port.scale).max() * figure.base(port.scale[0])):
            draft.inject(f"{it.name} at {port.bus}", port.bus, figure, port.scale)
    return figure, figure.terms[0][1] if figure.terms else None


def _is_ours(it: Activity, ports: list[Port]) -> bool:
    """Whether one of our links does the same. In reverse, PyPSA's gains its loss and its cost."""
    if len(ports) != 2 or not it.is_plain() or ports[0].bus == ports[1].bus:
        return False
    efficiency = ports[1].scale
    is_shaped = (ports[0].scale == -1).all() and is_constant(efficiency) and 0 < efficiency[0] <= 1
    is_one_way = not it.least.any() and (it.cost >= 0).all()
    is_lossless = efficiency[0] == 1 and not it.cost.any() and (it.least <= 0).all()
    is_reverse_known = is_constant(it.least) or (it.least == -it.most).all()
    return bool(
        is_shaped and (it.most >= 0).all() and (is_one_way or (is_lossless and is_reverse_known))
    )


def _add_link(draft: Draft, it: Activity, sender: Port, receiver: Port) -> Figure:
    most, cost = np.minimum(it.most, NO_LIMIT_MW), it.cost * draft.cost_weights
    link = draft.add("link", it.name, it.asset.component, from_bus=sender.bus, to_bus=receiver.bus)
    link["max_mw"], link["max_by_period"] = most.max(), by_period(most, most.max())
    link["cost"], link["cost_by_period"] = cost[0], by_period(cost, cost[0])
    link["reverse_mw"] = min(abs(it.least[0]), NO_LIMIT_MW) if is_constant(it.least) else None
    link["efficiency"] = receiver.scale[0]
    return Figure(
        (("link_flows", link["name"], 1.0),), 0.0, max(it.least.min(), -NO_LIMIT_MW), most.max()
    )
