//! Testing a solver.
