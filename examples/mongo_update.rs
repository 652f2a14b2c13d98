//! The two arguments of MongoDB's `update_one`: a filter from typed queries and an update from a diff.
//!
//! `cargo run --example mongo_update`

use std::collections::BTreeMap;

use beans::bson::{field, to_bson, to_document, update};
use beans::prelude::*;
use bson::doc;

#[derive(Bean, Clone)]
#[bean(rename_all = "camelCase")]
struct Customer {
    #[bean(rename = "_id")]
    id: i64,
    last_seen: jiff::Timestamp,
    nickname: Option<String>,
    addresses: Vec<Address>,
    visits_by_site: BTreeMap<String, i32>,
}

#[derive(Bean, Clone)]
struct Address {
    street: String,
    city: String,
}

fn main() -> beans::Result<()> {
    let stored = doc! {
        "_id": 7_i64,
        "lastSeen": bson::DateTime::from_millis(1_767_225_600_000),
        "nickname": "Annie",
        "addresses": [{ "street": "High St", "city": "Leeds" }],
        "visitsBySite": { "shop": 3 },
    };
    let before: Customer = beans::bson::from_document(&stored)?;
    println!("stored: {}", to_document(&before)?);

    // With `lastSeen` in the filter, the update misses if someone else has saved in between.
    let customer = Customer::meta();
    let filter = doc! {
        field(customer.id())?: before.id,
        field(customer.last_seen())?: to_bson(&before.last_seen)?,
        field(customer.addresses().each().city())?: { "$in": ["Leeds", "York"] },
    };
    println!("filter: {filter}");

    let mut after = before.clone();
    beans::set_str(&mut after, "lastSeen", "2026-02-03T09:30:00Z")?;
    after.nickname = None;
    after.addresses[0].street = "Mill Lane".into();
    // A key with a dot cannot be part of a field name, so its map is set whole.
    after.visits_by_site.insert("example.com".into(), 1);
    println!("update: {}", update(&beans::diff(&before, &after))?);
    Ok(())
}
