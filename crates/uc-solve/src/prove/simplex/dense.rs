//! Dense vectors of one length, padded for the vector units.

const LANES: usize = 8;

/// Some vectors, one after the other. They can all be made longer.
#[derive(Clone, Default)]
pub(super) struct Vectors {
    values: Vec<f64>,
    /// The length of each, with its padding.
    width: usize,
    count: usize,
}

impl Vectors {
    pub(super) fn zeros(count: usize, length: usize) -> Self {
        let width = length.next_multiple_of(LANES);
        Self { values: vec![0.0; count * width], width, count }
    }

    /// Pads every vector with zeros to at least this length.
    pub(super) fn lengthen(&mut self, length: usize) {
        if length > self.width {
            let mut longer = Self::zeros(self.count, length);
            (0..self.count)
                .for_each(|k| longer.at_mut(k)[..self.width].copy_from_slice(self.at(k)));
            *self = longer;
        }
    }

    /// Adds a vector that begins with these values, and returns its number.
    pub(super) fn push(&mut self, values: impl IntoIterator<Item = f64>) -> usize {
        self.values.extend(values);
        self.count += 1;
        self.values.resize(self.count * self.width, 0.0);
        self.count - 1
    }

    #[inline(always)]
    pub(super) fn at(&self, k: usize) -> &[f64] {
        &self.values[k * self.width..][..self.width]
    }

    #[inline(always)]
    pub(super) fn at_mut(&mut self, k: usize) -> &mut [f64] {
        &mut self.values[k * self.width..][..self.width]
    }

    /// A vector of zeros, of the same length as these.
    pub(super) fn blank(&self) -> Vec<f64> {
        vec![0.0; self.width]
    }
}

/// The inner product of two padded vectors.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sum = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        (0..LANES).for_each(|k| sum[k] += a[k] * b[k]);
    }
    ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]))
}

/// `to += factor·from`, for padded vectors.
#[inline(always)]
pub(super) fn add(to: &mut [f64], factor: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
}
