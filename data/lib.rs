//! The built-in cases, as CSV text.
