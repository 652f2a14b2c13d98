use beans::prelude::*;

#[derive(Bean)]
#[bean(transparent)]
struct Password(#[bean(secret)] String);

fn main() {}
