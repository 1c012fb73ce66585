use uc_model::Direction::{self, Down, Up};
use uc_model::check::{CheckError, Rule, check};
use uc_model::{Case, Generator, Renewable, Reserve, ReserveOffer, Schedule, Storage};

use crate::stores::store;
use crate::units::alone;
use crate::{expect, sentence};

/// A case and a schedule, to which products with one provider each are added.
struct Holder(Case, Schedule, &'static str);

fn unit(mw: &[f64], edit: impl FnOnce(&mut Generator)) -> Holder {
    let (case, schedule) = alone(mw, edit);
    Holder(case, schedule, "A")
}

impl Holder {
    fn holds(mut self, direction: Direction, minutes: Option<f64>, mw: &[f64]) -> Self {
        let mut product = Reserve::new(format!("R{}", self.0.reserves.len() + 1), 0.0);
        (product.direction, product.response_min) = (direction, minutes);
        product.offers.push(ReserveOffer::new(self.2));
        self.0.reserves.push(product);
        self.1.dispatch[0].held_mw.push(vec![mw.to_vec()]);
        self
    }

    /// Changes the product that was added last.
    fn with(mut self, edit: impl FnOnce(&mut Reserve)) -> Self {
        edit(self.0.reserves.last_mut().unwrap());
        self
    }

    #[track_caller]
    fn trips(self, expected: &[(Rule, usize, f64)]) -> Self {
        expect(&self.0, &self.1, expected);
        self
    }
}

#[test]
fn upward_products_share_headroom_with_spinning_reserve() {
    let mut holder = unit(&[80.0, 50.0], |g| g.availability_mw = Some(vec![100.0, 60.0]));
    holder.1.dispatch[0].reserve_mw[0][0] = 10.0;
    let holder = holder.holds(Up, None, &[10.0, 10.0]).trips(&[]);
    holder
        .holds(Up, Some(5.0), &[1.0, 2.0])
        .trips(&[(Rule::MaxOutput, 0, 1.0), (Rule::Derating, 1, 2.0)]);
}

#[test]
fn upward_products_count_against_start_up_and_shut_down_limits() {
    let edit =
        |g: &mut Generator| (g.startup_limit_mw, g.shutdown_limit_mw) = (Some(30.0), Some(20.0));
    let holder = unit(&[20.0, 15.0, 0.0], edit).holds(Up, Some(10.0), &[11.0, 7.0, 0.0]);
    holder.trips(&[(Rule::StartupLimit, 0, 1.0), (Rule::ShutdownLimit, 2, 2.0)]);
}

#[test]
fn only_untimed_upward_products_count_against_the_ramp() {
    let holder = unit(&[40.0], |g| g.ramp_up_mw_per_h = Some(30.0));
    let holder = holder.holds(Up, Some(60.0), &[30.0]).holds(Down, None, &[30.0]).trips(&[]);
    holder.holds(Up, None, &[3.0]).trips(&[(Rule::RampUp, 0, 3.0)]);
}

#[test]
fn downward_products_share_the_output_above_a_raised_minimum() {
    let holder = unit(&[50.0, 50.0, 0.0], |g| g.by_period.p_min_mw = vec![None, Some(30.0), None]);
    let holder = holder.holds(Down, None, &[20.0, 20.0, 0.0]).holds(Down, None, &[20.0, 4.0, 1.0]);
    holder.trips(&[(Rule::DownwardReserve, 1, 4.0), (Rule::OfflineOffer, 2, 1.0)]);
}

#[test]
fn response_limits_nest_in_each_direction() {
    let edit =
        |g: &mut Generator| (g.ramp_up_mw_per_h, g.ramp_down_mw_per_h) = (Some(60.0), Some(12.0));
    let holder = unit(&[50.0; 3], edit).holds(Up, Some(10.0), &[5.0, 0.0, 7.0]);
    let holder =
        holder.holds(Up, Some(5.0), &[5.0, 6.0, 5.0]).holds(Down, Some(10.0), &[5.0, 2.0, 2.0]);
    let Holder(case, schedule, _) = holder.trips(&[
        (Rule::ResponseTime, 0, 3.0),
        (Rule::ResponseTime, 1, 1.0),
        (Rule::ResponseTime, 2, 2.0),
    ]);
    let words =
        "A, period 1: holds 5 MW of R3 and products at least as fast, but can ramp only 2 MW";
    assert!(sentence(&case, &schedule).starts_with(words));
}

#[test]
fn a_holding_stays_within_its_offer() {
    let holder = unit(&[50.0, 50.0], |_| ()).holds(Up, None, &[9.0, -1.0]);
    let holder =
        holder.with(|it| (it.offers[0].max_mw, it.shortfall_cost) = (Some(7.0), Some(1.0)));
    let Holder(case, schedule, _) = holder.trips(&[(Rule::Offer, 0, 2.0), (Rule::Offer, 1, 1.0)]);
    assert_eq!(check(&case, &schedule).unwrap()[0].product.as_deref(), Some("R1"));
}

#[test]
fn a_unit_that_is_off_holds_what_it_offers_offline() {
    let offline = |it: &mut Reserve| it.offers[0].offline_mw = 40.0;
    let holder = unit(&[0.0; 3], |g| {
        (g.availability_mw, g.ramp_up_mw_per_h) = (Some(vec![100.0, 0.0, 50.0]), Some(1.0));
    });
    let holder = holder.holds(Up, Some(10.0), &[40.0, 0.0, 40.0]).with(offline).trips(&[]);
    holder.holds(Up, None, &[41.0, 2.0, 13.0]).with(offline).trips(&[
        (Rule::OfflineOffer, 0, 1.0),
        (Rule::OfflineOffer, 1, 2.0),
        (Rule::OfflineCapacity, 2, 3.0),
    ]);
}

#[test]
fn an_amount_is_met_with_the_products_that_count_towards_it() {
    let holder = unit(&[50.0, 50.0], |_| ()).holds(Up, None, &[6.0, 6.0]);
    let holder =
        holder.with(|it| (it.amount_mw, it.amount_by_period) = (10.0, vec![None, Some(12.0)]));
    let holder =
        holder.holds(Up, None, &[4.0, 4.0]).with(|it| it.counts_towards = Some("R1".into()));
    let holder = holder.trips(&[(Rule::Product, 1, 2.0)]).with(|it| it.amount_mw = 5.0);
    let holder =
        holder.trips(&[(Rule::Product, 0, 1.0), (Rule::Product, 1, 2.0), (Rule::Product, 1, 1.0)]);
    holder.with(|it| it.shortfall_cost = Some(9.0)).trips(&[(Rule::Product, 1, 2.0)]);
}

#[test]
fn a_store_needs_power_and_energy_for_what_it_holds() {
    let holder = |plan: [f64; 3], edit: fn(&mut Storage)| {
        let (case, schedule) = store(&[plan], edit);
        Holder(case, schedule, "S")
    };
    let charging =
        holder([4.0, 0.0, 48.0], |_| ()).holds(Up, None, &[14.0]).holds(Down, None, &[6.0]);
    let charging = charging.trips(&[]).holds(Up, None, &[1.0]).holds(Down, None, &[2.0]);
    charging.trips(&[(Rule::UpwardReserve, 0, 1.0), (Rule::DownwardReserve, 0, 2.0)]);
    let tight = holder([0.0, 0.0, 40.0], |s| {
        (s.min_mwh, s.energy_mwh, s.discharge_efficiency, s.charge_efficiency) =
            (30.0, 45.0, 0.5, 0.8);
    });
    let tight = tight.holds(Up, None, &[3.0]).holds(Down, None, &[5.0]);
    tight.trips(&[(Rule::ReserveEnergy, 0, 2.0), (Rule::ReserveRoom, 0, 3.0)]);
}

#[test]
fn a_source_holds_what_it_curtails_or_need_not_give() {
    let (mut case, mut schedule) = alone(&[50.0], |_| ());
    let mut wind = Renewable::new("W");
    wind.must_take_mw = Some(vec![5.0]);
    case.add_renewable(wind, vec![30.0]);
    (schedule.dispatch[0].power_mw[0][0], schedule.dispatch[0].renewable_mw) =
        (30.0, vec![vec![20.0]]);
    let holder = Holder(case, schedule, "W").holds(Up, None, &[11.0]).holds(Down, None, &[17.0]);
    holder.trips(&[(Rule::UpwardReserve, 0, 1.0), (Rule::DownwardReserve, 0, 2.0)]);
}

#[test]
fn holdings_have_a_shape_and_are_finite() {
    let holder = unit(&[50.0], |_| ()).holds(Up, None, &[f64::NAN]);
    let Holder(case, mut schedule, _) = holder.trips(&[(Rule::NotFinite, 0, f64::INFINITY)]);
    schedule.dispatch[0].held_mw[0].clear();
    assert!(matches!(
        check(&case, &schedule),
        Err(CheckError::Shape { found: 0, expected: 1, .. })
    ));
}
