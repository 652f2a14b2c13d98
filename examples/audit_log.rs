//! Keeps a log with no secret in it, and undoes an edit after its list has changed.
//!
//! `cargo run --example audit_log`

use beans::{LogEntry, Patch, json, prelude::*};

#[derive(Bean, Clone)]
struct Order {
    #[bean(secret)]
    card: String,
    lines: Vec<Line>,
}

#[derive(Bean, Clone)]
struct Line {
    #[bean(id)]
    item: String,
    quantity: u32,
}

fn line(item: &str, quantity: u32) -> Line {
    let item = item.into();
    Line { item, quantity }
}

/// An order and its history, which could as well be rows in a database.
struct Audited {
    order: Order,
    /// For anyone to read.
    log: Vec<LogEntry>,
    /// Stored patches. They hold secrets as they are, so they are guarded as the order is.
    patches: Vec<String>,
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
        let (entries, patch) = (diff.to_log(), diff.to_patch());
        let stored = json::to_string(&patch)?;
        patch.apply(&mut self.order)?;
        println!("# {title}");
        entries.iter().for_each(|entry| println!("{entry}"));
        println!();
        self.log.extend(entries);
        self.patches.push(stored);
        Ok(())
    }

    /// An undo is an edit too, so the log only grows.
    fn undo(&mut self, number: usize) -> beans::Result<()> {
        let patch: Patch = json::from_str(&self.patches[number])?;
        let title = format!("Undo {}", patch.changes()[0]);
        self.edit(&title, |order| patch.invert().rebase(order)?.apply(order))
    }
}

fn main() -> beans::Result<()> {
    let order = Order {
        card: "4111".into(),
        lines: vec![line("tea", 1), line("jam", 2)],
    };
    let mut audited = Audited {
        order,
        log: Vec::new(),
        patches: Vec::new(),
    };

    audited.edit("More jam", |order| {
        beans::set(order, "lines[item=jam].quantity", 5)
    })?;
    println!("# Its patch\n{}\n", audited.patches[0]);
    audited.edit("A new card", |order| beans::set(order, "card", "5500"))?;
    audited.edit("Bread first", |order| {
        order.lines.insert(0, line("bread", 1));
        Ok(())
    })?;

    // The jam has another index by now.
    audited.undo(0)?;
    if let Err(error) = audited.undo(0) {
        println!("# The same undo again\n{error}\n");
    }

    println!("# The log as it is stored");
    for entry in &audited.log {
        println!("{}", json::to_string(entry)?);
    }
    Ok(())
}
