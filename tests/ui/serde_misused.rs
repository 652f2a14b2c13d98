use beans::Bean;

#[derive(Bean)]
#[bean(serde)]
#[serde(remote = "std::time::Duration")]
struct Remote {
    #[serde(getter = "std::time::Duration::as_secs")]
    secs: u64,
    #[serde(borrow)]
    name: std::borrow::Cow<'static, str>,
}

#[derive(Bean)]
#[bean(serde)]
#[cfg_attr(all(), serde(field_identifier))]
enum Key {
    #[serde(flatten)]
    Name,
}

#[derive(Bean)]
#[bean(serde, rename_all = "camelCase", ignore_unknown)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Contradicting {
    #[bean(rename = "a")]
    #[serde(rename = "b")]
    name: String,
    #[bean(skip)]
    #[serde(alias = "years")]
    age: u8,
}

fn main() {}
