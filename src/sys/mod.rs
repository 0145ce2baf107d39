//! Children, signals and memory.
