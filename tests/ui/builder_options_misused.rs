use beans::prelude::*;

#[derive(Bean)]
struct NoBuilder {
    #[bean(into, adder = tag, maybe, default)]
    tags: Vec<String>,
}

#[derive(Bean)]
#[bean(immutable, new)]
struct Clashes {
    new: bool,
    #[bean(adder = tags)]
    tags: Vec<String>,
    #[bean(adder = note, maybe)]
    notes: Option<Vec<String>>,
    #[bean(maybe, adder = "digit")]
    port: u16,
}

#[derive(Bean)]
#[bean(builder)]
struct Server {
    #[bean(default, maybe)]
    port: u16,
}

fn main() {
    let _ = Server::builder().port(1).maybe_port(None);
}
