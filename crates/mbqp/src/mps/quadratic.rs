//! The sections that give `Q` in the objective's `½xᵀQx`.

use std::collections::BTreeMap;

use sprs::{CsMat, TriMat};

use crate::tolerance::PRINTED_SYMMETRY;

/// Which entries of `Q` a section lists.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Listing {
    /// QUADOBJ: each pair of columns once.
    Triangle,
    /// QMATRIX: both triangles.
    Full,
    /// QSECTION, which some programs write one way and some the other.
    Either,
}

#[derive(Default)]
pub(super) struct Quadratic {
    pub(super) listing: Option<Listing>,
    /// Each entry as listed, with its line.
    pub(super) entries: BTreeMap<(usize, usize), (f64, usize)>,
}

impl Quadratic {
    /// The symmetric matrix, times `sign`.
    pub(super) fn matrix(&self, size: usize, sign: f64, warnings: &mut Vec<String>) -> CsMat<f64> {
        let mut matrix = TriMat::new((size, size));
        let mut asymmetric = None;
        for (&(i, j), &(value, line)) in &self.entries {
            let mirror = match self.entries.get(&(j, i)) {
                Some(_) if i > j => continue,
                Some(&(mirror, _)) => mirror,
                None if self.listing == Some(Listing::Full) => 0.0,
                None => value,
            };
            let mean = if mirror == value { value } else { value / 2.0 + mirror / 2.0 };
            if (mean - value).abs() > PRINTED_SYMMETRY * value.abs() {
                asymmetric.get_or_insert(line);
            }
            if mean != 0.0 {
                matrix.add_triplet(i, j, sign * mean);
                if i != j {
                    matrix.add_triplet(j, i, sign * mean);
                }
            }
        }
        warnings.extend(asymmetric.map(|line| {
            format!(
                "line {line}: QMATRIX is not symmetric, so each entry is averaged with its mirror \
                 image; if it lists one triangle only, call it QUADOBJ"
            )
        }));
        matrix.to_csr()
    }
}
