//! What a MongoDB server makes of documents, filters and updates. `./run` starts one for these tests.

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/mongodb.md")]
mod manual {}

#[cfg(test)]
mod bson_store;
#[cfg(test)]
#[path = "../src/integrations/bson_updates.rs"]
mod bson_updates;
#[cfg(test)]
mod documents;
#[cfg(test)]
#[path = "../src/integrations/samples.rs"]
#[expect(dead_code, reason = "some are for other integrations")]
mod samples;
