use beans::prelude::*;

#[derive(Bean)]
#[bean(as_string, immutable, implement(Display))]
struct Code(#[bean(not_blank)] String);

impl std::str::FromStr for Code {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(text.into()))
    }
}

fn main() {}
