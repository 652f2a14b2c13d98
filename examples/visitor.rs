//! A new operation for every modeled type, written as a visitor.
//!
//! `cargo run --example visitor`

use beans::{Bean, BeanRef, ModelVisitor, Parts, Ref, visit};

/// Prints a value as environment variables. The field is the name so far.
struct PrintEnv(String);

impl PrintEnv {
    fn enter(&self, name: impl ToString, part: Ref<'_>) {
        visit(
            part,
            &mut Self(format!("{}_{}", self.0, name.to_string().to_uppercase())),
        );
    }
}

impl<'a> ModelVisitor<'a> for PrintEnv {
    type Output = ();

    fn visit_none(&mut self) {}

    fn visit_value(&mut self, value: Ref<'a>) {
        println!("{}={value:?}", self.0);
    }

    fn visit_list(&mut self, elements: Parts<'a, Ref<'a>>) {
        for (index, element) in elements.enumerate() {
            self.enter(index, element);
        }
    }

    fn visit_map(&mut self, entries: Parts<'a, (Ref<'a>, Ref<'a>)>) {
        for (key, value) in entries {
            self.enter(key, value);
        }
    }

    fn visit_bean(&mut self, bean: BeanRef<'a>) {
        for property in bean.properties().filter(|property| !property.is_secret()) {
            self.enter(property.name(), property.value());
        }
    }
}

#[derive(Bean)]
struct Database {
    hosts: Vec<String>,
    port: u16,
    schema: Option<String>,
    #[bean(secret)]
    password: String,
}

fn main() {
    let database = Database {
        hosts: vec!["north".into(), "south".into()],
        port: 5432,
        schema: None,
        password: "hunter2".into(),
    };
    visit(&database, &mut PrintEnv("DB".into()));
}
