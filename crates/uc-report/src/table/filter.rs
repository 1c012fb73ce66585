//! Picks sources by name.

use uc_model::Case;
use wildmatch::WildMatch;

use crate::sanitize;

/// The generators, renewables and stores that some patterns name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnitFilter {
    names: std::collections::BTreeSet<String>,
}

/// A pattern that matches no name in the case.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("no unit matches \"{}\"{}", sanitize(.pattern), suggestion(.nearest.as_deref()))]
#[non_exhaustive]
pub struct UnknownUnit {
    /// The pattern.
    pub pattern: String,
    /// The name most like it, unless the case has no sources.
    pub nearest: Option<String>,
}

fn suggestion(nearest: Option<&str>) -> String {
    nearest.map_or(String::new(), |name| format!("; the nearest name is \"{}\"", sanitize(name)))
}

impl UnitFilter {
    /// Reads patterns separated by commas, in which `*` is any text and `?` any one character.
    ///
    /// Upper and lower case differ. Text that is exactly a name picks that name, even if it holds
    /// a comma. A pattern that matches no name picks the types that it matches. Only the case is
    /// needed, so a mistake can be reported before a long solve.
    ///
    /// # Errors
    ///
    /// The first pattern that matches no generator, renewable, store or type.
    pub fn new(patterns: &str, case: &Case) -> Result<Self, UnknownUnit> {
        let sources: Vec<_> = (case.generators.iter().map(|it| (&it.name, &it.kind)))
            .chain(case.renewables.iter().map(|it| (&it.name, &it.kind)))
            .chain(case.storage.iter().map(|it| (&it.name, &it.kind)))
            .collect();
        let types = sources.iter().flat_map(|source| source.1);
        let known: Vec<&String> = sources.iter().map(|source| source.0).chain(types).collect();
        let mut parts: Vec<_> =
            patterns.split(',').map(str::trim).filter(|part| !part.is_empty()).collect();
        if parts.is_empty() || known.iter().any(|name| *name == patterns) {
            parts = vec![patterns];
        }
        let mut names = std::collections::BTreeSet::new();
        for pattern in parts {
            let matcher = WildMatch::new(pattern);
            let mut found: Vec<_> = sources.iter().filter(|it| matcher.matches(it.0)).collect();
            if found.is_empty() {
                found.extend(
                    sources.iter().filter(|it| it.1.iter().any(|kind| matcher.matches(kind))),
                );
            }
            if found.is_empty() {
                let pattern = pattern.to_owned();
                return Err(UnknownUnit { nearest: nearest(&pattern, &known), pattern });
            }
            names.extend(found.into_iter().map(|source| source.0.clone()));
        }
        Ok(Self { names })
    }

    /// Whether the source with this name is picked.
    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }
}

fn nearest(pattern: &str, names: &[&String]) -> Option<String> {
    let wanted = pattern.replace('*', "").to_lowercase();
    let distance = |name: &&&String| strsim::osa_distance(&wanted, &name.to_lowercase());
    names.iter().min_by_key(distance).map(|name| (*name).clone())
}
