use beans::prelude::*;

#[derive(Bean)]
#[bean(schema(function = "check"), on(String, into), build_fn(skip), derive(Clone))]
struct Signup {
    #[bean(write_only, length(min = 8, max = 64), must_match(other = "again"))]
    password: String,
    #[bean(range(min = 18), required)]
    age: u8,
    #[bean(regex(path = *NAME), custom(is_free), max_length = 9, emial)]
    name: String,
    #[bean(dive, inner(ascii), each = "tag", setter(into), builder(default))]
    tags: Vec<String>,
    #[bean(not_null)]
    note: String,
}

fn main() {}
