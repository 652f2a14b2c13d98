use beans::Bean;

#[derive(Bean)]
#[bean(tag = "type")]
enum Tagged {
    Pair(u8, u8),
    Named {
        r#type: u8,
    },
    #[bean(other)]
    Rest(String),
}

#[derive(Bean)]
#[bean(content = "c", version_field = "v")]
enum NoTag {
    Unit,
}

#[derive(Bean)]
#[bean(untagged)]
struct Flat {
    #[bean(flatten)]
    tags: Vec<String>,
}

#[derive(Bean)]
#[bean(opaque)]
#[derive(serde::Serialize, serde::Deserialize)]
struct Opaque {
    #[bean(range = 1..)]
    count: u8,
}

#[derive(Bean)]
struct Owned {
    #[bean(flatten, server_owned)]
    rest: std::collections::BTreeMap<String, u8>,
}

fn main() {}
