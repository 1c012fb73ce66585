"""A variable `p` with limits, costs, ramps and a state, as PyPSA's generators and links have."""

from dataclasses import dataclass, field

import numpy as np

from ._network import Asset, Series, is_constant

# Limits that cross by no more than this are taken as equal.
CROSSING_MW = 1e-6


@dataclass
class Commitment:
    """The rules of an on/off choice. Times are in snapshots."""

    stand_by_cost: Series
    start_up_cost: Series
    shut_down_cost: float
    min_up: float
    min_down: float
    time_before: float | None
    """On (positive) or off (negative) before the first snapshot. None is off for long."""
    fixed: Series
    """1 or 0 where the limits leave no choice, and else NaN."""
    start_up_mw: float | None
    shut_down_mw: float | None
    can_start: bool
    can_stop: bool


@dataclass
class Activity:
    """Costs are per hour of objective weight, and ramps per snapshot."""

    asset: Asset
    name: str
    least: Series
    most: Series
    cost: Series
    quadratic: float = 0.0
    """This one is already times the draft's cost weight."""
    curve: list[tuple[float, float]] = field(default_factory=list)
    """Its points of p and cost, likewise."""
    ramp_up: float | None = None
    ramp_down: float | None = None
    before: float | None = None
    commitment: Commitment | None = None

    def is_plain(self) -> bool:
        """Whether it has only limits and a linear cost."""
        has_ramps = self.ramp_up is not None or self.ramp_down is not None
        return not (has_ramps or self.quadratic or self.curve or self.commitment)


def per_unit(shares: Series, nominal: float) -> Series:
    """Shares of a nominal size, of which 0 is 0 even if the size is infinite."""
    return shares * np.where(shares == 0, 0.0, nominal)


def fix(asset: Asset, attribute: str, least: Series, most: Series) -> tuple[Series, Series]:
    """The limits, narrowed to an attribute such as `p_set` where that has a value."""
    fixed = asset.optional(attribute)
    is_outside = (fixed < least - CROSSING_MW) | (fixed > most + CROSSING_MW)
    asset.refuse_where(
        is_outside, attribute, fixed, "is outside its limits", "Correct one of them."
    )
    is_fixed = ~np.isnan(fixed) & ~is_outside
    return np.where(is_fixed, fixed, least), np.where(is_fixed, fixed, most)


def ordered(asset: Asset, attribute: str, least: Series, most: Series) -> tuple[Series, Series]:
    """The limits, of which the first may not be above the second."""
    is_crossed, shares = least > most + CROSSING_MW, asset.optional(attribute)
    asset.refuse_where(
        is_crossed, attribute, shares, "is above the maximum", "Correct one of them."
    )
    return np.minimum(least, most), most


def quadratic_cost(asset: Asset, weights: Series) -> float:
    """Its `marginal_cost_quadratic`, times the cost weight."""
    column = "marginal_cost_quadratic"
    costs = asset.series(column)
    asset.refuse_where(costs < 0, column, costs, "is negative", "Give a convex cost.")
    if costs.any():
        _confirm_one_weight(asset, column, weights)
    return max(asset.constant(column, costs), 0.0) * float(weights[0])


def _confirm_one_weight(asset: Asset, column: str, weights: Series) -> None:
    if not is_constant(weights):
        problem = "must be linear, because the objective weights vary"
        asset.refuse(column, None, problem, "Give a linear cost, or equal weights.")


def read_activity(asset: Asset, weights: Series) -> Activity:
    """That of a generator or a link, with the draft's cost weights."""
    nominal = asset.number("p_nom", least=0)
    least, most = (per_unit(asset.series(it), nominal) for it in ("p_min_pu", "p_max_pu"))
    it = Activity(asset, asset.name, least, most, asset.series("marginal_cost"))
    it.quadratic = quadratic_cost(asset, weights)
    if asset.component == "Generator":
        _read_curve(it, nominal, weights)
    it.ramp_up, start_up_mw = _ramps(asset, "ramp_limit_up", "ramp_limit_start_up", nominal)
    it.ramp_down, shut_down_mw = _ramps(asset, "ramp_limit_down", "ramp_limit_shut_down", nominal)
    earlier = asset.history("p" if asset.component == "Generator" else "p0")
    before = float(asset.static["p_init"] if earlier is None else earlier[-1])
    it.before = (
        before if np.isfinite(before) and (it.ramp_up, it.ramp_down) != (None, None) else None
    )
    if asset.static["committable"]:
        _read_commitment(it, start_up_mw, shut_down_mw)
    else:
        it.least, it.most = fix(asset, "p_set", *ordered(asset, "p_min_pu", it.least, it.most))
    _drop_idle_ramps(it)
    return it


def _drop_idle_ramps(it: Activity) -> None:
    """Many networks give every generator a ramp of 1. Without it, most have a simpler form."""
    before = [] if it.before is None else [it.before]
    span = max([it.most.max(), *before]) - min([it.least.min(), *before])
    it.ramp_up, it.ramp_down = (
        None if mw is None or mw >= span else mw for mw in (it.ramp_up, it.ramp_down)
    )


def _ramps(
    asset: Asset, ramp: str, limit: str, nominal: float
) -> tuple[float | None, float | None]:
    """A ramp, and the limit of a start or a stop. If PyPSA has one of them, the other is 1."""
    shares = np.array(
        [asset.constant(ramp, asset.optional(ramp)), asset.static[limit]], dtype=float
    )
    if np.isnan(shares).all():
        return None, None
    for column, share in zip((ramp, limit), shares, strict=True):
        if share < 0:
            asset.refuse(column, share, "is negative", "Give a share of p_nom.")
    first, second = per_unit(np.where(np.isnan(shares), 1.0, np.abs(shares)), nominal)
    return float(first), float(second)


def _read_curve(it: Activity, nominal: float, weights: Series) -> None:
    """A piecewise `marginal_cost`: each point has the slope that leads to it, from a cost of 0."""
    curves = it.asset.reading.network.c["Generator"].piecewise.get("marginal_cost")
    if curves is None or curves.empty or it.name not in curves.columns.unique("name"):
        return
    points = curves[it.name].dropna()
    if len(points):
        _confirm_one_weight(it.asset, "marginal_cost", weights)
        outputs = points["p_pu"].to_numpy() * nominal
        costs = np.cumsum(np.diff(outputs, prepend=outputs[0]) * points["marginal_cost"].to_numpy())
        it.curve = list(zip(outputs.tolist(), (costs * weights[0]).tolist(), strict=True))
        it.least, it.most = np.maximum(it.least, outputs[0]), np.minimum(it.most, outputs[-1])
        it.cost = np.zeros_like(it.cost)


def _read_commitment(it: Activity, start_up_mw: float | None, shut_down_mw: float | None) -> None:
    asset = it.asset
    remedy = "Make it 0 or more, or leave committable out."
    asset.refuse_where(it.least < 0, "p_min_pu", asset.optional("p_min_pu"), "is negative", remedy)
    start_up_cost, shut_down_cost = asset.series("start_up_cost"), asset.series("shut_down_cost")
    for column, costs in (("start_up_cost", start_up_cost), ("shut_down_cost", shut_down_cost)):
        asset.refuse_where(costs < 0, column, costs, "is negative", "Make it 0 or more.")
    # An output of 0 is always allowed, by being off.
    is_idle = asset.optional("p_set") == 0
    least, most = fix(
        asset, "p_set", np.where(is_idle, 0.0, it.least), np.where(is_idle, 0.0, it.most)
    )
    it.least, it.most = np.maximum(np.maximum(least, it.least), 0.0), most
    is_off = it.least > it.most + CROSSING_MW
    it.least = np.where(is_off, it.least, np.minimum(it.least, it.most))
    it.commitment = Commitment(
        stand_by_cost=asset.series("stand_by_cost"),
        start_up_cost=start_up_cost,
        shut_down_cost=asset.constant("shut_down_cost", shut_down_cost),
        min_up=asset.number("min_up_time", least=0),
        min_down=asset.number("min_down_time", least=0),
        time_before=_time_before(asset),
        fixed=np.where(is_off, 0.0, np.where(asset.optional("p_set") > 0, 1.0, np.nan)),
        start_up_mw=start_up_mw,
        shut_down_mw=shut_down_mw,
        can_start=_has_room(it.most.max(), shut_down_mw, it.ramp_down),
        can_stop=_has_room(it.most.max(), start_up_mw, it.ramp_up),
    )
    if (it.commitment.time_before or 0) <= 0:
        it.before = None
    elif it.before is None or _has_room(it.before, start_up_mw, it.ramp_up):
        # It can be off from the first snapshot.
        it.commitment.can_stop = True


def _has_room(most_mw: float, limit_mw: float | None, ramp_mw: float | None) -> bool:
    """Whether this output reaches the floor that PyPSA's ramp rows put on a start or a stop.

    We do not copy the floor, which is the other event's limit less the other ramp. But where it
    rules the event out altogether, a schedule that had it would be of another system.
    """
    return limit_mw is None or ramp_mw is None or not limit_mw - ramp_mw > most_mw + CROSSING_MW


def _time_before(asset: Asset) -> float | None:
    """A time off wins over a time on. Snapshots that were solved earlier come after both."""
    up, down = asset.number("up_time_before", least=0), asset.number("down_time_before", least=0)
    time = -down if down > 0 else up if up > 0 else -np.inf
    states = asset.history("status")
    for state in () if states is None else np.where(states > 0.5, 1, -1):
        time = time + state if time * state > 0 else state
    return float(time) if np.isfinite(time) else None
