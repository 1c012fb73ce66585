//! Names that any MPS reader takes, whatever the user called their units.

use std::collections::{HashMap, HashSet};

use uc_model::Case;
use uc_model::form::MatrixForm;

/// Characters kept at each end of a long name. Many readers stop at 255 bytes.
const KEPT_CHARS: usize = 30;
const MAX_BYTES: usize = 240;

pub(super) struct Names {
    pub(super) rows: Vec<String>,
    pub(super) columns: Vec<String>,
}

impl Names {
    pub(super) fn new(case: &Case, form: &MatrixForm) -> Self {
        Self {
            rows: unique(form.index.rows.iter().map(|label| label.name(case))),
            columns: unique(form.index.columns.iter().map(|label| label.name(case))),
        }
    }
}

/// Every label ends in `]`, so a name with a `~2` after it cannot meet another label.
fn unique(labels: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = labels.map(|label| plain(&label)).collect();
    let (mut seen, mut repeats) = (HashSet::new(), HashMap::new());
    for name in &mut names {
        if !seen.insert(name.clone()) {
            let count = repeats.entry(name.clone()).or_insert(1_usize);
            *count += 1;
            *name = format!("{name}~{count}");
        }
    }
    names
}

fn plain(label: &str) -> String {
    let safe = |c: char| c.is_alphanumeric() || (c.is_ascii_graphic() && !"'\"$*\\".contains(c));
    let mut chars: Vec<char> = label.chars().map(|c| if safe(c) { c } else { '_' }).collect();
    if label.len() > MAX_BYTES {
        chars.splice(KEPT_CHARS..chars.len() - KEPT_CHARS, ['~']);
    }
    chars.into_iter().collect()
}
