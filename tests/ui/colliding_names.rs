use beans::prelude::*;

#[derive(Bean)]
#[bean(rename_all = "camelCase", derived(age: u8))]
struct Person {
    first_name: String,
    #[bean(rename = "firstName")]
    given: String,
    #[bean(alias = "age", alias = "born")]
    born: u8,
}

impl Person {
    fn age(&self) -> u8 {
        0
    }
}

#[derive(Bean)]
#[bean(rename_all = "lowercase")]
enum Scheme {
    Http,
    HTTP,
}

fn main() {}
