//! The trusted LRAT checker.
