//! The `drat2lrat` command.

fn main() {}
