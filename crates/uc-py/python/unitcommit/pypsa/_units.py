"""An activity as generators of the case."""

from typing import Any

import numpy as np

from ._activity import CROSSING_MW, Activity, Commitment
from ._draft import MOST_SHIFT_MW, NO_LIMIT_MW, Draft, Figure, by_period, offset
from ._network import Series

# An availability of 0 is an outage to us. In PyPSA the unit may stay on, and keeps its other rules.
IDLE_MW = 1e-9


def add_generator(draft: Draft, it: Activity, bus: str, scale: float, is_counted: bool) -> Figure:
    """Gives a bus `scale` times the activity, in the simplest form that will do, and gives its `p`.

    `is_counted` says that a constraint will need that figure.
    """
    least, most = np.sort([scale * it.least, scale * it.most], axis=0)
    least, most = np.maximum(least, -NO_LIMIT_MW), np.minimum(most, NO_LIMIT_MW)
    if it.is_plain() and not it.cost.any() and (least >= 0).all():
        fields = {"bus": bus, "kind": _kind(it)}
        return draft.add_source(it.name, it.asset.component, least, most, **fields) * (1 / scale)
    if it.is_plain() and not is_counted and (least < 0).any() and (most >= 0).all():
        # What it draws is a bid, at the same price.
        drawn, value = np.maximum(-least, 0.0), it.cost / scale
        given = Activity(it.asset, it.name, np.maximum(least, 0.0), most, value)
        value = value * draft.cost_weights
        bid = draft.add(
            "bid", it.name, it.asset.component, bus=bus, max_mw=drawn.max(), value=value[0]
        )
        bid["max_by_period"], bid["value_by_period"] = (
            by_period(drawn, drawn.max()),
            by_period(value, value[0]),
        )
        return (add_unit(draft, given, bus, 1.0) + Figure((("bids", bid["name"], -1.0),))) * (
            1 / scale
        )
    return add_unit(draft, it, bus, scale)


def _kind(it: Activity) -> str | None:
    return str(it.asset.static["carrier"]) or None


def confirm_shift(it: Activity, shift_mw: float) -> bool:
    """Whether a draw of this size can be a demand, less a generator's output."""
    if abs(shift_mw) > MOST_SHIFT_MW:
        problem = f"lets it draw over {MOST_SHIFT_MW:,.0f} MW, too much for this kind of asset"
        column = "e_nom" if it.asset.component == "Store" else "p_nom"
        it.asset.refuse(
            column, it.asset.static[column], problem, "Give a size nearer to what it will use."
        )
    return abs(shift_mw) <= MOST_SHIFT_MW


def add_unit(draft: Draft, it: Activity, bus: str, scale: float) -> Figure:
    """Adds one generator g, with scale × p = g + shift, and gives p.

    The shift is the most that the activity draws, and becomes a demand at the bus.
    """
    least, most = (scale * it.least, scale * it.most)[:: 1 if scale > 0 else -1]
    before = None if it.before is None else scale * it.before
    shift = min(least.min(), before or 0.0, 0.0) if it.commitment is None else 0.0
    if not confirm_shift(it, shift):
        return Figure()
    draft.demand[bus] = draft.demand[bus] - shift
    least, most = (np.minimum(limit - shift, NO_LIMIT_MW) for limit in (least, most))
    before = None if before is None else max(before - shift, 0.0)

    unit = draft.add(
        "generator", it.name, it.asset.component, bus=bus, kind=_kind(it), initial_mw=before
    )
    unit["committable"], unit["ramp_on_start_stop"] = it.commitment is not None, False
    ramps = (it.ramp_up, it.ramp_down)[:: 1 if scale > 0 else -1]
    for field, ramp in zip(("ramp_up_mw_per_h", "ramp_down_mw_per_h"), ramps, strict=True):
        per_hour = np.inf if ramp is None else abs(scale) * ramp / draft.step_h
        unit[field] = per_hour if per_hour <= NO_LIMIT_MW else None
    if it.commitment is None:
        _set_range(unit, least, most, [before])
    else:
        _commit(draft, unit, it.commitment, (least, most), scale)
    _set_costs(draft, unit, it, scale, shift)
    return (Figure((("power", unit["name"], 1.0),), 0.0, 0.0, unit["p_max_mw"]) + offset(shift)) * (
        1 / scale
    )


def _set_range(unit: dict[str, Any], least: Series, most: Series, also: list[float | None]) -> None:
    """The table's range holds every period's and the outputs in `also`. The series narrow it."""
    others = [mw for mw in also if mw is not None]
    unit["p_min_mw"] = min(np.nanmin([*least, np.inf]), *others, np.inf)
    unit["p_max_mw"] = max(np.nanmax([*most, 0.0]), *others, 0.0)
    unit["p_min_mw"] = min(unit["p_min_mw"], unit["p_max_mw"])
    unit["by_period"]["p_min_mw"] = by_period(least, unit["p_min_mw"])
    if (most < unit["p_max_mw"]).any():
        unit["availability_mw"] = np.where(np.isnan(most), unit["p_max_mw"], most).tolist()


def _commit(
    draft: Draft,
    unit: dict[str, Any],
    rules: Commitment,
    limits: tuple[Series, Series],
    scale: float,
) -> None:
    least, most = (np.where(rules.fixed == 0, np.nan, limit) for limit in limits)
    start_up, shut_down = (
        None if mw is None or scale * mw > NO_LIMIT_MW else scale * mw
        for mw in (rules.start_up_mw, rules.shut_down_mw)
    )
    # With no output before it, PyPSA lets even a unit that cannot stop be off from the start.
    # So its minimum is a series, above a table's minimum that allows the limit.
    is_on = (rules.time_before or 0) > 0
    stuck = (
        shut_down
        if is_on and shut_down is not None and shut_down < np.nanmin([*least, np.inf])
        else None
    )
    _set_range(unit, least, np.maximum(most, IDLE_MW), [unit["initial_mw"], stuck])
    for field, may, mw in (
        ("startup_limit_mw", "can_start", start_up),
        ("shutdown_limit_mw", "can_stop", shut_down),
    ):
        unit[field] = mw
        unit[may] = getattr(rules, may) and (mw is None or mw >= unit["p_min_mw"] - CROSSING_MW)
    unit["min_up_h"], unit["min_down_h"] = (
        rules.min_up * draft.step_h,
        rules.min_down * draft.step_h,
    )
    unit["initial_h"] = None if rules.time_before is None else rules.time_before * draft.step_h
    unit["by_period"]["on"] = [
        None if state is None else bool(state) for state in by_period(rules.fixed, np.nan)
    ]
    unit["shutdown_cost"] = rules.shut_down_cost
    _set_series(unit, "startup_cost", rules.start_up_cost)


def _set_series(unit: dict[str, Any], field: str, values: Series) -> None:
    unit[field], unit["by_period"][field] = values[0], by_period(values, values[0])


def _set_costs(
    draft: Draft, unit: dict[str, Any], it: Activity, scale: float, shift: float
) -> None:
    """The cost c·p + q·p² in terms of g = scale × p − shift."""
    linear, quadratic = it.cost * draft.cost_weights / scale, it.quadratic / scale**2
    stand_by = 0.0 if it.commitment is None else it.commitment.stand_by_cost * draft.cost_weights
    _set_series(unit, "linear_cost", linear + 2 * quadratic * shift)
    _set_series(unit, "no_load_cost", stand_by + linear * shift + quadratic * shift**2)
    unit["quadratic_cost"] = quadratic
    if it.curve:
        outputs, costs = np.array(sorted((scale * p - shift, cost) for p, cost in it.curve)).T
        # The table's range may pass the curve's ends, where no period's does.
        low, high = unit["p_min_mw"], unit["p_max_mw"]
        corners = np.unique([low, *outputs[(outputs > low) & (outputs < high)], high])
        points = zip(corners, np.interp(corners, outputs, costs), strict=True)
        unit["cost_curve"] = [{"mw": mw, "cost_per_h": cost} for mw, cost in points]
