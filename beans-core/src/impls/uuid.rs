//! `Uuid`, hyphenated.

super::parsed::ordered!("{}": uuid::Uuid);
