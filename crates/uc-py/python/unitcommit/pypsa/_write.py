"""Writes a result into its network, as `network.optimize()` does."""

from collections import defaultdict
from functools import cache

import numpy as np
import pandas as pd

from .._result import Result
from ._draft import Figure
from ._grid import Branch
from ._network import Reading, Series
from ._refusals import NOMINAL
from ._translate import Translation

# The series to write, by component and attribute, and then by asset.
Written = defaultdict[tuple[str, str], dict[str, Series]]

# The list of the case that names the columns of each series.
NAMES = {
    "power": "generators",
    "renewables": "renewables",
    "bids": "bids",
    "flows": "lines",
    "link_flows": "links",
}


class Values:
    """Gives the figures their values in a result."""

    def __init__(self, result: Result) -> None:
        self._result, self._series = result, cache(self._read)

    def _read(self, series: str) -> dict[str, Series]:
        if series == "net":
            return {
                name: mw - self._series("charge")[name]
                for name, mw in self._series("discharge").items()
            }
        names = self._result._names[NAMES.get(series, "storage")]
        return dict(zip(names, self._result._frame(series, names).to_numpy().T, strict=True))

    def __call__(self, figure: Figure) -> Series:
        start = np.full(len(self._result.case.index), figure.constant)
        return sum(
            (weight * self._series(series)[name] for series, name, weight in figure.terms), start
        )


def write(reading: Reading, translation: Translation, result: Result) -> None:
    """Works every series out, and only then changes the network."""
    network, written = reading.network, _series(reading, translation, result)
    prices = dict(
        zip(result._names["constraints"], result._native.constraint_prices(), strict=True)
    )

    network.calculate_dependent_values()
    network.determine_network_topology()
    written["Bus", "v_ang"] = _angles(reading, translation.branches, written)
    for (component, attribute), columns in written.items():
        part = network.c[component]
        frame = part.dynamic.get(attribute, pd.DataFrame()).reindex(
            network.snapshots, columns=part.static.index
        )
        solved = pd.DataFrame(columns, reading.snapshots).reindex(
            columns=frame.columns, fill_value=0.0
        )
        values = frame.to_numpy(dtype=float, na_value=0.0, copy=True)
        values[network.snapshots.get_indexer(reading.snapshots)] = solved.to_numpy()
        part.dynamic[attribute] = pd.DataFrame(values + 0.0, frame.index, frame.columns)
    for component, nominal in NOMINAL.items():
        static = network.c[component].static
        static[f"{nominal}_opt"] = static[nominal]
    for limit in translation.limits:
        mu = 0.0 if limit.name is None else limit.price_sign() * prices[limit.name][0]
        network.c["GlobalConstraint"].static.loc[limit.asset.name, "mu"] = mu + 0.0
    # PyPSA has no setter for these.
    network._objective, network._objective_constant = result.cost, 0.0


def _series(reading: Reading, translation: Translation, result: Result) -> Written:
    value, written = Values(result), Written(dict)
    injected: dict[str, Series] = defaultdict(lambda: np.zeros(len(reading.snapshots)))
    for it in translation.operated:
        asset, rules, p = it.activity.asset, it.activity.commitment, value(it.p)
        written[asset.component, "p"][asset.name] = p
        if asset.component == "Generator":
            injected[asset.bus()] += asset.static["sign"] * p
        for number, port in it.ports.items():
            written["Link", f"p{number}"][asset.name] = -port.scale * p
            injected[port.bus] += port.scale * p
        if rules is not None:
            status = result.on[it.unit].to_numpy(dtype=float)
            change = np.diff(status, prepend=float((rules.time_before or 0) > 0))
            for attribute, series in (
                ("status", status),
                ("start_up", change > 0),
                ("shut_down", change < 0),
            ):
                written[asset.component, attribute][asset.name] = series.astype(float)
    for asset, stored in translation.stores:
        for attribute, figure in stored.figures.items():
            written[asset.component, attribute][asset.name] = value(figure)
        injected[asset.bus()] += asset.static["sign"] * value(stored.figures["p"])
    for load in reading.assets("Load"):
        written["Load", "p"][load.name] = load.series("p_set")
        injected[load.bus()] += load.static["sign"] * load.series("p_set")
    for branch in translation.branches:
        component, name, flow = branch.asset.component, branch.asset.name, value(branch.flow)
        written[component, "p0"][name], written[component, "p1"][name] = flow, -flow
        if component == "Transformer":
            written[component, "phase_shift_opt"][name] = branch.asset.series("phase_shift")
    written["Bus", "p"] = injected
    # The network's buses come first in the case. With only one, it has no network.
    prices = result.prices.to_numpy().T / translation.cost_weights
    written["Bus", "marginal_price"] = dict(zip(reading.static("Bus").index, prices, strict=False))
    return written


def _angles(reading: Reading, branches: list[Branch], written: Written) -> dict[str, Series]:
    """Each bus's voltage angle, from the flows on a tree that begins at its island's slack bus."""
    steps = defaultdict(list)
    for branch in branches:
        flow = written[branch.asset.component, "p0"][branch.asset.name]
        drop = np.nan_to_num(branch.reactance, posinf=0.0) * flow + branch.shift
        steps[branch.ends[0]].append((branch.ends[1], -drop))
        steps[branch.ends[1]].append((branch.ends[0], drop))
    slack_buses = reading.network.c["SubNetwork"].static["slack_bus"]
    angles = {bus: np.zeros(len(reading.snapshots)) for bus in slack_buses}
    reached = list(angles)
    for bus in reached:
        for other, rise in steps[bus]:
            if other not in angles:
                angles[other] = angles[bus] + rise
                reached.append(other)
    return angles
