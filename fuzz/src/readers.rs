//! The input is a byte that picks the format and the options, and then a document.

use beans::{ReadOptions, Value};

use crate::laws::{Subject, assert_comes_back, assert_valid};
use crate::{Format, Shop};

/// The bit of the first byte that makes the reader pass over unknown properties.
const IGNORE_UNKNOWN: u8 = 0x80;

/// Reads the document as a `Value` and as a typed bean.
pub fn run(formats: &[Format], input: &[u8]) {
    let Some((&first, document)) = input.split_first() else {
        return;
    };
    let format = formats[usize::from(first & !IGNORE_UNKNOWN) % formats.len()];
    let options = match first & IGNORE_UNKNOWN {
        0 => ReadOptions::new(),
        _ => ReadOptions::new().ignore_unknown(),
    };
    if let Some(value) = read::<Value>(format, document, &options) {
        value.to::<Shop>().iter().for_each(assert_valid);
    }
    // What a `Value` holds is only sure to come back through the format that it came from.
    let shop = read::<Shop>(format, document, &options).filter(Shop::is_all_typed);
    if let Some(shop) = shop {
        // serde_json writes a NaN or `Some(None)` as null, and the bridge has no say in that.
        let exact = formats.iter().filter(|other| **other != Format::Serde);
        exact.for_each(|other| assert_comes_back(*other, &shop));
    }
    beans::from_slice::<Shop>(document)
        .iter()
        .for_each(assert_valid);
}

fn read<T: Subject>(format: Format, document: &[u8], options: &ReadOptions) -> Option<T> {
    let read = format.read::<T>(document, options)?;
    let value = read
        .map_err(|error| assert!(!error.to_string().is_empty()))
        .ok()?;
    assert_valid(&value);
    if format != Format::Serde || Format::Json.write(&value).is_ok() {
        assert_comes_back(format, &value);
    }
    Some(value)
}
