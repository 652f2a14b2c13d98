//! What holds in every format.

mod cases;
mod detection;
mod evolution;
pub(crate) mod fixtures;
mod generated;
mod long_lists;
mod shapes;

use beans::{Error, Modeled, ReadOptions, Result, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Json,
    JodaJson,
    Xml,
    Binary,
}

pub(crate) const ALL: [Format; 4] = [Format::Json, Format::JodaJson, Format::Xml, Format::Binary];
pub(crate) const JODA: [Format; 3] = [Format::JodaJson, Format::Xml, Format::Binary];

impl Format {
    pub(crate) fn write<T: Modeled>(self, value: &T) -> Result<Vec<u8>> {
        match self {
            Self::Json => beans::json::to_vec(value),
            Self::JodaJson => beans::joda_json::to_vec(value),
            Self::Xml => beans::xml::to_vec(value),
            Self::Binary => beans::binary::to_vec(value),
        }
    }

    pub(crate) fn write_pretty<T: Modeled>(self, value: &T) -> Result<Vec<u8>> {
        match self {
            Self::Json => beans::json::to_string_pretty(value).map(Vec::from),
            Self::JodaJson => beans::joda_json::to_string_pretty(value).map(Vec::from),
            Self::Xml => beans::xml::to_string_pretty(value).map(Vec::from),
            Self::Binary => self.write(value),
        }
    }

    pub(crate) fn read<T: Modeled>(self, bytes: impl AsRef<[u8]>) -> Result<T> {
        self.read_with(bytes.as_ref(), &ReadOptions::new())
    }

    pub(crate) fn read_with<T: Modeled>(self, bytes: &[u8], options: &ReadOptions) -> Result<T> {
        match self {
            Self::Json => beans::json::from_slice_with(bytes, options),
            Self::JodaJson => beans::joda_json::from_slice_with(bytes, options),
            Self::Xml => beans::xml::from_slice_with(bytes, options),
            Self::Binary => beans::binary::from_slice_with(bytes, options),
        }
    }

    /// Writes one type and reads the document as another.
    pub(crate) fn convert<T: Modeled>(self, value: &impl Modeled) -> Result<T> {
        self.read(self.write(value)?)
    }

    /// The error for reading a document as a `T`.
    #[track_caller]
    pub(crate) fn refusal<T: Modeled>(self, bytes: impl AsRef<[u8]>) -> Error {
        match self.read::<T>(bytes) {
            Ok(value) => panic!("{self:?} read {}", beans::display(&value)),
            Err(error) => error,
        }
    }

    /// Asserts that a value comes back: compact and pretty, directly and by way of a `Value` on
    /// either side.
    #[track_caller]
    pub(crate) fn assert_keeps<T: Modeled>(self, value: &T) {
        for document in [self.write(value), self.write_pretty(value)] {
            let document = document.unwrap_or_else(|error| panic!("{self:?}: {error}"));
            self.assert_is(value, self.read(&document), "typed", &document);
            let converted = self.read::<Value>(&document).and_then(|read| read.to());
            self.assert_is(value, converted, "read as a Value", &document);
        }
        let document = self.write(&Value::of(value)).unwrap();
        self.assert_is(value, self.read(&document), "written as a Value", &document);
    }

    #[track_caller]
    fn assert_is<T: Modeled>(self, expected: &T, read: Result<T>, route: &str, document: &[u8]) {
        let found = match read {
            Ok(read) if beans::equal(&read, expected) => return,
            Ok(read) => beans::display(&read).to_string(),
            Err(error) => format!("{error:?}"),
        };
        let (expected, document) = (beans::display(expected), String::from_utf8_lossy(document));
        panic!("{self:?}, {route}\nexpected {expected}\n   found {found}\n      in {document}");
    }
}

#[derive(beans::Bean, Debug, PartialEq)]
pub(crate) struct Holder<T> {
    pub(crate) held: T,
}

/// Asserts that a value comes back as the root, as a property and as an element.
#[track_caller]
pub(crate) fn assert_kept_by<T: Modeled>(formats: &[Format], value: T) {
    formats
        .iter()
        .for_each(|format| format.assert_keeps(&value));
    let holder = Holder { held: value };
    formats
        .iter()
        .for_each(|format| format.assert_keeps(&holder));
    let list = vec![holder.held];
    formats.iter().for_each(|format| format.assert_keeps(&list));
}

#[track_caller]
pub(crate) fn assert_kept<T: Modeled>(value: T) {
    assert_kept_by(&ALL, value);
}
