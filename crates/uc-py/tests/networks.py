"""Seeded small networks that mix all that is modelled. Each has a schedule, or nearly always."""

import numpy as np
import pandas as pd
import pypsa

PERIODS = 6
BUSES = list("abcde")


class Maker:
    """Odd seeds have commitment. One in three has only the attributes that most studies use."""

    def __init__(self, seed):
        self.dice, self.commits, self.is_plain = (
            np.random.default_rng(seed),
            seed % 2,
            seed % 3 == 0,
        )
        self.network = pypsa.Network()
        self.network.set_snapshots(pd.date_range("2026-03-02", periods=PERIODS, freq="h"))

    def chance(self, share):
        return self.dice.random() < share

    def between(self, least, most):
        return float(self.dice.uniform(least, most))

    def series(self, least, most):
        return self.dice.uniform(least, most, PERIODS)

    def either(self, least, most):
        return self.series(least, most) if self.chance(0.3) else self.between(least, most)

    def bus(self):
        return str(self.dice.choice(BUSES))

    def some(self, share, **attributes):
        return {name: value for name, value in attributes.items() if self.chance(share)}

    def rare(self, **attributes):
        return self.some(0 if self.is_plain else 0.15, **attributes)

    def once(self, value):
        """A value in one snapshot, and none in the others."""
        return np.where(np.arange(PERIODS) == self.dice.integers(2, PERIODS), value, np.nan)

    def weights(self):
        weights = self.network.snapshot_weightings
        kind = self.dice.integers(2 if self.is_plain else 5)
        for column in weights:
            weights[column] = [
                1.0,
                3.0,
                self.between(0.5, 3),
                [1, 2, 3, 1, 0.5, 2],
                self.series(0.5, 3),
            ][kind]

    def grid(self):
        add = self.network.add
        add("Carrier", ["coal", "gas", "hydro", "AC"], co2_emissions=[0.34, 0.2, 0, 0])
        add("Bus", BUSES, v_nom=[220, 220, 220, 110, 110])
        for ends in ("ab", "bc", "ca"):
            limits = self.some(0.3, s_max_pu=self.either(0.5, 1)) | self.rare(
                v_ang_max=self.between(0.5, 1)
            )
            add(
                "Line",
                ends,
                bus0=ends[0],
                bus1=ends[1],
                x=self.between(10, 40),
                s_nom=self.between(30, 90),
                **limits,
            )
        for name, bus in (("ab", "a"), ("T", "c"))[: self.dice.integers(3)]:
            shift = self.rare(phase_shift=self.between(-1, 1), tap_ratio=1.05, v_ang_max=4.0)
            add("Transformer", name, bus0=bus, bus1="d", x=0.1, s_nom=self.between(50, 90), **shift)
        for bus in BUSES:
            add("Load", bus, bus=bus, p_set=self.series(-10 if self.chance(0.2) else 20, 80))
            add(
                "Generator", f"last {bus}", bus=bus, p_nom=400, marginal_cost=self.between(150, 200)
            )
            add(
                "Generator",
                f"dump {bus}",
                bus=bus,
                p_nom=400,
                p_min_pu=-1,
                p_max_pu=0,
                marginal_cost=self.between(-20, -5),
            )

    def commitment(self):
        """The limits of starts and stops keep PyPSA's floors there below the minimum."""
        least, ramp, is_on = self.between(0.2, 0.5), self.between(0.4, 0.9), self.chance(0.5)
        rules = {
            "committable": True,
            "p_min_pu": least + (self.series(0, 0.1) if self.chance(0.2) else 0),
            "start_up_cost": self.either(0, 900),
            "shut_down_cost": self.between(0, 200),
            "stand_by_cost": self.either(0, 200),
            "min_up_time": int(self.dice.integers(4)),
            "min_down_time": int(self.dice.integers(4)),
            "up_time_before": int(self.dice.integers(1, 3)) if is_on or self.chance(0.3) else 0,
            "down_time_before": 0 if is_on else int(self.dice.integers(3)),
        }
        if self.chance(0.5):
            limits = [self.between(least - 0.05, least + ramp) for _ in range(2)]
            rules |= dict(zip(["ramp_limit_start_up", "ramp_limit_shut_down"], limits, strict=True))
            rules |= {"ramp_limit_up": ramp, "ramp_limit_down": ramp}
        return rules

    def generators(self):
        for number in range(4):
            size = self.between(50, 130)
            if self.commits and number < 3:
                rules = self.commitment() | self.rare(
                    p_max_pu=np.where(self.series(0, 1) < [0, 0, 0, 0.3, 0.3, 0.3], 0.0, 0.9)
                )
            else:
                rules = self.some(
                    0.4, ramp_limit_up=0.3, ramp_limit_down=0.4, p_min_pu=self.either(0, 0.3)
                )
                rules |= self.rare(
                    p_set=self.once(size / 2), sign=0.5, e_sum_max=size * 5, e_sum_min=size
                )
            rules |= self.some(0.4, p_init=size * 0.6) | self.rare(
                efficiency=self.series(0.3, 0.6).round(1)
            )
            carrier = ["coal", "gas"][number % 2]
            self.network.add(
                "Generator",
                f"G{number}",
                bus=self.bus(),
                carrier=carrier,
                p_nom=size,
                marginal_cost=self.either(15, 70),
                **{"efficiency": 0.4, **rules},
            )
        self.network.add(
            "Generator",
            "wind",
            bus=self.bus(),
            p_nom=150,
            p_max_pu=self.series(0, 1),
            **self.some(0.3, marginal_cost=-3.0),
        )
        self.network.add("Generator", "retired", bus="a", p_nom=99, active=False)
        if not self.is_plain:
            self.network.add(
                "Generator",
                "flexible",
                bus=self.bus(),
                p_nom=20,
                sign=-1,
                marginal_cost=-45.0,
                **self.rare(ramp_limit_up=0.3),
            )

    def links(self):
        for name, ends in (("L0", "be"), ("L1", "ed")):
            rules = self.some(
                0.5,
                efficiency=self.between(0.85, 1),
                marginal_cost=self.either(0, 3),
                p_min_pu=-1.0,
                p_max_pu=self.either(0.5, 1),
            )
            rules |= self.rare(
                efficiency=self.series(0.9, 1.6), ramp_limit_up=0.3, p_set=self.once(10.0)
            )
            if not self.is_plain and self.chance(0.2):
                rules |= {"bus2": "a", "efficiency2": self.between(-0.3, 0.3)}
            if self.commits and not self.is_plain and self.chance(0.3):
                rules |= self.commitment() | {"p_set": np.nan, "p_max_pu": 1.0}
                rules["ramp_limit_up"] = rules.get("ramp_limit_down", np.nan)
            self.network.add(
                "Link", name, bus0=ends[0], bus1=ends[1], p_nom=self.between(30, 70), **rules
            )

    def stores(self):
        for name in ("pump", "G0")[: self.dice.integers(3)]:
            rules = self.some(
                0.5,
                cyclic_state_of_charge=True,
                inflow=self.either(0, 30),
                standing_loss=0.03,
                marginal_cost=self.either(0, 4),
                carrier="hydro",
            )
            rules |= {
                "efficiency_store": self.between(0.8, 1),
                "efficiency_dispatch": self.between(0.8, 1),
            }
            rules |= self.rare(
                p_min_pu=self.either(-1, -0.5),
                p_max_pu=self.either(0.5, 1),
                spill_cost=2.0,
                efficiency_store=self.series(0.7, 1),
            )
            rules |= [
                {},
                {"state_of_charge_set": self.once(25.0)},
                {"p_set": self.once(-5.0)},
                {"p_dispatch_set": self.once(5.0)},
            ][self.dice.integers(4) * (not self.is_plain)]
            initial = 0 if "cyclic_state_of_charge" in rules else self.dice.choice([0, 30, 90])
            self.network.add(
                "StorageUnit",
                name,
                bus=self.bus(),
                p_nom=30,
                max_hours=3,
                state_of_charge_initial=float(initial),
                **rules,
            )
        if self.chance(0.6):
            rules = self.some(
                0.4, e_cyclic=True, standing_loss=0.02, marginal_cost=2.0, e_min_pu=0.1
            )
            rules |= self.rare(
                e_min_pu=self.series(0, 0.4), e_max_pu=self.series(0.5, 1), carrier="gas"
            )
            if "standing_loss" not in rules:
                rules |= self.rare(e_min_pu=-0.5)
            self.network.add(
                "Store",
                "pump",
                bus=self.bus(),
                e_nom=80,
                e_initial=0 if "e_cyclic" in rules else 50,
                **rules,
            )

    def limits(self):
        hours = self.network.snapshot_weightings["generators"].sum()
        if self.chance(0.6):
            self.network.add(
                "GlobalConstraint", "co2", sense="<=", constant=hours * self.between(90, 140)
            )
        if self.chance(0.3):
            sense = str(self.dice.choice(["<=", ">=", "=="]))
            self.network.add(
                "GlobalConstraint",
                "gas",
                type="operational_limit",
                carrier_attribute="gas",
                sense=sense,
                constant=hours * self.between(50, 70),
            )
        if self.chance(0.3) and not self.is_plain:
            self.network.add(
                "GlobalConstraint",
                "water",
                type="operational_limit",
                carrier_attribute="hydro",
                sense="<=",
                constant=-5.0,
            )


def make(seed):
    maker = Maker(seed)
    for add in (
        maker.weights,
        maker.grid,
        maker.generators,
        maker.links,
        maker.stores,
        maker.limits,
    ):
        add()
    return maker.network


def solve_with_highs(network, **keywords):
    options = {"output_flag": False, "mip_rel_gap": 1e-8, "threads": 1}
    return network.optimize(
        solver_name="highs",
        solver_options=options,
        io_api="direct",
        include_objective_constant=False,
        **keywords,
    )
