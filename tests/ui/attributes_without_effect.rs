use beans::prelude::*;

#[derive(Bean)]
#[bean(builder, default, transparent)]
enum Side {
    #[bean(default)]
    Buy,
    #[bean(default)]
    Sell,
}

#[derive(Bean)]
#[bean(transparent, version = 2)]
struct Pair(u8, u8);

#[derive(Bean)]
#[bean(name = "", migrate = |_, _| Ok::<(), u8>(()))]
struct Record<T> {
    #[bean(skip, secret)]
    cache: u8,
    #[bean(not_empty, not_blank)]
    count: Option<u8>,
    #[bean(not_blank)]
    names: Vec<String>,
    #[bean(model = todo!())]
    value: T,
}

#[derive(Bean)]
#[bean(version = 0)]
struct Unborn;

fn main() {}
