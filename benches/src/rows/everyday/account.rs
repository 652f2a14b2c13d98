//! One small value, declared once for beans and once for the crates that it replaces.

/// With beans alone.
pub(super) mod ours {
    use std::collections::BTreeMap;

    use beans::Bean;

    #[derive(Bean, Clone)]
    #[bean(implement(PartialEq, Eq, Ord, Hash, Serialize, Deserialize))]
    pub(in super::super) struct Account {
        pub id: u64,
        #[bean(length = 1..=80)]
        pub name: String,
        pub email: String,
        #[bean(range = 18..=120)]
        pub age: u8,
        pub balance: i64,
        pub active: bool,
        pub nickname: Option<String>,
        pub address: Address,
        #[bean(length = ..=50)]
        pub basket: Vec<Item>,
        pub labels: BTreeMap<String, String>,
    }

    #[derive(Bean, Clone)]
    pub(in super::super) struct Address {
        pub street: String,
        #[bean(not_empty)]
        pub city: String,
        pub postcode: String,
    }

    #[derive(Bean, Clone)]
    pub(in super::super) struct Item {
        #[bean(not_empty)]
        pub product: String,
        #[bean(range = 1..=99)]
        pub quantity: u32,
    }
}

/// With std's derives, serde's and garde's.
pub(super) mod theirs {
    use std::collections::BTreeMap;

    use garde::Validate;
    use serde::{Deserialize, Serialize};

    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, Validate)]
    #[garde(allow_unvalidated)]
    pub(in super::super) struct Account {
        pub id: u64,
        #[garde(length(chars, min = 1, max = 80))]
        pub name: String,
        pub email: String,
        #[garde(range(min = 18, max = 120))]
        pub age: u8,
        pub balance: i64,
        pub active: bool,
        pub nickname: Option<String>,
        #[garde(dive)]
        pub address: Address,
        #[garde(length(max = 50), dive)]
        pub basket: Vec<Item>,
        pub labels: BTreeMap<String, String>,
    }

    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, Validate)]
    #[garde(allow_unvalidated)]
    pub(in super::super) struct Address {
        pub street: String,
        #[garde(length(min = 1))]
        pub city: String,
        pub postcode: String,
    }

    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, Validate)]
    pub(in super::super) struct Item {
        #[garde(length(min = 1))]
        pub product: String,
        #[garde(range(min = 1, max = 99))]
        pub quantity: u32,
    }
}

pub(super) const JSON: &str = concat!(
    r#"{"id":48213,"name":"Marketing, second floor","email":"marketing@example.org","age":41,"#,
    r#""balance":-125050,"active":true,"nickname":"promo","#,
    r#""address":{"street":"14 Canal Street","city":"Leeds","postcode":"LS1 4AB"},"#,
    r#""basket":[{"product":"green tea","quantity":2},{"product":"oat biscuits","quantity":12},"#,
    r#"{"product":"paper cups","quantity":1}],"labels":{"plan":"monthly","region":"north"}}"#,
);
