use beans::prelude::*;

struct Foreign;

#[derive(Bean)]
#[bean(imutable, builder, rename = "P", secret)]
struct Person {
    #[bean(skp)]
    cache: Option<Foreign>,
    #[bean(flatten, immutable, name = "n")]
    name: String,
}

#[derive(Bean)]
enum Side {
    #[bean(skip)]
    Buy,
}

#[derive(Bean)]
#[bean(deny_unknown_fields, try_from = "String", rename_all_fields = "camelCase")]
struct FromOtherCrates {
    #[bean(skip_serializing_if = "Option::is_none", with = "hex", min = 1)]
    note: Option<String>,
}

// What was understood is still generated, so its uses add no errors.
fn main() {
    let _ = Person::meta().name().get(&Person::builder().name("Ann").build());
}
