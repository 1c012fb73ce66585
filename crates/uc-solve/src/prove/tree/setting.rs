//! What all nodes of a tree share: the classes, the case's rows, and the offers.

use uc_model::decomposition::{Plan, Row, Shedding, System, Unit};
use uc_model::tolerance::SLACK_MW;

use super::row::Column;
use crate::Stage;
use crate::lagrangian::{Lagrangian, OfferColumn};
use crate::pool::Clusters;
use crate::search::Search;

/// A master has every column of shed demand if there are at most this many.
const FEW_SHED_COLUMNS: usize = 1000;

#[derive(Clone)]
pub(super) struct Setting<'a> {
    pub(super) system: &'a System<'a>,
    pub(super) lagrangian: &'a Lagrangian<'a>,
    /// The classes that have plans. Those of thermal units come first.
    pub(super) classes: Vec<&'a [usize]>,
    pub(super) unit_classes: usize,
    pub(super) rows: Vec<Row>,
    pub(super) shedding: Shedding,
    pub(super) clusters: Clusters,
    /// What a master multiplies each row by, so that a unit's entries are near 1.
    pub(super) factors: Vec<f64>,
    /// Whether a master may leave each row out while it is slack.
    pub(super) may_rest: Vec<bool>,
    /// In usual units, and with their entries multiplied by those factors.
    pub(super) offers: Vec<OfferColumn>,
    /// The capacity that the thermal units must have on in each period.
    pub(super) capacity_needs: Vec<f64>,
    /// The rows of reserve products, each with what the thermal units must hold for it.
    pub(super) product_needs: Vec<(usize, f64)>,
    /// The size of a usual unit.
    pub(super) unit_mw: f64,
    pub(super) uses_cuts: bool,
    pub(super) uses_counts: bool,
}

pub(super) fn size_mw(unit: &Unit) -> f64 {
    unit.p_min() + unit.span()
}

impl<'a> Setting<'a> {
    pub(super) fn new(search: &Search<'a>) -> Self {
        let (system, lagrangian, rows) = (search.system, search.lagrangian, &search.rows);
        let sizes: f64 = system.units().map(size_mw).sum();
        let unit_mw = (sizes / system.units().len().max(1) as f64).max(SLACK_MW);
        let factors: Vec<f64> = rows.iter().map(|row| row.scale() / unit_mw).collect();
        let scaled = |offer: OfferColumn| OfferColumn {
            cost: offer.cost * unit_mw,
            range: (offer.range.0 / unit_mw, offer.range.1 / unit_mw),
            entries: offer.entries.iter().map(|&(r, a)| (r, a * factors[r] * unit_mw)).collect(),
        };
        let case = system.case();
        let is_small = !search.shape.is_compact
            && case.bus_count() * case.periods() * case.scenarios.len() <= FEW_SHED_COLUMNS;
        let shedding = if is_small { Shedding::ALL } else { &search.shedding };
        let offers: Vec<OfferColumn> = match search.shape.is_compact {
            true => Vec::new(),
            false => lagrangian.offer_columns(rows, shedding).map(scaled).collect(),
        };
        // An offer's entries are written once, so a row that has any must stay.
        let has_products = !system.case().reserves.is_empty();
        let mut may_rest: Vec<bool> =
            rows.iter().map(|row| has_products && row.bounds().0 < row.bounds().1).collect();
        for &(r, value) in offers.iter().flat_map(|offer| &offer.entries) {
            may_rest[r] &= value == 0.0;
        }
        let classes = lagrangian.classes().iter().map(Vec::as_slice);
        let setting = Self {
            system,
            lagrangian,
            classes: classes.filter(|class| system.offer(class[0], 0, 0).is_none()).collect(),
            unit_classes: lagrangian.unit_classes().len(),
            rows: rows.to_vec(),
            shedding: shedding.clone(),
            clusters: search.clusters.clone(),
            factors,
            may_rest,
            offers,
            capacity_needs: system.capacity_needs(),
            product_needs: system.product_needs(),
            unit_mw,
            uses_cuts: search.options.uses(Stage::Cuts),
            // Where many lines bind, units of one size do not stand in for each other.
            uses_counts: search.options.uses(Stage::Counts) && !search.is_congested(),
        };
        if search.shape.is_compact { setting.by_unit() } else { setting }
    }

    /// The same with each resource a class of its own, whose number is the resource's, as in a form.
    fn by_unit(&self) -> Self {
        let mut apart = self.apart();
        apart.classes.sort_unstable();
        apart
    }

    /// The same with each resource a class of its own, in the same order.
    pub(super) fn apart(&self) -> Self {
        let classes = self.classes.iter().flat_map(|class| class.chunks(1)).collect();
        Self { classes, unit_classes: self.system.units().len(), ..self.clone() }
    }

    pub(super) fn periods(&self) -> usize {
        self.system.case().periods()
    }

    /// The unit that stands for a class.
    pub(super) fn unit(&self, class: usize) -> &'a Unit {
        self.system.unit(self.classes[class][0])
    }

    pub(super) fn column(&self, class: usize, plan: Plan) -> Column {
        let activities = self.system.activities(&self.rows, self.classes[class][0], &plan);
        Column::new(class, plan, activities)
    }

    /// The usual price of a usual unit's output, which is the scale of a master's duals.
    pub(super) fn price(&self) -> f64 {
        self.system.price_level() * self.unit_mw
    }

    pub(super) fn members(&self, class: usize) -> f64 {
        self.classes[class].len() as f64
    }
}
