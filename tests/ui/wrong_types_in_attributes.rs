use beans::prelude::*;

fn is_even(number: &u8) -> bool {
    number % 2 == 0
}

fn by_length(text: &str) -> Result<(), String> {
    Err(text.into())
}

#[derive(Bean)]
struct NoDefault;

#[derive(Bean)]
#[bean(builder, derived(age: u8))]
struct Record {
    #[bean(validate = is_even)]
    a: u8,
    #[bean(validate = by_length)]
    b: u8,
    #[bean(range = 0..1)]
    c: f64,
    #[bean(default = true)]
    d: u8,
    #[bean(skip)]
    e: NoDefault,
}

fn main() {}
