//! The server that `./run` has started.

use std::sync::LazyLock;

use bson::oid::ObjectId;
use bson::{Document, doc};
use mongodb::sync::{Client, Collection};

pub(super) fn collection(name: &str) -> Collection<Document> {
    static CLIENT: LazyLock<Client> = LazyLock::new(|| {
        let url = std::env::var("MONGODB_URL").expect("run these tests with tests/mongodb/run");
        Client::with_uri_str(url).unwrap()
    });
    CLIENT.database("beans_tests").collection(name)
}

/// What the server has of `stored` after the update.
pub(super) fn apply(stored: Document, update: &Document) -> Document {
    let (all, id) = (collection("updates"), doc! { "_id": ObjectId::new() });
    all.insert_one(id.clone().into_iter().chain(stored).collect::<Document>())
        .run()
        .unwrap();
    if !update.is_empty() {
        all.update_one(id.clone(), update.clone()).run().unwrap();
    }
    all.find_one(id)
        .projection(doc! { "_id": 0 })
        .run()
        .unwrap()
        .unwrap()
}
