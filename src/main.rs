//! The `xfacalc` command.

fn main() {}
