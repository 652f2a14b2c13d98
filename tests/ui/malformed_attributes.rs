use beans::prelude::*;

#[derive(Bean)]
#[bean(rename_all = "camel", implement(Clone), derived(age), builder = "Draft", version = "2")]
struct Person {
    #[bean(id = true, rename = first, validate = "check", range(1, 9))]
    a: u8,
    #[bean(default, default = 1)]
    b: u8,
    #[bean]
    c: u8,
    #[bean("d")]
    d: u8,
    #[bean(range = 1 to 9)]
    e: u8,
}

fn main() {}
