//! A schedule read by type: what all the coal, or all the wind, gives, costs and emits.

use std::collections::HashMap;

use crate::case::Member;
use crate::{Case, Costs, Schedule};

/// What the generators, renewables and stores of one type do together.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TypeTotal {
    /// The type, or `None` for those that have none.
    pub name: Option<String>,
    /// Who belongs to it.
    pub members: Vec<Member>,
    /// What they give to the grid in each period.
    pub output_mw: Vec<f64>,
    /// What its stores take from the grid in each period.
    pub charge_mw: Vec<f64>,
    /// The energy given to the grid, less that taken.
    pub energy_mwh: f64,
    /// What they cost.
    pub costs: Costs,
    /// The tonnes of CO₂ that they emit.
    pub co2_t: f64,
}

impl Case {
    /// Whether any generator, renewable or store has a type.
    pub fn has_types(&self) -> bool {
        Member::all(self).any(|member| member.kind(self).is_some())
    }
}

/// These readings expect a schedule of the case's shape, as [`Schedule::idle`] gives and the
/// checker confirms.
impl Schedule {
    /// Each type's totals, in the order in which the case first names them: if the scenario at
    /// this position happens, or with `None` in expectation.
    pub fn type_totals(&self, case: &Case, scenario: Option<usize>) -> Vec<TypeTotal> {
        let weights: Vec<(usize, f64)> = match scenario {
            Some(s) => vec![(s, 1.0)],
            None => case.scenarios.iter().map(|it| it.probability).enumerate().collect(),
        };
        let (mut totals, mut positions) = (Vec::new(), HashMap::new());
        for (member, costs) in self.weighted_member_costs(case, &weights) {
            let at = *positions.entry(member.kind(case)).or_insert(totals.len());
            if at == totals.len() {
                totals.push(TypeTotal::new(member.kind(case), case.periods()));
            }
            totals[at].members.push(member);
            totals[at].costs += costs;
            for &(s, weight) in &weights {
                self.add_member(case, s, member, weight, &mut totals[at]);
            }
        }
        for total in &mut totals {
            let net_mw = total.output_mw.iter().zip(&total.charge_mw).map(|(out, back)| out - back);
            total.energy_mwh = net_mw.sum::<f64>() * case.step_h();
        }
        totals
    }

    /// The tonnes of CO₂ emitted in each period, if the scenario at this position happens.
    pub fn co2_t(&self, case: &Case, scenario: usize) -> Vec<f64> {
        let mut tonnes = vec![0.0; case.periods()];
        for (unit, generator) in case.generators.iter().enumerate() {
            add(&mut tonnes, case.running(generator).co2_t(), &self.fuel(case, scenario, unit));
        }
        tonnes
    }

    fn add_member(&self, case: &Case, s: usize, member: Member, weight: f64, to: &mut TypeTotal) {
        let dispatch = &self.dispatch[s];
        match member {
            Member::Generator(unit) => {
                add(&mut to.output_mw, weight, &dispatch.power_mw[unit]);
                let fuel: f64 = self.fuel(case, s, unit).iter().sum();
                to.co2_t += weight * fuel * case.running(&case.generators[unit]).co2_t();
            }
            Member::Renewable(source) => {
                add(&mut to.output_mw, weight, &dispatch.renewable_mw[source]);
            }
            Member::Store(store) => {
                add(&mut to.output_mw, weight, &dispatch.storage[store].discharge_mw);
                add(&mut to.charge_mw, weight, &dispatch.storage[store].charge_mw);
            }
            Member::Line(_) | Member::Link(_) => {}
        }
    }
}

impl TypeTotal {
    fn new(name: Option<&str>, periods: usize) -> Self {
        Self {
            name: name.map(str::to_owned),
            members: Vec::new(),
            output_mw: vec![0.0; periods],
            charge_mw: vec![0.0; periods],
            energy_mwh: 0.0,
            costs: Costs::default(),
            co2_t: 0.0,
        }
    }
}

fn add(sums: &mut [f64], factor: f64, series: &[f64]) {
    sums.iter_mut().zip(series).for_each(|(sum, value)| *sum += factor * value);
}
