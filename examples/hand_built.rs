//! Models for types that have no derive.
//!
//! `cargo run --example hand_built`

use beans::{Model, ModelOf, Value};
use shipping::{Parcel, Postal};

/// Stands for a crate that you do not own.
mod shipping {
    pub(crate) struct Postal {
        pub(crate) street: String,
        pub(crate) country: String,
    }

    pub(crate) struct Parcel {
        to: Postal,
        grams: u32,
        pub(crate) pickup_code: u32,
    }

    impl Parcel {
        pub(crate) fn new(to: Postal, grams: u32, pickup_code: u32) -> Self {
            Self {
                to,
                grams,
                pickup_code,
            }
        }

        pub(crate) fn to(&self) -> &Postal {
            &self.to
        }

        pub(crate) fn grams(&self) -> u32 {
            self.grams
        }

        pub(crate) fn set_grams(&mut self, grams: u32) {
            self.grams = grams;
        }
    }
}

fn parcel_model() -> ModelOf<Parcel> {
    let caseless = Model::value_by(|a: &String, b| a.to_lowercase().cmp(&b.to_lowercase()));
    let postal = Model::bean::<Postal>("Postal")
        .property("street", |postal| &postal.street)
        .property_with("country", |postal| &postal.country, caseless)
        .constructor(|given| {
            Ok(Postal {
                street: given.take("street")?,
                country: given.take("country")?,
            })
        })
        .build();
    Model::bean::<Parcel>("Parcel")
        .property_with("to", Parcel::to, postal)
        .computed("grams", Parcel::grams)
        .setter(Parcel::set_grams)
        .property("code", |parcel| &parcel.pickup_code)
        .secret()
        .constructor(|given| {
            Ok(Parcel::new(
                given.take("to")?,
                given.take("grams")?,
                given.take("code")?,
            ))
        })
        .validate(|parcel| match parcel.grams() {
            ..=30_000 => Ok(()),
            _ => Err("a parcel weighs 30 kg at most"),
        })
        .build()
}

fn main() -> beans::Result<()> {
    let model = parcel_model();
    let to = Postal {
        street: "7 High St".into(),
        country: "UK".into(),
    };
    let mut parcel = Parcel::new(to, 800, 4711);
    println!("{}", model.display(&parcel));

    let mut value = Value::of(&model.view(&parcel));
    beans::set(&mut value, "to.country", "uk")?;
    let twin = model.read(&value)?;
    println!(
        "equal to its twin in {}: {}",
        twin.to().country,
        model.equal(&parcel, &twin)
    );

    model.set_str(&mut parcel, "grams", "1200")?;
    if let Err(error) = model.set(&mut parcel, "grams", 50_000) {
        println!("refused: {error}");
    }
    Ok(())
}
