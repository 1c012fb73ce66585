"""Storage units and stores.

One of our stores does for most of them. For the rest, the energy sits on a private bus, and what
charges, discharges and flows in are activities of their own.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._activity import Activity, fix, ordered, per_unit, quadratic_cost
from ._draft import NO_LIMIT_MW, Draft, Figure, by_period, offset
from ._links import Port, connect
from ._network import Asset, Series, is_constant
from ._units import add_unit

# The largest energy that a case may hold, which stands in for no limit.
NO_LIMIT_MWH = 1e9


@dataclass
class Levels:
    """The rules of the energy, which is that of the case's store plus `floor`."""

    least: Series
    most: Series
    initial: float
    is_cyclic: bool
    loss: float
    hours: Series
    floor: float = 0.0

    def kept(self) -> Series:
        """The share of the energy that lasts through each snapshot."""
        return (1 - self.loss) ** self.hours

    def power_limits(self) -> tuple[Series, Series]:
        """The most that the levels let it take, and give, in each snapshot."""
        ends = [(self.least[-1], self.most[-1]), (self.initial, self.initial)][not self.is_cyclic]
        kept = np.append(self.kept()[0] if self.is_cyclic else 1.0, self.kept()[1:])
        low, high = (
            kept * np.append(end, it[:-1])
            for end, it in zip(ends, (self.least, self.most), strict=True)
        )
        take, give = np.clip(
            [(self.most - low) / self.hours, (high - self.least) / self.hours], 0, NO_LIMIT_MW
        )
        return take, give


@dataclass
class Stored:
    """The figures of a storage unit or a store."""

    figures: dict[str, Figure]
    """By the attribute that each is written to."""
    drawn: Figure
    """The power that leaves the level, if the store is counted in a global constraint."""
    levels: Levels

    def drawdown(self) -> tuple[float, Series]:
        """The initial energy less the last one, as a constant and the weights of `drawn`."""
        lasting = np.append(np.cumprod(self.levels.kept()[:0:-1])[::-1], 1.0)
        return self.levels.initial * (1 - lasting[0]), self.levels.hours * lasting


def _levels(
    asset: Asset, limits: tuple[Series, Series], fixed: str, initial: str, cyclic: str
) -> Levels:
    least = np.maximum(limits[0], -NO_LIMIT_MWH / 2)
    least, most = fix(
        asset, fixed, least, np.minimum(limits[1], NO_LIMIT_MWH + min(least.min(), 0))
    )
    loss = asset.constant("standing_loss", asset.series("standing_loss"))
    if not 0 <= loss < 1:
        asset.refuse(
            "standing_loss", loss, "is not at least 0 and below 1", "Give a share of the energy."
        )
        loss = 0.0
    costs = asset.series("marginal_cost_storage")
    asset.refuse_where(
        costs != 0, "marginal_cost_storage", costs, "is not modelled", "Leave it out."
    )
    is_cyclic = bool(asset.static[cyclic])
    start = 0.0 if is_cyclic else asset.number(initial)
    levels = Levels(least, most, start, is_cyclic, loss, asset.reading.weights("stores"))
    levels.floor = min(least.min(), start, 0.0)
    if start - levels.floor > NO_LIMIT_MWH * levels.kept()[0]:
        problem = f"is over {NO_LIMIT_MWH:g} MWh with the first snapshot's standing loss added back"
        asset.refuse(initial, start, problem, "Lower it, the loss or that snapshot's weight.")
    if levels.floor < 0 and loss:
        asset.refuse(
            "standing_loss", loss, "is not modelled for an energy below 0", "Leave one of them out."
        )
    return levels


def _add(
    draft: Draft, asset: Asset, bus: str, levels: Levels, **series: Series
) -> tuple[dict[str, Any], Figure]:
    """Adds our store with these columns, and gives it with its output."""
    store = draft.add(
        "store", asset.name, asset.component, bus=bus, kind=str(asset.static["carrier"]) or None
    )
    store["cyclic"], store["simultaneous"], store["loss_per_h"] = (
        levels.is_cyclic,
        True,
        levels.loss,
    )
    # PyPSA takes no standing loss from the initial energy, and asks for no final one.
    initial = 0.0 if levels.is_cyclic else (levels.initial - levels.floor) / (levels.kept()[0] or 1)
    store["initial_mwh"], store["final_mwh"] = initial, None if levels.is_cyclic else 0.0
    series |= {"min_mwh": levels.least - levels.floor, "energy_mwh": levels.most - levels.floor}
    for column, values in series.items():
        store[column] = values.min() if column == "min_mwh" else values.max()
        if column == "energy_mwh":
            store[column] = max(store[column], initial)
        store["by_period"][column] = by_period(values, store[column])
    store["by_period"]["hours"] = by_period(levels.hours, draft.step_h)
    return store, Figure(
        (("net", store["name"], 1.0),), 0.0, -store["charge_mw"], store["discharge_mw"]
    )


def _of(series: str, store: dict[str, Any]) -> Figure:
    return Figure(((series, store["name"], 1.0),))


def _behind(
    draft: Draft, asset: Asset, limits: tuple[Series, Series], cost: Series, quadratic: float
) -> str:
    """The bus to put it at: a private one if its net power has a cost, a sign or a value."""
    bus, sign, ones = asset.bus(), asset.number("sign"), np.ones(draft.periods)
    if sign == 1 and not cost.any() and not quadratic and np.isnan(asset.optional("p_set")).all():
        return bus
    inner = draft.add_bus(f"{asset.component} {asset.name}", "private")
    it = Activity(asset, asset.name, *fix(asset, "p_set", -limits[0], limits[1]), cost, quadratic)
    connect(draft, it, [Port(inner, -ones, "bus"), Port(bus, sign * ones, "sign")])
    return inner


def add_store(draft: Draft, asset: Asset) -> Stored:
    """A `Store`, which has no losses on the way in or out, and no limit on its power."""
    nominal = asset.number("e_nom", least=0)
    limits = ordered(
        asset, "e_min_pu", *(per_unit(asset.series(it), nominal) for it in ("e_min_pu", "e_max_pu"))
    )
    levels = _levels(asset, limits, "e_set", "e_initial", "e_cyclic")
    take, give = (np.full(draft.periods, mw.max()) for mw in levels.power_limits())
    bus = _behind(
        draft,
        asset,
        (take, give),
        asset.series("marginal_cost"),
        quadratic_cost(asset, draft.cost_weights),
    )
    store, net = _add(draft, asset, bus, levels, charge_mw=take, discharge_mw=give)
    return Stored({"p": net, "e": _of("stored", store) + offset(levels.floor)}, net, levels)


def add_storage_unit(draft: Draft, asset: Asset, is_counted: bool) -> Stored:
    """A `StorageUnit`. `is_counted` says that a global constraint needs its drawdown."""
    nominal, zeros = asset.number("p_nom", least=0), np.zeros(draft.periods)
    full = per_unit(np.full(draft.periods, asset.number("max_hours", least=0)), nominal)
    levels = _levels(
        asset,
        (zeros, full),
        "state_of_charge_set",
        "state_of_charge_initial",
        "cyclic_state_of_charge",
    )
    sides = {}
    for figure, column, sign in (("p_store", "p_min_pu", -1), ("p_dispatch", "p_max_pu", 1)):
        shares = asset.series(column)
        asset.refuse_where(
            sign * shares < 0, column, shares, "has the wrong sign", "Correct it, or give p_set."
        )
        most = np.clip(per_unit(sign * shares, nominal), 0, NO_LIMIT_MW)
        sides[figure] = Activity(
            asset, f"{asset.name} {figure}", *fix(asset, f"{figure}_set", zeros, most), zeros
        )
    take, give = sides["p_store"], sides["p_dispatch"]
    give.cost, give.quadratic = (
        asset.series("marginal_cost"),
        quadratic_cost(asset, draft.cost_weights),
    )
    gain, share = asset.series("efficiency_store"), asset.series("efficiency_dispatch")
    asset.refuse_where(share <= 0, "efficiency_dispatch", share, "is not above 0", "Correct it.")
    share = np.where(share > 0, share, 1.0)
    inflow, spill_cost = asset.series("inflow"), asset.series("spill_cost")
    bus = _behind(draft, asset, (take.most, give.most), zeros, 0.0)

    # A reservoir that cannot pump often has an efficiency_store of 0.
    gain = gain if take.most.any() else np.ones(draft.periods)
    is_ours = all(is_constant(it) and 0 < it[0] <= 1 for it in (gain, share)) and give.is_plain()
    is_ours &= not (take.least.any() or give.least.any() or (spill_cost * inflow).any())
    if is_ours and not is_counted and (give.cost >= 0).all() and (inflow >= 0).all():
        costs = give.cost * draft.cost_weights
        store, net = _add(
            draft,
            asset,
            bus,
            levels,
            charge_mw=take.most,
            discharge_mw=give.most,
            discharge_cost=costs,
        )
        store["charge_efficiency"], store["discharge_efficiency"] = gain[0], share[0]
        store["inflow_mw"], store["inflow_by_period"] = inflow[0], by_period(inflow, inflow[0])
        figures = {
            "p_store": _of("charge", store),
            "p_dispatch": _of("discharge", store),
            "spill": _of("spill", store),
        }
    else:
        inner, ones = draft.add_bus(f"{asset.name} level", asset.component), np.ones(draft.periods)
        figures = {
            "p_store": connect(
                draft, take, [Port(bus, -ones, "bus"), Port(inner, gain, "efficiency_store")]
            )[0],
            "p_dispatch": connect(
                draft,
                give,
                [Port(inner, -1 / share, "efficiency_dispatch"), Port(bus, ones, "bus")],
            )[0],
            "spill": Figure(),
        }
        draft.demand[inner] = draft.demand[inner] - inflow
        if (inflow > 0).any():
            spill = Activity(
                asset, f"{asset.name} spill", zeros, np.maximum(inflow, 0.0), spill_cost
            )
            figures["spill"] = add_unit(draft, spill, inner, -1.0)
        most_in, most_out = (
            gain * take.most + np.maximum(inflow, 0),
            give.most / share + np.maximum(-inflow, 0),
        )
        limits = np.minimum([most_in, most_out], NO_LIMIT_MW).max(axis=1, keepdims=True) * ones
        store, net = _add(draft, asset, inner, levels, charge_mw=limits[0], discharge_mw=limits[1])
    figures["p"] = figures["p_dispatch"] + figures["p_store"] * -1.0
    figures["state_of_charge"] = _of("stored", store) + offset(levels.floor)
    return Stored(figures, net, levels)
