//! uc-solve
