use beans::prelude::*;

struct Foreign;

#[derive(Bean)]
#[bean(immutable)]
struct Direct {
    plain: Foreign,
}

#[derive(Bean)]
enum Nested {
    Many { list: Vec<Foreign> },
}

#[derive(Bean)]
struct Shared {
    #[bean(not_empty)]
    cell: std::cell::RefCell<String>,
}

fn main() {}
