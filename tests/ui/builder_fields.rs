use beans::prelude::*;

#[derive(Bean)]
struct Handle;

#[derive(Bean)]
#[bean(immutable)]
struct Address {
    street: String,
    city: String,
    unit: Option<String>,
    #[bean(default)]
    handles: Vec<Handle>,
}

fn missing() -> Address {
    Address::builder().street("High St").build()
}

fn all_missing() -> Address {
    Address::builder().build()
}

fn repeated() -> Address {
    Address::builder().street("High St").city("Leeds").street("Low St").build()
}

fn repeated_as_option() -> Address {
    Address::builder().street("High St").city("Leeds").unit("1").maybe_unit(None).build()
}

fn not_clone(address: &Address) -> Address {
    address.to_builder().build()
}

fn main() {}
