//! The readable names of rows and columns.

use std::fmt::Write;

use super::{ColumnKind, Label, RowKind};
use crate::Case;

impl Label<ColumnKind> {
    /// A readable name such as `on[U400-1,7]`. It holds the user's names unchanged.
    pub fn name(&self, case: &Case) -> String {
        let item = self.item as usize;
        let generator = || Some(case.generators[item].name.as_str());
        let store = || Some(case.storage[item].name.as_str());
        let bus = || case.network.as_ref().map(|network| network.buses[item].name.as_str());
        let link = || Some(case.links()[item].name.as_str());
        let (word, owner) = match self.kind {
            ColumnKind::Start => ("start", generator()),
            ColumnKind::On => ("on", generator()),
            ColumnKind::Output => ("output", generator()),
            ColumnKind::Segment => ("segment", generator()),
            ColumnKind::Reserve => ("reserve", generator()),
            ColumnKind::Restart => ("restart", generator()),
            ColumnKind::Renewable => ("renewable", Some(case.renewables[item].name.as_str())),
            ColumnKind::PooledRenewables => ("renewables", bus()),
            ColumnKind::Charge => ("charge", store()),
            ColumnKind::Discharge => ("discharge", store()),
            ColumnKind::Energy => ("energy", store()),
            ColumnKind::Charging => ("charging", store()),
            ColumnKind::Shed => ("shed", bus()),
            ColumnKind::Bid => ("bid", Some(case.bids[item].name.as_str())),
            ColumnKind::LinkForward => ("link_forward", link()),
            ColumnKind::LinkReverse => ("link_reverse", link()),
            ColumnKind::SendsForward => ("sends_forward", link()),
            ColumnKind::Overload => ("overload", Some(case.lines()[item].name.as_str())),
            ColumnKind::Beyond => ("beyond", generator()),
            ColumnKind::Held | ColumnKind::HeldOffline => {
                let (product, place) = (&case.reserves[item], self.part.unwrap_or(0) as usize);
                let word = if self.kind == ColumnKind::Held { "held" } else { "held_offline" };
                let provider = product.providers(case)[place].name;
                return self.spell(case, word, Some(provider), Some(product.name.clone()));
            }
            ColumnKind::Breach => ("breach", None),
            ColumnKind::Injection => ("injection", None),
            ColumnKind::StandIn => ("stand_in", None),
            ColumnKind::Violation => {
                let row = self.missed.map(|kind| kind.words(case, item));
                ("violation", row.map(|(word, owner)| owner.unwrap_or(word)))
            }
        };
        self.spell(case, word, owner, self.part.map(|part| part.to_string()))
    }
}

impl RowKind {
    /// The word for a row of this kind, and the name of the item that it belongs to.
    fn words(self, case: &Case, item: usize) -> (&'static str, Option<&str>) {
        let generator = || Some(case.generators[item].name.as_str());
        let store = || Some(case.storage[item].name.as_str());
        let line = |at: usize| case.network.as_ref().map(|network| network.lines[at].name.as_str());
        let link = || Some(case.links()[item].name.as_str());
        let source = || Some(case.renewables[item].name.as_str());
        match self {
            Self::StartLogic => ("start_logic", generator()),
            Self::MinUp => ("min_up", generator()),
            Self::MinDown => ("min_down", generator()),
            Self::MustRun => ("must_run", generator()),
            Self::RestartOnce => ("restart_once", generator()),
            Self::StopOnce => ("stop_once", generator()),
            Self::MinOutput => ("min_output", generator()),
            Self::MaxOutput => ("max_output", generator()),
            Self::SegmentLimit => ("segment_limit", generator()),
            Self::RampUp => ("ramp_up", generator()),
            Self::RampDown => ("ramp_down", generator()),
            Self::EnergyBalance => ("energy_balance", store()),
            Self::ChargeLimit => ("charge_limit", store()),
            Self::DischargeLimit => ("discharge_limit", store()),
            Self::PowerUp => ("power_up", store()),
            Self::PowerDown => ("power_down", store()),
            Self::EnergyUp => ("energy_up", store()),
            Self::EnergyDown => ("energy_down", store()),
            Self::Floor => ("floor", generator()),
            Self::Outlet => ("outlet", generator()),
            Self::Injection => ("injection", None),
            Self::Headroom => ("headroom", generator()),
            Self::HoldingLimit => ("holding_limit", generator()),
            Self::Response => ("response", generator()),
            Self::Offline => ("offline", generator()),
            Self::SegmentFull => ("segment_full", generator()),
            Self::SegmentEmpty => ("segment_empty", generator()),
            Self::Product => ("product", Some(case.reserves[item].name.as_str())),
            Self::Budget => ("budget", Some(case.budgets[item].name.as_str())),
            Self::Balance => ("balance", None),
            Self::Reserve => ("reserve", None),
            Self::Flow => ("flow", line(item)),
            Self::FlowForward => ("flow_forward", line(item)),
            Self::FlowReverse => ("flow_reverse", line(item)),
            Self::ForwardLimit => ("forward_limit", link()),
            Self::ReverseLimit => ("reverse_limit", link()),
            Self::SourceUp => ("source_up", source()),
            Self::SourceDown => ("source_down", source()),
            Self::Capacity => ("capacity", None),
            Self::Constraint => ("constraint", Some(case.constraints[item].name.as_str())),
        }
    }
}

impl Label<RowKind> {
    /// A readable name such as `min_up[U400-1,7]`. It holds the user's names unchanged.
    pub fn name(&self, case: &Case) -> String {
        let (word, owner) = self.kind.words(case, self.item as usize);
        if let (RowKind::Balance, Some(bus), Some(network)) = (self.kind, self.part, &case.network)
        {
            return self.spell(case, word, Some(&network.buses[bus as usize].name), None);
        }
        let part = self.part.map(|part| match self.kind {
            kind if kind.is_flow() => {
                format!("without_{}", self.kind.words(case, part as usize).1.unwrap_or_default())
            }
            RowKind::HoldingLimit | RowKind::Response | RowKind::Offline => {
                // A ceiling may take two rows, which the last bit tells apart.
                let (product, second) = match self.kind {
                    RowKind::Offline => (part, ""),
                    _ => (part / 2, if part % 2 == 1 { ",1" } else { "" }),
                };
                format!("{}{second}", case.reserves[product as usize].name)
            }
            _ => part.to_string(),
        });
        self.spell(case, word, owner, part)
    }
}

impl<Kind> Label<Kind> {
    fn spell(&self, case: &Case, word: &str, owner: Option<&str>, part: Option<String>) -> String {
        let owner = owner.map(|name| format!("{name},")).unwrap_or_default();
        let mut name = format!("{word}[{owner}{}", case.first_period + self.period as usize);
        let scenario = self.scenario.filter(|_| case.has_scenarios());
        let scenario = scenario.map(|at| case.scenarios[at as usize].name.clone());
        for detail in [scenario, part].into_iter().flatten() {
            let _ = write!(name, ",{detail}");
        }
        name + "]"
    }
}
