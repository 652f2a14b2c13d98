use beans::prelude::*;

#[derive(Bean)]
union Either {
    number: u32,
}

#[derive(Bean)]
struct Borrowed<'a> {
    name: &'a str,
}

#[derive(Bean)]
#[repr(C, packed(2))]
struct Packed {
    number: u32,
}

fn main() {}
