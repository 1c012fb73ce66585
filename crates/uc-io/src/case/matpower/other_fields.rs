//! The fields of a MATPOWER case that are not read, and what is lost with each.

/// Fields that describe generators, labels or a past solution, and so leave the grid alone.
const HARMLESS: &str = "version name gen gencost gentype genfuel areas dclinecost order f et \
                        success iterations";

/// Fields that are not modelled, what is lost with them, and what to do about it.
const NOT_MODELLED: [(&str, &str, &str); 6] = [
    (
        "dcbus dcconv dcbranch busdc convdc branchdc",
        "the DC grid carries no power, and the AC lines carry it all",
        "Give each DC connection a row in links.csv, or remove the table.",
    ),
    (
        "if",
        "no interface limit holds, and flows may exceed them",
        "For an interface of one branch, put its limit in RATE_A. Give others in constraints.csv.",
    ),
    (
        "softlims",
        "every rating is a hard limit",
        "Convert the case, and give overload_cost in lines.csv; or remove the table.",
    ),
    (
        "A l u",
        "the file's own constraints do not hold",
        "Check them in the result, or remove the table.",
    ),
    ("reserves", "its reserve is not held", "List the products in reserves.csv."),
    ("storage", "its stores take no part", "List them in storage.csv."),
];

/// The effect of leaving a field out, and the remedy. `None` if it has no effect on the grid.
pub(super) fn loss(field: &str) -> Option<(&'static str, &'static str)> {
    let is_among = |names: &str| names.split_whitespace().any(|name| name == field);
    if is_among(HARMLESS) || field.ends_with("_name") {
        return None;
    }
    let known = NOT_MODELLED.iter().find(|(names, ..)| is_among(names));
    Some(known.map(|&(_, effect, remedy)| (effect, remedy)).unwrap_or((
        "any effect that it has on the flows is missing",
        "Express that in mpc.bus and mpc.branch, or remove it.",
    )))
}
