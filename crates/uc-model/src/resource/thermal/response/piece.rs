//! A quadratic piece of a convex function.

#[derive(Debug, Clone, Copy)]
pub(super) struct Piece {
    pub(super) width: f64,
    /// The slope at its left end.
    pub(super) slope: f64,
    /// The rise of the slope for each MW.
    pub(super) curvature: f64,
}

impl Piece {
    #[inline]
    pub(super) fn rise(self) -> f64 {
        (self.slope + 0.5 * self.curvature * self.width) * self.width
    }

    /// The parts before and after `at`, either of which may be empty.
    #[inline]
    pub(super) fn split(self, at: f64) -> (Self, Self) {
        let at = at.max(0.0).min(self.width);
        (
            Self { width: at, ..self },
            Self { width: self.width - at, slope: self.slope + self.curvature * at, ..self },
        )
    }

    /// The length of the part on which the function falls.
    #[inline]
    pub(super) fn falling(self) -> f64 {
        match self.slope {
            slope if slope >= 0.0 => 0.0,
            slope if slope + self.curvature * self.width <= 0.0 => self.width,
            slope => -slope / self.curvature,
        }
    }
}

/// Follows the pieces while they fall, for at most `reach`. Returns the distance and the change.
#[inline]
pub(super) fn descend(pieces: impl Iterator<Item = Piece>, reach: f64) -> (f64, f64) {
    let (mut distance, mut change) = (0.0, 0.0);
    for piece in pieces {
        let width = piece.falling().min(reach - distance).max(0.0);
        distance += width;
        change += Piece { width, ..piece }.rise();
        if width < piece.width {
            break;
        }
    }
    (distance, change)
}
