use beans::prelude::*;

#[derive(Bean)]
#[bean(builder, accessors)]
struct Timer {
    time: Option<u8>,
    set_time: bool,
    maybe_time: bool,
    to_builder: bool,
}

fn main() {}
