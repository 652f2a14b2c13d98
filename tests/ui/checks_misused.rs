use beans::prelude::*;

#[derive(Bean)]
struct Misplaced {
    #[bean(range = 1..=80)]
    title: String,
    #[bean(range = ..9, email)]
    tags: Vec<String>,
    #[bean(length = 1.., unique, each(not_blank))]
    count: u8,
    #[bean(each(length = 2))]
    scores: Vec<Option<u8>>,
}

#[derive(Bean)]
struct Malformed {
    #[bean(pattern = "[a-")]
    open: String,
    #[bean(pattern = "a{1000}{1000}")]
    huge: String,
    #[bean(each())]
    empty: Vec<u8>,
    #[bean(each(secret))]
    other: Vec<u8>,
    #[bean(email, email)]
    twice: String,
    #[bean(opaque, each(validate = |_| Ok::<(), String>(())))]
    foreign: Vec<u8>,
}

fn main() {}
