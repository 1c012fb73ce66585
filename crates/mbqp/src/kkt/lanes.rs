//! A batch of right-hand sides, side by side for the vector units.

/// The border's columns are solved for this many at a time, one in each vector lane.
pub(super) const LANES: usize = 16;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub(super) fn subtract(&mut self, factor: f64, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own -= factor * other);
    }
}
