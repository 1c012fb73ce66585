"""Lines and transformers."""

from dataclasses import dataclass

import numpy as np

from .._errors import optional
from ._activity import per_unit
from ._draft import NO_LIMIT_MW, Draft, Figure, by_period
from ._network import Asset, Reading

# PyPSA's reactances are per unit of 1 MVA, and ours of 100 MVA.
BASE_MVA = 100


@dataclass
class Branch:
    """A line or a transformer: θ(bus0) − θ(bus1) = reactance × flow + shift, in radians."""

    asset: Asset
    ends: tuple[str, str]
    reactance: float
    shift: float
    flow: Figure = Figure()


def add_branches(draft: Draft, reading: Reading) -> list[Branch]:
    """Adds each of them as a line."""
    networkx = optional("networkx", "pypsa")
    assets = [*reading.assets("Line"), *reading.assets("Transformer")]
    ends = [(asset.bus("bus0"), asset.bus("bus1")) for asset in assets]
    grid, carriers = networkx.MultiGraph(ends), reading.network.c["Bus"].static["carrier"]
    # As in PyPSA, an island is of its first bus's carrier, and resistances divide a direct current.
    position = {bus: at for at, bus in enumerate(carriers.index)}
    islands = [
        (island, min(island, key=position.__getitem__))
        for island in networkx.connected_components(grid)
    ]
    is_ac = {bus: carriers[first] == "AC" for island, first in islands for bus in island}
    bridges = {frozenset(pair) for pair in networkx.bridges(grid)}
    branches = []
    for asset, pair in zip(assets, ends, strict=True):
        column = "x" if is_ac[pair[0]] else "r"
        shift = (
            asset.constant("phase_shift", asset.series("phase_shift"))
            if "phase_shift" in asset.static
            else 0.0
        )
        branch = Branch(
            asset, pair, float(asset.static[f"{column}_pu_eff"]), float(np.radians(shift))
        )
        has_reactance = np.isfinite(branch.reactance) and branch.reactance != 0
        if pair[0] == pair[1]:
            asset.refuse("bus1", repr(pair[1]), "is also its bus0", "Correct one end.")
        elif not has_reactance and frozenset(pair) not in bridges:
            problem = (
                "leaves the flows in its loop undefined"
                if asset.static["s_nom"]
                else "is per unit of an s_nom of 0"
            )
            asset.refuse(
                column, asset.static[column], problem, "Give an impedance, or make it a Link."
            )
        # The flow on a branch that is in no loop does not depend on its reactance.
        _add_line(draft, branch, branch.reactance * BASE_MVA if has_reactance else 1.0)
        branches.append(branch)
    return branches


def _add_line(draft: Draft, branch: Branch, reactance_pu: float) -> None:
    asset = branch.asset
    shares = asset.series("s_max_pu")
    asset.refuse_where(shares < 0, "s_max_pu", shares, "is negative", "Correct it.")
    limits = per_unit(np.abs(shares), asset.number("s_nom", least=0))
    line = draft.add(
        "line", asset.name, asset.component, from_bus=branch.ends[0], to_bus=branch.ends[1]
    )
    line["reactance_pu"], line["phase_shift_deg"] = reactance_pu, np.degrees(branch.shift)
    branch.flow = Figure((("flows", line["name"], 1.0),))
    angle, reactance = np.radians(asset.number("v_ang_max")), float(asset.static["x_pu_eff"])
    has_angle = asset.component == "Transformer" or asset.static["carrier"] == "AC"
    if has_angle and np.isfinite(angle) and reactance > 0:
        if branch.shift:
            ends = ((-angle - branch.shift) / reactance, (angle - branch.shift) / reactance)
            draft.constrain(f"v_ang_max of {line['name']}", branch.flow, *ends)
        else:
            limits = np.minimum(limits, angle / reactance)
    if (limits < NO_LIMIT_MW).any():
        limits = np.minimum(limits, NO_LIMIT_MW)
        line["limit_mw"], line["limit_by_period"] = limits.max(), by_period(limits, limits.max())
