//! Rolling horizons.
