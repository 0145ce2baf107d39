//! Conversion, and the forms that other checkers need.
