//! An HTML report of a bean and of a diff. Hostile text is escaped and a secret is masked.
//!
//! `cargo run --example template`

use std::error::Error;

use beans::minijinja::{changes, object};
use beans::prelude::*;
use minijinja::{Environment, context};
use rust_decimal::Decimal;

#[derive(Bean, Clone)]
#[bean(derived(total: Decimal))]
struct Order {
    customer: String,
    #[bean(secret)]
    card: String,
    lines: Vec<Line>,
}

#[derive(Bean, Clone)]
struct Line {
    #[bean(id)]
    item: String,
    count: u32,
    price: Decimal,
}

impl Order {
    fn total(&self) -> Decimal {
        self.lines
            .iter()
            .map(|line| Decimal::from(line.count) * line.price)
            .sum()
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let line = |item: &str, count, pence| Line {
        item: item.into(),
        count,
        price: Decimal::new(pence, 2),
    };
    let before = Order {
        customer: "Ann".into(),
        card: "4111 1111 1111 1111".into(),
        lines: vec![line("nuts & bolts", 2, 150), line("glue", 1, 400)],
    };
    let mut after = before.clone();
    after.customer = "<script>alert(1)</script>".into();
    after.card = "5500 0000 0000 0004".into();
    after.lines[1].count = 3;

    // The name's ending turns escaping on.
    let mut templates = Environment::new();
    templates.add_template("report.html", include_str!("report.html"))?;
    let changes = changes(&beans::diff(&before, &after));
    let report = templates.get_template("report.html")?;
    println!(
        "{}",
        report.render(context! { order => object(after), changes })?
    );
    Ok(())
}
