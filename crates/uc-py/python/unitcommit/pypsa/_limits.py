"""Limits on sums over time: global constraints, and a generator's `e_sum_min` and `e_sum_max`."""

from dataclasses import dataclass

import numpy as np

from ._draft import Draft, Figure
from ._network import Asset, Reading, Series
from ._stores import Stored

# These limit investment alone, which is refused where it is.
OF_INVESTMENT = (
    "transmission_volume_expansion_limit",
    "transmission_expansion_cost_limit",
    "tech_capacity_expansion_limit",
)
SENSES = ("<=", ">=", "==")


@dataclass
class Limit:
    """A global constraint, and what each carrier's energy counts in it."""

    asset: Asset
    factors: dict[str, float]
    name: str | None = None
    """That of the case's constraint, unless nothing counts in it."""

    def price_sign(self) -> float:
        """PyPSA's `mu` is the cost of raising the constant, and our price that of tightening it."""
        return -1.0 if self.asset.static["sense"] == "<=" else 1.0


def read_limits(reading: Reading) -> list[Limit]:
    """The global constraints that concern operation."""
    limits, carriers = [], reading.static("Carrier")
    for asset in reading.assets("GlobalConstraint"):
        kind, attribute = asset.static["type"], asset.static["carrier_attribute"]
        if kind in OF_INVESTMENT:
            continue
        if kind not in ("primary_energy", "operational_limit"):
            asset.refuse(
                "type", repr(kind), "is not modelled", "Give primary_energy or operational_limit."
            )
        elif asset.static["sense"] not in SENSES:
            asset.refuse(
                "sense",
                repr(asset.static["sense"]),
                "is unknown",
                f"Give one of {', '.join(SENSES)}.",
            )
        elif not np.isnan(period := float(asset.static["investment_period"])):
            asset.refuse("investment_period", period, "is not modelled", "Leave it out.")
        elif kind == "operational_limit":
            limits.append(Limit(asset, {attribute: 1.0}))
        elif attribute in carriers:
            factors = carriers[attribute].fillna(0.0).items()
            limits.append(Limit(asset, {str(name): float(it) for name, it in factors if it}))
        else:
            asset.refuse(
                "carrier_attribute", repr(attribute), "is no column of the carriers", "Correct it."
            )
    return limits


def is_counted(asset: Asset, limits: list[Limit]) -> bool:
    """Whether any sum over time has this generator or store in it."""
    if asset.static.get("cyclic_state_of_charge") or asset.static.get("e_cyclic"):
        return False
    has_own = np.isfinite(
        [asset.static.get("e_sum_min", np.inf), asset.static.get("e_sum_max", np.inf)]
    ).any()
    return bool(has_own) or any(asset.static["carrier"] in limit.factors for limit in limits)


def _constrain(
    draft: Draft,
    owner: Asset,
    name: str,
    terms: list[tuple[Figure, Series]],
    ends: tuple[float, float],
) -> str:
    """Limits the sum over time of each figure times its weights."""
    alike: dict[bytes, tuple[Figure, Series]] = {}
    for figure, weights in terms:
        # Weights that differ only by a factor can share what follows their variation.
        factor = float(np.abs(weights).max()) or 1.0
        shape = (weights / factor).round(14)
        alike[shape.tobytes()] = (
            alike.get(shape.tobytes(), (Figure(),))[0] + figure * factor,
            shape,
        )
    total = Figure()
    for figure, shape in alike.values():
        if draft.has_room_for(shape):
            total += draft.weighted(name, figure, shape)
        else:
            problem = "sums with too many different weights, efficiencies or standing losses"
            owner.reading.refuse(
                owner.component,
                owner.name,
                None,
                None,
                problem,
                "Round them, or solve fewer snapshots.",
            )
    return draft.constrain(name, total, *ends, is_summed=True)


def add_energy_sum(draft: Draft, asset: Asset, output: Figure) -> None:
    """A generator's own limits, if it has any."""
    least, most = asset.number("e_sum_min"), asset.number("e_sum_max")
    if least > most:
        asset.refuse("e_sum_min", least, "is above e_sum_max", "Correct one of them.")
    elif np.isfinite([least, most]).any():
        _constrain(
            draft,
            asset,
            f"e_sum of {asset.name}",
            [(output, asset.reading.weights("generators"))],
            (least, most),
        )


def add_limit(
    draft: Draft,
    limit: Limit,
    generators: list[tuple[Asset, Figure]],
    stores: list[tuple[Asset, Stored]],
) -> None:
    """A global constraint, on the energy of generators and the drawdown of stores."""
    owner, terms, known = limit.asset, [], 0.0
    hours = owner.reading.weights("generators")
    for asset, output in generators:
        if factor := limit.factors.get(asset.static["carrier"]):
            is_primary = owner.static["type"] == "primary_energy"
            efficiency = asset.series("efficiency") if is_primary else np.ones(draft.periods)
            asset.refuse_where(
                efficiency <= 0, "efficiency", efficiency, "is not above 0", "Correct it."
            )
            terms.append((output * factor, hours / np.where(efficiency > 0, efficiency, 1.0)))
    for asset, stored in stores:
        if (factor := limit.factors.get(asset.static["carrier"])) and not stored.levels.is_cyclic:
            lost, weights = stored.drawdown()
            terms.append((stored.drawn * factor, weights))
            known += factor * lost
    sense, rest = owner.static["sense"], owner.number("constant") - known
    if terms and np.isfinite(rest):
        ends = (-np.inf if sense == "<=" else rest, np.inf if sense == ">=" else rest)
        limit.name = _constrain(draft, owner, owner.name, terms, ends)
