//! uc-report
