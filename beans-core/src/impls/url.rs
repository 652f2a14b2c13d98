//! `Url`.

super::parsed::ordered!("{}": url::Url);
