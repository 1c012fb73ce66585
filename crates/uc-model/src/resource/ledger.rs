//! Where resources enter what they give, in terms of a form's columns, for the rows to draw on.

use std::collections::HashMap;

use crate::case::Member;
use crate::coupling::{Coefficients, Role, Site};
use crate::form::builder::{Builder, Sum, Var};
use crate::form::{ColumnKind, Label, RowKind};

/// The figures of the resources at one site. Each series is empty until it is first used.
#[derive(Default)]
struct Account {
    /// By scenario, and then by period.
    power: Vec<Sum>,
    reserve: Vec<Sum>,
    fuel: Vec<Sum>,
    /// By period. Only a site with a name has these.
    on: Vec<Var>,
    start: Vec<Var>,
}

/// Resources that no row tells apart share one account.
pub(crate) struct Ledger {
    periods: usize,
    /// The account of what supplies each bus, with or without a name.
    positions: HashMap<(usize, Option<Member>), usize>,
    accounts: Vec<(Site, Account)>,
    /// The most power plus reserve of all resources, as far as the commitment alone tells.
    capacity: Vec<Sum>,
    /// What all resources hold of each reserve product.
    held: Vec<Vec<Sum>>,
    /// The on and start variables of each unit.
    pub(crate) commitments: Vec<[Vec<Var>; 2]>,
}

/// One resource's way into the ledger.
pub(crate) struct Entry<'a> {
    periods: usize,
    is_named: bool,
    account: &'a mut Account,
    /// The account that was opened before it.
    previous: Option<&'a Account>,
    capacity: &'a mut [Sum],
    held: &'a mut [Vec<Sum>],
    commitments: &'a mut Vec<[Vec<Var>; 2]>,
}

impl Ledger {
    pub(crate) fn new(scenarios: usize, periods: usize, products: usize) -> Self {
        let capacity = vec![Sum::default(); scenarios * periods];
        let held = vec![capacity.clone(); products];
        let (positions, accounts, commitments) = Default::default();
        Self { periods, positions, accounts, capacity, held, commitments }
    }

    pub(crate) fn entry(&mut self, site: Site) -> Entry<'_> {
        let next = self.accounts.len();
        let position = match site.role {
            Role::Supply => *self.positions.entry((site.bus, site.member)).or_insert(next),
            Role::Transfer { .. } | Role::Overload { .. } => next,
        };
        self.accounts.extend((position == next).then(|| (site, Account::default())));
        let (earlier, rest) = self.accounts.split_at_mut(position);
        Entry {
            periods: self.periods,
            is_named: site.member.is_some(),
            account: &mut rest[0].1,
            previous: earlier.last().map(|it| &it.1),
            capacity: &mut self.capacity,
            held: &mut self.held,
            commitments: &mut self.commitments,
        }
    }

    /// Gives each account's power one column in each period, so that a row needs only one entry for it.
    pub(crate) fn gather_power(&mut self, b: &mut Builder) {
        for (item, (_, account)) in self.accounts.iter_mut().enumerate() {
            for (cell, sum) in account.power.iter_mut().enumerate() {
                let (s, t) = (cell / self.periods, cell % self.periods);
                let column = Label::new(ColumnKind::Injection, item, t).under(s);
                b.gather(sum, column, Label::new(RowKind::Injection, item, t).under(s));
            }
        }
    }

    /// Adds to `sum` every site's figures in one period, times its coefficients and `sign`.
    pub(crate) fn add_to(
        &self,
        sum: &mut Sum,
        (s, t): (usize, usize),
        sign: f64,
        coefficients: impl Fn(Site) -> Coefficients,
    ) {
        for (site, account) in &self.accounts {
            let Coefficients { power, reserve, on, start, fuel } = coefficients(*site);
            for (factor, series) in
                [(power, &account.power), (reserve, &account.reserve), (fuel, &account.fuel)]
            {
                if let Some(part) = series.get(s * self.periods + t).filter(|_| factor != 0.0) {
                    sum.add_sum(sign * factor, part);
                }
            }
            for (factor, series) in [(on, &account.on), (start, &account.start)] {
                if let Some(&var) = series.get(t) {
                    sum.add(sign * factor, var);
                }
            }
        }
    }

    pub(crate) fn held(&self, product: usize, s: usize, t: usize) -> &Sum {
        &self.held[product][s * self.periods + t]
    }

    pub(crate) fn capacity(&self, s: usize, t: usize) -> &Sum {
        &self.capacity[s * self.periods + t]
    }

    /// The site of each account, with its power by scenario and then period.
    pub(crate) fn power(&self) -> impl Iterator<Item = (Site, &[Sum])> {
        self.accounts.iter().map(|(site, account)| (*site, &account.power[..]))
    }
}

impl Entry<'_> {
    pub(crate) fn power(&mut self, s: usize, t: usize) -> &mut Sum {
        self.account.power.resize_with(self.capacity.len(), Sum::default);
        &mut self.account.power[s * self.periods + t]
    }

    /// For a link's reverse direction, what the forward one has entered just before it.
    pub(crate) fn sent_forward(&self, s: usize, t: usize) -> &Sum {
        &self.previous.expect("a link's forward direction comes first").power[s * self.periods + t]
    }

    pub(crate) fn reserve(&mut self, s: usize, t: usize) -> &mut Sum {
        self.account.reserve.resize_with(self.capacity.len(), Sum::default);
        &mut self.account.reserve[s * self.periods + t]
    }

    /// The fuel per hour on its fuel curve.
    pub(crate) fn fuel(&mut self, s: usize, t: usize) -> &mut Sum {
        self.account.fuel.resize_with(self.capacity.len(), Sum::default);
        &mut self.account.fuel[s * self.periods + t]
    }

    pub(crate) fn held(&mut self, product: usize, s: usize, t: usize) -> &mut Sum {
        &mut self.held[product][s * self.periods + t]
    }

    /// A limit on power plus reserve, in terms of binaries and constants alone.
    pub(crate) fn capacity(&mut self, s: usize, t: usize) -> &mut Sum {
        &mut self.capacity[s * self.periods + t]
    }

    /// Enters power that needs no commitment, and the limit on it and its upward reserve.
    pub(crate) fn supply(&mut self, s: usize, t: usize, mw: Var, most: f64) {
        self.power(s, t).add(1.0, mw);
        self.capacity(s, t).add(most, Var::known(1.0));
    }

    pub(crate) fn commitment(&mut self, on: &[Var], start: &[Var]) {
        self.commitments.push([on.to_vec(), start.to_vec()]);
        if self.is_named {
            (self.account.on, self.account.start) = (on.to_vec(), start.to_vec());
        }
    }
}
