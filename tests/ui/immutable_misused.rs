use beans::prelude::*;

#[derive(Bean)]
#[bean(immutable, accessors)]
struct Point {
    pub x: i32,
    pub(crate) y: i32,
}

#[derive(Bean)]
#[bean(accessors)]
struct Account {
    #[bean(read_only)]
    number: u32,
}

fn main() {
    Account { number: 1 }.set_number(2);
}
