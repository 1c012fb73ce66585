//! The columns of each table, and the names that other people give them.

use super::Quantity::{self, *};

/// One of our columns.
pub(in crate::case) struct Field {
    pub(in crate::case) name: &'static str,
    pub(super) quantity: Quantity,
    /// Its names in lower case, without spaces, signs or units. For text, the best comes first.
    pub(super) aliases: &'static str,
    /// Whether it may be given as a share of its row's capacity, or per MW of that.
    pub(super) is_sized: bool,
    /// Whether a heading with a unit that does not fit is left unread, and is no fault.
    pub(super) is_lenient: bool,
}

impl Field {
    const fn sized(self) -> Self {
        Self { is_sized: true, ..self }
    }

    const fn lenient(self) -> Self {
        Self { is_lenient: true, ..self }
    }
}

/// The columns that a table may have, in groups.
pub(in crate::case) type Schema = &'static [&'static [Field]];

const fn field(name: &'static str, quantity: Quantity, aliases: &'static str) -> Field {
    Field { name, quantity, aliases, is_sized: false, is_lenient: false }
}

/// A column that its table's reader finds, since its unit must agree with those of others.
const fn of_fuel(name: &'static str) -> Field {
    field(name, Share, "")
}

const NAME: &[Field] = &[field(
    "name",
    Text,
    "name unitname generatorname genname generator unit gen genuid unitid generatorid genid \
     resource plant source renewable storage store battery id unitno",
)];
const BUS: &[Field] = &[field("bus", Text, "bus busname busid busno busnumber node")];
const TYPE: &[Field] = &[field("type", Text, "type unittype technology tech carrier category")];

#[rustfmt::skip]
const INITIAL: &[Field] = &[
    field("initial_h", Hours, "initial initialstatus initialstate initstatus initstate inistate inistatus initialcondition init"),
    field("initial_mw", Power, "initialmw initialpower initialoutput initialgeneration initpower p0 pinit pini pinitial poweroutputt0"),
    field("initial_on", Text, ""),
    field("initial_reserve_mw", Power, "initialreserve"),
];

#[rustfmt::skip]
const UNIT: &[Field] = &[
    field("p_min_mw", Power, "pmin pgmin gmin minoutput minimumoutput minpower minimumpower mingen mingeneration minimumgeneration minload minimumload mincapacity mincap minstablelevel minstablegeneration poweroutputminimum powermin outputmin min minimum").sized(),
    field("p_max_mw", Power, "pmax pgmax gmax maxoutput maximumoutput maxpower maximumpower maxgen maxgeneration maximumgeneration capacity maxcapacity installedcapacity pnom poweroutputmaximum powermax outputmax max maximum"),
    field("total_mw", Power, ""),
    field("no_load_cost", HourlyCost, "noloadcost noload costnoload nlc fixedcost constantcost standbycost"),
    field("linear_cost", EnergyCost, "linearcost costlinear marginalcost variablecost varcost incrementalcost energycost productioncost generationcost srmc mc cost"),
    field("quadratic_cost", QuadraticCost, "quadraticcost costquadratic quadcost marginalcostquadratic"),
    field("startup_cost", EventCost, "startupcost startcost coststartup hotstartcost hotstartupcost startupcosthot hotcost sucost suc startup").sized(),
    field("shutdown_cost", EventCost, "shutdowncost stopcost costshutdown sdcost sdc shutdown").sized(),
    field("cold_startup_cost", EventCost, "coldstartupcost coldstartcost startupcostcold coldcost").sized(),
    field("cold_after_h", Hours, "coldafter"),
    field("min_up_h", Hours, "minup minuptime minimumuptime minimumup tminup tupmin tup timeupminimum uptime minon minontime minruntime mut ut"),
    field("min_down_h", Hours, "mindown mindowntime minimumdowntime minimumdown tmindown tdownmin tdown timedownminimum downtime mindn minoff minofftime mdt dt"),
    field("ramp_up_mw_per_h", Ramp, "rampup rampuplimit rampuprate ramprateup ramplimitup maxrampup ru").sized(),
    field("ramp_down_mw_per_h", Ramp, "rampdown rampdownlimit rampdownrate rampratedown ramplimitdown maxrampdown rampdn rd").sized(),
    field("ramp_mw_per_h", Ramp, "ramp ramprate ramplimit maxramp").sized(),
    field("startup_limit_mw", Power, "startuplimit rampstartuplimit startupramp startupramplimit ramplimitstartup startupcapability").sized(),
    field("shutdown_limit_mw", Power, "shutdownlimit rampshutdownlimit shutdownramp shutdownramplimit ramplimitshutdown shutdowncapability").sized(),
    field("must_run", Text, "mustrun muston"),
    field("count", Share, "count unitcount numunits nunits numberofunits").lenient(),
    field("committable", Text, "committable"),
    field("ramp_on_start_stop", Text, "ramponstartstop"),
    field("can_start", Text, "canstart"),
    field("can_stop", Text, "canstop"),
];

const BURNING: &[Field] = &[
    field("fuel", Text, "fuel fuelname fueltype"),
    field("fuel_in_cost", Text, "fuelincost"),
    of_fuel("heat_rate"),
    of_fuel("efficiency"),
    of_fuel("fuel_price"),
    of_fuel("no_load_fuel"),
    of_fuel("startup_fuel"),
    of_fuel("om_cost"),
];

#[rustfmt::skip]
const AXIS: &[Field] = &[
    field("period", Text, "period t periodid timeperiod settlementperiod interval timestep step timeindex"),
    field("hour", Text, "hour hourending hourofday hours hr he h"),
    field("time", Text, "time timestamp datetime datetimeutc utctimestamp timeutc localtime starttime intervalstart snapshot snapshots"),
    field("date", Text, "date"),
    field("year", Text, "year"),
    field("month", Text, "month"),
    field("day", Text, "day"),
];

#[rustfmt::skip]
const LOAD: &[Field] = &[
    field("demand_mw", PowerSeries, "demand load systemload systemdemand totalload totaldemand loaddemand powerdemand loadforecast demandforecast netload consumption pload pd power mw"),
    field("reserve_mw", Power, "reserve reserves spinningreserve spinreserve reserverequirement reservereq sr"),
    field("step_minutes", Minutes, "stepminutes"),
    field("scenario", Text, "scenario scenarioname scenarioid scen"),
    field("probability", Fraction, "probability prob weight"),
];

#[rustfmt::skip]
const STORE: &[Field] = &[
    field("energy_mwh", Energy, "energy energycapacity capacity maxenergy emax"),
    field("charge_mw", Power, "charge maxcharge chargepower chargelimit chargerate"),
    field("discharge_mw", Power, "discharge maxdischarge dischargepower dischargelimit dischargerate"),
    field("charge_efficiency", Fraction, "chargeefficiency chargingefficiency efficiencystore etacharge"),
    field("discharge_efficiency", Fraction, "dischargeefficiency dischargingefficiency efficiencydispatch etadischarge"),
    field("initial_mwh", Energy, "initial initialenergy stateofchargeinitial").sized(),
    field("final_mwh", Energy, "final finalenergy").sized(),
    field("final_max_mwh", Energy, "finalmax maxfinal").sized().lenient(),
    field("min_mwh", Energy, "minmwh minenergy").sized().lenient(),
    field("inflow_mw", PowerSeries, "inflow").lenient(),
    field("loss_per_h", Fraction, "lossperh lossperhour").lenient(),
    field("charge_cost", EnergyCost, "chargecost").lenient(),
    field("discharge_cost", EnergyCost, "dischargecost").lenient(),
    field("cyclic", Text, "cyclic"),
    field("simultaneous", Text, "simultaneous"),
];

#[rustfmt::skip]
const LINE: &[Field] = &[
    field("name", Text, "name linename line branch lineid branchid uid id"),
    field("from_bus", Text, "frombus from busfrom fbus bus0 fromnode"),
    field("to_bus", Text, "tobus to busto tbus bus1 tonode"),
    field("reactance_pu", Reactance, "reactance x brx"),
    field("limit_mw", Power, "limit flowlimit capacity rating contrating ratea maxflow fmax snom"),
    field("emergency_limit_mw", Power, "emergencylimit emergencyrating ratec"),
    field("in_service", Text, "inservice"),
    field("overload_cost", EnergyCost, "overloadcost").lenient(),
    field("phase_shift_deg", Degrees, "phaseshift phaseshiftdeg phaseshiftdegrees").lenient(),
];

#[rustfmt::skip]
const LINK: &[Field] = &[
    field("name", Text, "name linkname link linkid id"),
    field("from_bus", Text, "frombus from busfrom fromnode fromzone"),
    field("to_bus", Text, "tobus to busto tonode tozone"),
    field("max_mw", Power, "max limit capacity ntc forward"),
    field("reverse_mw", Power, "reverse reverselimit reversecapacity backward"),
    field("efficiency", Fraction, "efficiency"),
    field("cost", EnergyCost, "cost hurdlerate wheelingcost"),
];

#[rustfmt::skip]
const BID: &[Field] = &[
    field("name", Text, "name bid bidname id"),
    field("max_mw", Power, "max maximum maxdemand"),
    field("value", EnergyCost, "value willingnesstopay"),
];

#[rustfmt::skip]
const PRODUCT: &[Field] = &[
    field("name", Text, "name reserve product reservename"),
    field("amount_mw", Power, "amount requirement"),
    field("direction", Text, "direction"),
    field("response_min", Minutes, "response responsetime timeframe"),
    field("shortfall_cost", EnergyCost, "shortfallcost shortfallpenalty shortfallprice penalty"),
    field("counts_towards", Text, "countstowards countstoward parent"),
];

#[rustfmt::skip]
const OFFER: &[Field] = &[
    field("reserve", Text, "reserve product reservename"),
    field("name", Text, "name provider unitname generatorname unit generator"),
    field("max_mw", Power, "max maximum limit"),
    field("cost", EnergyCost, "cost price"),
    field("offline_mw", Power, "offline"),
];

#[rustfmt::skip]
const BUDGET: &[Field] = &[
    field("name", Text, "name budget budgetname id"),
    field("of", Text, "of commodity"),
    field("members", Text, "members member"),
    field("overrun_cost", Unscaled, "overruncost overrunpenalty violationcost penalty penaltycost"),
];

#[rustfmt::skip]
const BLOCK_LIMITS: &[Field] = &[
    field("min", Unscaled, "min minimum minvalue lower lowerlimit lowerbound lb atleast"),
    field("max", Unscaled, "max maximum maxvalue upper upperlimit upperbound ub atmost"),
    field("every_h", Hours, "every"),
];

#[rustfmt::skip]
const CONSTRAINT: &[Field] = &[
    field("name", Text, "name constraint constraintname constraintid id"),
    field("violation_cost", Unscaled, "violationcost violationpenalty violationprice penalty penaltycost penaltyprice"),
];

#[rustfmt::skip]
const TERM: &[Field] = &[
    field("constraint", Text, "constraint constraintname constraintid"),
    field("name", Text, "name member unitname generatorname unit generator gen resource line link"),
    field("of", Text, "of quantity variable"),
    field("coefficient", Unscaled, "coefficient coeff coef factor weight multiplier"),
];

pub(in crate::case) const GENERATORS: Schema = &[NAME, BUS, TYPE, UNIT, BURNING, INITIAL];
pub(in crate::case) const DEMAND: Schema = &[AXIS, LOAD];
pub(in crate::case) const SERIES: Schema = &[AXIS];
pub(in crate::case) const STORAGE: Schema = &[NAME, BUS, TYPE, STORE];
pub(in crate::case) const LINES: Schema = &[LINE];
pub(in crate::case) const LINKS: Schema = &[LINK];
pub(in crate::case) const CONTINGENCIES: Schema = &[&[field("line", Text, "line linename")]];
pub(in crate::case) const BIDS: Schema = &[BID, BUS];
pub(in crate::case) const RESERVES: Schema = &[PRODUCT];
pub(in crate::case) const RESERVE_OFFERS: Schema = &[OFFER];
pub(in crate::case) const BUDGETS: Schema = &[BUDGET, BLOCK_LIMITS];
pub(in crate::case) const FUELS: Schema =
    &[&[field("name", Text, "name fuel fuelname fueltype"), of_fuel("price"), of_fuel("co2_t")]];
pub(in crate::case) const RENEWABLE_BUSES: Schema =
    &[NAME, BUS, TYPE, &[field("p_max_mw", Power, "pmax").lenient()]];
pub(in crate::case) const BUSES: Schema = &[&[
    field("bus", Text, "bus busname busid busi busno busnumber node name id"),
    field("load_share", Share, "loadshare share loadfraction load demand pd mwload weight"),
]];
pub(in crate::case) const COST_CURVES: Schema = &[
    NAME,
    &[
        field("mw", Power, "mw power output p").sized(),
        field("cost_per_h", HourlyCost, "cost totalcost"),
        of_fuel("fuel_per_h"),
    ],
];
pub(in crate::case) const STARTUP_TIERS: Schema = &[
    NAME,
    &[
        field("after_h", Hours, "after lag offtime"),
        field("cost", EventCost, "cost startupcost").sized(),
    ],
];
pub(in crate::case) const CONSTRAINTS: Schema = &[CONSTRAINT, BLOCK_LIMITS];
pub(in crate::case) const CONSTRAINT_TERMS: Schema = &[TERM];
pub(in crate::case) const INITIAL_STATE: Schema =
    &[NAME, INITIAL, &[field("initial_mwh", Energy, "initialmwh initialenergy")]];

pub(super) const ALL: &[Schema] = &[
    GENERATORS,
    DEMAND,
    STORAGE,
    LINES,
    BUSES,
    COST_CURVES,
    STARTUP_TIERS,
    CONSTRAINTS,
    CONSTRAINT_TERMS,
    LINKS,
    CONTINGENCIES,
    BIDS,
    RESERVES,
    RESERVE_OFFERS,
    BUDGETS,
    FUELS,
];

pub(in crate::case) fn fields(schema: Schema) -> impl Iterator<Item = &'static Field> + Clone {
    schema.iter().copied().flatten()
}
