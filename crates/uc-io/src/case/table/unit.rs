//! Units in headings and cells, and their conversion to MW, hours and whole currency.

use unicode_normalization::UnicodeNormalization;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::case) enum Quantity {
    /// Names, times and yes or no.
    Text,
    Power,
    /// Power in each period, which an hourly file may give in MWh.
    PowerSeries,
    Energy,
    Hours,
    Minutes,
    Ramp,
    EventCost,
    HourlyCost,
    EnergyCost,
    QuadraticCost,
    Fraction,
    /// A weight on any scale.
    Share,
    Reactance,
    Degrees,
    /// A cost for each unit of fuel, whichever that is.
    FuelPrice,
    /// A figure in a constraint's own units. Its coefficients set those, so nothing is converted.
    Unscaled,
}

/// Multiplies by `.0` and divides by `.1`, which keeps 1500 kW exactly 1.5 MW.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Scale(pub(super) f64, pub(super) f64);

impl Scale {
    pub(super) const ONE: Self = Self(1.0, 1.0);

    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0, self.1 * other.1)
    }

    fn over(self, other: Self) -> Self {
        Self(self.0 * other.1, self.1 * other.0)
    }

    pub(super) fn describe(self) -> Option<String> {
        match self.0.total_cmp(&self.1) {
            std::cmp::Ordering::Less => Some(format!("divided by {}", self.1 / self.0)),
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some(format!("multiplied by {}", self.0 / self.1)),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Atom {
    Power(Scale),
    Time(Scale),
    Money(Scale),
    Per,
    Square,
    Percent,
    PerUnit,
    Event,
    /// A unit that we know of and cannot convert.
    Foreign,
}

impl Atom {
    /// Whether it is one of our own units, or joins them.
    fn is_unscaled(&self) -> bool {
        match *self {
            Self::Power(scale) | Self::Time(scale) | Self::Money(scale) => scale == Scale::ONE,
            Self::Per | Self::PerUnit | Self::Event => true,
            Self::Square | Self::Percent | Self::Foreign => false,
        }
    }
}

const ATOMS: &[(&str, Atom)] = &[
    ("mw megawatt megawatts", Atom::Power(Scale::ONE)),
    ("kw", Atom::Power(Scale(1.0, 1e3))),
    ("gw", Atom::Power(Scale(1e3, 1.0))),
    ("w", Atom::Power(Scale(1.0, 1e6))),
    ("h hr hrs hour hours", Atom::Time(Scale::ONE)),
    ("min mins minute minutes", Atom::Time(Scale(1.0, 60.0))),
    ("sec seconds", Atom::Time(Scale(1.0, 3600.0))),
    ("day days", Atom::Time(Scale(24.0, 1.0))),
    ("$ usd eur euro gbp chf cad aud inr rs cny jpy dollar dollars", Atom::Money(Scale::ONE)),
    ("k$ kusd keur", Atom::Money(Scale(1e3, 1.0))),
    ("ct cent cents", Atom::Money(Scale(1.0, 100.0))),
    ("per", Atom::Per),
    ("2", Atom::Square),
    ("percent percentage pct", Atom::Percent),
    ("pu perunit fraction", Atom::PerUnit),
    ("start", Atom::Event),
    ("mmbtu mbtu btu gj mva mvar ohm ohms period periods yr year", Atom::Foreign),
];

/// Lower-case letters and digits, with the signs that belong to units kept as words.
pub(super) fn key(text: &str) -> String {
    let mut key = String::new();
    for c in text.nfkc().take(200) {
        match c {
            '/' => key += "per",
            '%' => key += "percent",
            '¢' => key += "cent",
            c if is_currency(c) => key.push('$'),
            c if c.is_alphanumeric() => key.extend(c.to_lowercase()),
            _ => {}
        }
    }
    key
}

/// Whether a cell is a unit of power, energy or share. One letter is more often a name.
pub(in crate::case) fn is_unit(cell: &str) -> bool {
    ["mw", "kw", "gw", "mwh", "kwh", "gwh", "pu", "percent"].contains(&key(cell).as_str())
}

pub(super) fn is_currency(c: char) -> bool {
    matches!(c, '$' | '£' | '¥' | '\u{20a0}'..='\u{20c0}')
}

/// A product of units. The quantity decides which of them divide.
#[derive(Debug, Clone, PartialEq, Default)]
pub(super) struct Unit(Vec<Atom>);

impl Unit {
    pub(super) fn parse(text: &str) -> Option<Self> {
        Self::from_key(&key(text)).filter(|unit| !unit.is_empty())
    }

    /// Splits a key into atoms, longest first. An empty key is no unit.
    pub(super) fn from_key(mut key: &str) -> Option<Self> {
        let mut atoms = Vec::new();
        while !key.is_empty() {
            let words =
                ATOMS.iter().flat_map(|(all, atom)| all.split(' ').map(move |w| (w, *atom)));
            let (word, atom) =
                words.filter(|(w, _)| key.starts_with(w)).max_by_key(|w| w.0.len())?;
            key = &key[word.len()..];
            match (atom, &atoms[..]) {
                // MWh² squares both of its parts.
                (Atom::Square, &[.., p @ Atom::Power(_), t @ Atom::Time(_)]) => {
                    atoms.extend([p, t])
                }
                (Atom::Square, &[.., p @ Atom::Power(_)]) => atoms.push(p),
                (Atom::Square, _) => return None,
                _ => atoms.push(atom),
            }
        }
        Some(Self(atoms))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it is an amount per MWh, or per another unit of energy.
    pub(super) fn is_per_energy(&self) -> bool {
        matches!(self.0[..], [.., Atom::Money(_) | Atom::Per, Atom::Power(_), Atom::Time(_)])
    }

    /// As [`Unit::scale`], for a value that is then multiplied by a capacity: a share of it, or a
    /// cost for each MW of it.
    pub(super) fn scale_per_size(&self, quantity: Quantity) -> Option<(Scale, bool)> {
        use Quantity as Q;
        let (share, rest) = match (quantity, &self.0[..]) {
            (Q::EventCost, [money @ .., Atom::Per, Atom::Power(power)])
            | (Q::EventCost, [money @ .., Atom::Per, Atom::Power(power), Atom::Per, Atom::Event]) =>
            {
                let (cost, _) = Self(money.to_vec()).scale(quantity)?;
                return Some((cost.over(*power), false));
            }
            (_, [Atom::PerUnit, rest @ ..]) => (Scale::ONE, rest),
            (_, [Atom::Percent, rest @ ..]) => (Scale(1.0, 100.0), rest),
            _ => return None,
        };
        match (quantity, rest) {
            (Q::Power | Q::PowerSeries | Q::Energy | Q::Ramp, []) => {
                Some((share, quantity == Q::Ramp))
            }
            (Q::Ramp, [Atom::Per, Atom::Time(time)] | [Atom::Time(time)]) => {
                Some((share.over(*time), false))
            }
            _ => None,
        }
    }

    /// The conversion to our unit, and whether it holds only for hourly periods.
    pub(super) fn scale(&self, quantity: Quantity) -> Option<(Scale, bool)> {
        use Quantity as Q;
        let (mut power, mut time, mut money) = (Scale::ONE, Scale::ONE, None);
        let (mut powers, mut times) = (0, 0);
        match (quantity, &self.0[..]) {
            (_, []) | (Q::Text | Q::Share, _) | (Q::Fraction | Q::Reactance, [Atom::PerUnit]) => {
                return Some((Scale::ONE, false));
            }
            (Q::Fraction | Q::Reactance, [Atom::Percent]) => {
                return Some((Scale(1.0, 100.0), false));
            }
            (Q::FuelPrice, atoms) => {
                let is_plain = |atom: &Atom| atom.is_unscaled() || *atom == Atom::Foreign;
                return atoms.iter().all(is_plain).then_some((Scale::ONE, false));
            }
            (Q::Unscaled, atoms) => {
                return atoms.iter().all(Atom::is_unscaled).then_some((Scale::ONE, false));
            }
            _ => {}
        }
        for atom in &self.0 {
            match *atom {
                Atom::Power(scale) => (power, powers) = (power.times(scale), powers + 1),
                Atom::Time(scale) => (time, times) = (time.times(scale), times + 1),
                Atom::Money(scale) => money = Some(scale.times(money.unwrap_or(Scale::ONE))),
                Atom::Per => {}
                Atom::Event if quantity == Q::EventCost => {}
                _ => return None,
            }
        }
        let (is_cost, cost) =
            (money.is_some(), money.unwrap_or(Scale::ONE).over(power.times(time)));
        match (quantity, powers, times, is_cost) {
            (Q::Power | Q::PowerSeries, 1, 0, false) => Some((power, false)),
            (Q::PowerSeries, 1, 1, false) if time == Scale::ONE => Some((power, true)),
            (Q::Energy, 1, 1, false) => Some((power.times(time), false)),
            (Q::Hours, 0, 1, false) => Some((time, false)),
            (Q::Minutes, 0, 1, false) => Some((time.times(Scale(60.0, 1.0)), false)),
            (Q::Ramp, 1, 0 | 1, false) => Some((power.over(time), times == 0)),
            (Q::EventCost, 0, 0, _)
            | (Q::HourlyCost, 0, 0 | 1, _)
            | (Q::EnergyCost, 0, 0, _)
            | (Q::EnergyCost, 1, 0 | 1, _)
            | (Q::QuadraticCost, 0, 0, _)
            | (Q::QuadraticCost, 2, 0..=2, _) => Some((cost, false)),
            _ => None,
        }
    }
}

impl Quantity {
    /// Our unit, for messages.
    pub(super) fn unit(self) -> &'static str {
        match self {
            Self::Power | Self::PowerSeries => "MW",
            Self::Energy => "MWh",
            Self::Hours => "hours",
            Self::Minutes => "minutes",
            Self::Ramp => "MW per hour",
            Self::EventCost => "a cost per event",
            Self::HourlyCost => "a cost per hour",
            Self::EnergyCost => "a cost per MWh",
            Self::QuadraticCost => "a cost per MW² and hour",
            Self::Fraction => "a fraction",
            Self::Reactance => "per unit",
            Self::Degrees => "degrees",
            Self::FuelPrice => "a cost per unit of fuel",
            Self::Unscaled => "plain numbers on the scale of MW, MWh and hours",
            Self::Text | Self::Share => "a plain value",
        }
    }
}
