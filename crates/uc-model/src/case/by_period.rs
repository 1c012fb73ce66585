//! A column that varies in time.

/// Values that replace a column in the periods that have one. It is empty if none does, and
/// otherwise has an entry for each period.
pub type ByPeriod<T = f64> = Vec<Option<T>>;

/// The value that replaces a column in period `t`, if there is one.
pub(crate) fn given<T: Copy>(series: &[Option<T>], t: usize) -> Option<T> {
    series.get(t).copied().flatten()
}
