//! An interest-rate swap portfolio.

fn main() {}
