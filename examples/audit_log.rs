//! Keeps edits as stored patches, undoes one, refuses a client's JSON Patch, and merges two edits.

use beans::{Patch, json, prelude::*};

#[derive(Bean, Clone)]
struct Order {
    #[bean(not_blank)]
    customer: String,
    #[bean(secret)]
    card: String,
    lines: Vec<Line>,
}

#[derive(Bean, Clone)]
struct Line {
    #[bean(id)]
    item: String,
    #[bean(range = 1..=99)]
    quantity: u32,
}

fn line(item: &str, quantity: u32) -> Line {
    let item = item.into();
    Line { item, quantity }
}

/// An order and its history, which could as well be rows in a database.
struct Audited {
    order: Order,
    log: Vec<String>,
}

impl Audited {
    fn edit(
        &mut self,
        title: &str,
        change: impl FnOnce(&mut Order) -> beans::Result<()>,
    ) -> beans::Result<()> {
        let mut edited = self.order.clone();
        change(&mut edited)?;
        let diff = beans::diff(&self.order, &edited);
        println!("# {title}\n{diff}\n");
        let patch = diff.to_patch();
        let stored = json::to_string(&patch)?;
        patch.apply(&mut self.order)?;
        self.log.push(stored);
        Ok(())
    }

    /// An undo is an edit too, so the log only grows.
    fn undo(&mut self, entry: usize) -> beans::Result<()> {
        let patch: Patch = json::from_str(&self.log[entry])?;
        self.edit("Undo", |order| patch.invert().apply(order))
    }
}

fn main() -> beans::Result<()> {
    let order = Order {
        customer: "Ann".into(),
        card: "4111".into(),
        lines: vec![line("tea", 1), line("jam", 2)],
    };
    let mut audited = Audited {
        order,
        log: Vec::new(),
    };

    audited.edit("More jam", |order| {
        beans::set(order, "lines[item=jam].quantity", 5)
    })?;
    println!("# As it is stored\n{}\n", audited.log[0]);
    audited.edit("A new card", |order| beans::set(order, "card", "5500"))?;
    audited.undo(0)?;
    if let Err(error) = audited.undo(0) {
        println!("# The same undo again\n{error}\n");
    }

    let request = r#"[{"op": "replace", "path": "/lines/0/quantity", "value": 0}]"#;
    if let Err(error) = audited.edit("A client", |order| json::apply_patch(order, request)) {
        println!("# A client's JSON Patch is refused\n{error}\n");
    }

    let (mut ours, mut theirs) = (audited.order.clone(), audited.order.clone());
    ours.lines.insert(0, line("bread", 1));
    theirs.lines[0].quantity = 3;
    audited.edit("Two edits at once, merged", |order| {
        *order = beans::merge(order, &ours, &theirs)?;
        Ok(())
    })?;
    println!("{} entries in the log", audited.log.len());
    Ok(())
}
