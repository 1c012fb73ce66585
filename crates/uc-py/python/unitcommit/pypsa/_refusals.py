"""What a case cannot stand for at all. The rest is refused where it is translated."""

from typing import Any

import numpy as np

from .. import _flags
from .._errors import warn
from ._network import Reading

FIX = "Solve with PyPSA, call network.optimize.fix_optimal_capacities(), and then come here."
ONLY_PYPSA = "Leave it out, or solve with PyPSA."

NOMINAL = {
    "Generator": "p_nom",
    "Link": "p_nom",
    "StorageUnit": "p_nom",
    "Store": "e_nom",
    "Line": "s_nom",
    "Transformer": "s_nom",
}

# Keywords that change the problem, with their remedies.
REFUSED = {
    **dict.fromkeys(
        ["extra_functionality", "multi_investment_periods", "transmission_losses"], ONLY_PYPSA
    ),
    **dict.fromkeys(
        ["linearized_unit_commitment", "assign_all_duals", "piecewise_options"], ONLY_PYPSA
    ),
    "shed_cost": "Call network.optimize.add_load_shedding(), which shows what is shed.",
    "balance": "Add a generator with a negative p_min_pu to take the surplus.",
    "carbon_price": "Add it to marginal_cost.",
}
# Keywords of `network.optimize` that only steer its solver.
UNUSED = (
    *("solver_name", "solver_options", "model_kwargs", "log_to_console", "compute_infeasibilities"),
    *("include_objective_constant", "committable_big_m", "meshed_thresholds", "cycle_basis_method"),
)


def sort_keywords(keywords: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """The keywords that are ours. Of PyPSA's, some are refused and the rest have no effect."""
    for name, remedy in REFUSED.items():
        if _flags.is_given(keywords.get(name)) and keywords[name] != 0:
            reading.refuse("The call", None, name, None, "is not modelled for a network", remedy)
    unused = [name for name in UNUSED if _flags.is_given(keywords.get(name))]
    if unused:
        warn(
            f"{', '.join(unused)}: has no effect here. The solve takes gap, time_limit and threads."
        )
    return {name: it for name, it in keywords.items() if name not in (*REFUSED, *UNUSED)}


def check_network(reading: Reading) -> bool:
    """Refuses investment, and the like. Gives whether the network has a shape that can be read."""
    network = reading.network
    for has, what, remedy in (
        (network.has_periods, "has investment periods, which are not modelled", "Take one period."),
        (
            network.has_scenarios,
            "has scenarios, which are not modelled",
            "Take one with get_scenario.",
        ),
        (network.c["Bus"].static.empty, "has no bus", "Add one."),
    ):
        if has:
            reading.refuse("The network", None, None, None, what, remedy)
    for component, nominal in NOMINAL.items():
        _check_component(reading, component, nominal)
    processes = network.c["Process"].static
    for name in processes.index[processes["active"]].unique("name"):
        reading.refuse("Process", name, None, None, "is not modelled", "Write it as a Link.")
    return not (network.has_periods or network.has_scenarios or network.c["Bus"].static.empty)


def _check_component(reading: Reading, component: str, nominal: str) -> None:
    static = reading.network.c[component].static
    active = static[static["active"]]

    def refuse(column: str, is_refused: Any, problem: str, remedy: str) -> None:
        for name in active.index[np.asarray(is_refused, dtype=bool)].unique("name"):
            reading.refuse(component, name, column, None, problem, remedy)

    refuse(
        f"{nominal}_extendable", active[f"{nominal}_extendable"], "investment is not modelled", FIX
    )
    if "committable" in active:
        is_modular = active["committable"] & (active[f"{nominal}_mod"] > 0)
        refuse(f"{nominal}_mod", is_modular, "modules are not modelled", "Add one asset for each.")
        refuse(
            "maintainable",
            active["maintainable"],
            "maintenance is not planned",
            "Give it as p_max_pu.",
        )
    for column in active.columns[active.columns.str.fullmatch(r"delay\d*")]:
        refuse(column, active[column].fillna(0) != 0, "a delay is not modelled", ONLY_PYPSA)
    if component == "Transformer":
        is_free = active["phase_shift_min"] < active["phase_shift_max"]
        refuse("phase_shift_max", is_free, "a shift is not optimised", "Give a fixed phase_shift.")
    for column, curves in reading.network.c[component].piecewise.items():
        is_modelled = (component, column) == (
            "Generator",
            "marginal_cost",
        ) or column == "capital_cost"
        if not is_modelled and not curves.empty:
            names = curves.dropna(how="all", axis=1).columns.unique("name")
            is_curved = active.index.get_level_values("name").isin(names)
            refuse(column, is_curved, "a piecewise curve is not modelled here", "Give one value.")


def check_weights(reading: Reading) -> bool:
    """Refuses weights that make no sense. Gives whether the rest can be translated."""
    is_sound = True
    has_stores = any(not reading.network.c[it].static.empty for it in ("StorageUnit", "Store"))
    for kind, may_be_zero in (
        ("objective", False),
        ("stores", not has_stores),
        ("generators", True),
    ):
        weights = reading.weights(kind)
        is_wrong = ~np.isfinite(weights) | (weights < 0 if may_be_zero else weights <= 0)
        if is_wrong.any():
            name, value = str(reading.snapshots[is_wrong][0]), weights[is_wrong][0]
            reading.refuse(
                "Snapshot",
                name,
                f"weighting {kind}",
                value,
                "is no usable weight",
                "Give one above 0.",
            )
            is_sound = False
    return is_sound
