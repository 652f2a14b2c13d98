//! Files that Joda-Beans and Strata wrote.

mod typed;

use std::path::Path;

use beans::{Bean, Value};
use indexmap::IndexMap;

use crate::formats::{Format, JODA};

fn file(name: &str) -> Vec<u8> {
    let folder = std::env::var_os("BEANS_DATA").expect("BEANS_DATA names the folder");
    std::fs::read(Path::new(&folder).join(name)).unwrap()
}

fn samples(name: &str) -> [(Format, Vec<u8>); 3] {
    [
        (Format::Xml, "xml"),
        (Format::Binary, "bin"),
        (Format::JodaJson, "json"),
    ]
    .map(|(format, extension)| (format, file(&format!("joda-beans/{name}.{extension}"))))
}

#[track_caller]
fn assert_written_as<T: beans::Modeled>(format: Format, value: &T, document: &[u8]) {
    let written = format.write_pretty(value).unwrap();
    if format == Format::JodaJson {
        let parse = |json| serde_json::from_slice::<serde_json::Value>(json).unwrap();
        assert_eq!(parse(&written), parse(document));
    } else {
        assert_eq!(
            written.escape_ascii().to_string(),
            document.escape_ascii().to_string()
        );
    }
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn each_sample_is_written_again_as_it_was_and_survives_the_other_formats() {
    for (format, document) in ["address", "optional", "simple"]
        .into_iter()
        .flat_map(samples)
    {
        let value: Value = beans::from_slice(&document).unwrap();
        assert_written_as(format, &value, &document);
        JODA.iter().for_each(|other| other.assert_keeps(&value));
    }
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn each_strata_file_survives_all_three_formats() {
    for name in [
        "fra-portfolio.xml",
        "swap-portfolio.xml",
        "term-deposit-portfolio.xml",
        "holiday-calendar.json",
    ] {
        let document = file(&format!("strata/{name}"));
        let value: Value = beans::from_slice(&document).unwrap();
        JODA.iter().for_each(|format| format.assert_keeps(&value));
        if name.ends_with(".xml") {
            assert_written_as(Format::Xml, &value, &document);
        }
    }
}

#[derive(Bean)]
#[bean(name = "org.joda.beans.sample.Address")]
struct Address {
    number: i32,
    street: String,
    city: String,
    owner: Option<Box<Person>>,
}

#[derive(Bean)]
#[bean(
    name = "org.joda.beans.sample.CompanyAddress",
    rename_all = "camelCase"
)]
struct CompanyAddress {
    number: i32,
    street: String,
    city: String,
    company_name: String,
}

#[derive(Bean)]
enum AnyAddress {
    #[bean(default)]
    Home(Address),
    Company(CompanyAddress),
}

#[derive(Bean)]
#[bean(rename_all = "camelCase")]
struct Person {
    forename: String,
    surname: String,
    number_of_cars: i32,
    address_list: Vec<Option<AnyAddress>>,
    other_address_map: IndexMap<String, Option<AnyAddress>>,
    addresses_list: Vec<Vec<AnyAddress>>,
    main_address: AnyAddress,
    extensions: Value,
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn typed_beans_read_from_any_format_are_written_as_joda_beans_wrote_them() {
    for (format, document) in samples("address") {
        let address: Address = format.read(&document).unwrap();
        assert_written_as(format, &address, &document);
        let value: Value = format.read(&document).unwrap();
        beans::assert_same!(value.to::<Address>().unwrap(), address);
        let from_binary: Address = beans::from_slice(&file("joda-beans/address.bin")).unwrap();
        assert_written_as(format, &from_binary, &document);
    }
}
