//! A convex piecewise-linear function of the energy, as the lower hull of the points offered.

use super::Move;

/// A way to end a period, with the net cost of all periods so far.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) step: Move,
    pub(super) value: f64,
}

/// The corners in order of energy.
#[derive(Default)]
pub(super) struct Hull {
    pub(super) corners: Vec<Corner>,
    /// Energies, and values, that differ by less than these differ by rounding. Without them every
    /// point on an edge could become a corner, and breed more.
    pub(super) same_mwh: f64,
    pub(super) same_value: f64,
}

impl Corner {
    pub(super) fn mwh(&self) -> f64 {
        self.step.energy_mwh
    }
}

impl Hull {
    #[inline]
    pub(super) fn offer(&mut self, new: Corner) {
        let mut at = self.corners.partition_point(|it| it.mwh() < new.mwh() - self.same_mwh);
        match self.corners.get(at) {
            Some(same) if same.mwh() <= new.mwh() + self.same_mwh => {
                if new.value >= same.value {
                    return;
                }
                let step = Move { energy_mwh: same.mwh(), ..new.step };
                self.corners[at] = Corner { step, ..new };
            }
            Some(next) if at > 0 && !self.is_below(&self.corners[at - 1], &new, next) => return,
            _ => self.corners.insert(at, new),
        }
        while at + 2 < self.corners.len() && !self.bends_at(at + 1) {
            self.corners.remove(at + 1);
        }
        while at >= 2 && !self.bends_at(at - 1) {
            at -= 1;
            self.corners.remove(at);
        }
    }

    fn bends_at(&self, at: usize) -> bool {
        self.is_below(&self.corners[at - 1], &self.corners[at], &self.corners[at + 1])
    }

    /// Whether the middle point is below the line through the others.
    #[inline]
    fn is_below(&self, left: &Corner, middle: &Corner, right: &Corner) -> bool {
        (middle.value - left.value + self.same_value) * (right.mwh() - left.mwh())
            < (right.value - left.value) * (middle.mwh() - left.mwh())
    }
}

/// The mix of two neighbouring corners that has this energy, or the end that is nearest to it.
#[inline]
pub(super) fn at(corners: &[Corner], mwh: f64) -> Corner {
    let next = corners.partition_point(|it| it.mwh() < mwh);
    if next == 0 || next == corners.len() {
        return corners[next.saturating_sub(1)];
    }
    let (left, right) = (corners[next - 1], corners[next]);
    let share = (mwh - left.mwh()) / (right.mwh() - left.mwh());
    let value = left.value + share * (right.value - left.value);
    Corner { step: left.step.towards(right.step, share), value }
}

/// The position of the corner with the least `value + price·energy`.
pub(super) fn cheapest(corners: &[Corner], price: f64) -> usize {
    let cost = |&at: &usize| corners[at].value + price * corners[at].mwh();
    (0..corners.len()).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0)
}
