//! The public functions that every format has, so that all have the same ones.

use beans_core::__private::formats::Slot;

use crate::{Model, Modeled, ReadOptions, Result};

/// An empty slot, and the model of what goes in it.
pub(crate) type Place<'a> = (&'a mut dyn Slot, &'static Model);

/// Makes a `T` by `read`, which fills the place or fails.
#[inline]
pub(crate) fn read_as<T: Modeled, I>(
    read: fn(I, Place<'_>, &ReadOptions) -> Result<()>,
    input: I,
    options: &ReadOptions,
) -> Result<T> {
    let mut slot = None;
    read(input, (&mut slot, T::model()), options)?;
    match slot {
        Some(made) => Ok(made),
        None => unreachable!("the gate refuses an empty slot"),
    }
}

/// Defines a format's writers and readers in the module that calls it.
///
/// ```text
/// entry_points! {
///     text "plain JSON" in "json",
///     write: fn(View<'_>, &mut Output<'_>, pretty: bool) -> Result<()>,
///     decode: fn(&[u8]) -> Result<Cow<'_, str>>,
///     read: fn(&str, Target<'_>, &ReadOptions) -> Result<()>,
/// }
/// entry_points! {
///     binary "Joda binary" in "binary",
///     write: fn(View<'_>, &mut Output<'_>) -> Result<()>,
///     read: fn(&[u8], Target<'_>, &ReadOptions) -> Result<()>,
/// }
/// ```
///
/// `read` gets input within the size limit and with no byte-order mark, and gives byte offsets in
/// its errors. Lines and columns are added here.
///
/// A public function is compiled again for each type, so it only calls one that is not generic.
/// Attributes in front of `text` are put on those.
macro_rules! entry_points {
    ($(#[$inner:meta])* text $format:literal in $module:literal, write: $write:path, decode: $decode:path, read: $read:path $(,)?) => {
        #[doc = concat!("Writes a `&T` or a [`Ref`](crate::Ref) as compact ", $format, ".")]
        ///
        /// # Errors
        ///
        /// `Conversion`, with its path, for a value that the format cannot hold, and `Limit` for
        /// nesting that no reader would accept.
        ///
        /// ```
        #[doc = concat!(" let text = beans::", $module, "::to_string(&vec![7, 9])?;")]
        /// assert!(text.contains('7'));
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn to_string<'a>(
            value: impl Into<$crate::Ref<'a>>,
        ) -> $crate::Result<::alloc::string::String> {
            write_text(value.into(), false)
        }

        /// As [`to_string`], on indented lines.
        ///
        /// # Errors
        ///
        /// Those of [`to_string`].
        ///
        /// ```
        #[doc = concat!(" let text = beans::", $module, "::to_string_pretty(&vec![7, 9])?;")]
        /// assert!(text.lines().count() > 3);
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn to_string_pretty<'a>(
            value: impl Into<$crate::Ref<'a>>,
        ) -> $crate::Result<::alloc::string::String> {
            write_text(value.into(), true)
        }

        $(#[$inner])*
        fn write_text(value: $crate::Ref<'_>, pretty: bool) -> $crate::Result<::alloc::string::String> {
            $crate::io::output::Output::collect_text(|out| $write(value.view(), out, pretty))
        }

        #[doc = concat!("Reads a `T` from ", $format, ", through its defaults and checks.")]
        ///
        /// # Errors
        ///
        /// Those of [`from_slice`].
        ///
        /// ```
        #[doc = concat!(" let text = beans::", $module, "::to_string(&vec![7, 9])?;")]
        #[doc = concat!(" let numbers: Vec<u8> = beans::", $module, "::from_str(&text)?;")]
        /// assert_eq!(numbers, [7, 9]);
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn from_str<T: $crate::Modeled>(text: &str) -> $crate::Result<T> {
            from_str_with(text, &$crate::ReadOptions::new())
        }

        /// As [`from_str`], with other options.
        ///
        /// # Errors
        ///
        /// Those of [`from_slice`].
        ///
        /// ```
        #[doc = concat!(" let text = beans::", $module, "::to_string(&vec![7, 9])?;")]
        /// let options = beans::ReadOptions::new().max_bytes(4);
        #[doc = concat!(" let read = beans::", $module, "::from_str_with::<Vec<u8>>(&text, &options);")]
        /// assert_eq!(read.unwrap_err().kind(), beans::ErrorKind::Limit);
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn from_str_with<T: $crate::Modeled>(
            text: &str,
            options: &$crate::ReadOptions,
        ) -> $crate::Result<T> {
            $(#[$inner])*
            fn read_str(
                text: &str,
                place: $crate::io::entry_points::Place<'_>,
                options: &$crate::ReadOptions,
            ) -> $crate::Result<()> {
                options.check_size(text.len())?;
                read_text(text, place, options)
            }
            $crate::io::entry_points::read_as(read_str, text, options)
        }

        $(#[$inner])*
        fn read_bytes(
            bytes: &[u8],
            place: $crate::io::entry_points::Place<'_>,
            options: &$crate::ReadOptions,
        ) -> $crate::Result<()> {
            options.check_size(bytes.len())?;
            read_text(&$decode(bytes)?, place, options)
        }

        $(#[$inner])*
        fn read_text(
            text: &str,
            (slot, model): $crate::io::entry_points::Place<'_>,
            options: &$crate::ReadOptions,
        ) -> $crate::Result<()> {
            let text = $crate::io::input::without_mark(text);
            let made = options.gate().make_in(slot, model, |target| $read(text, target, options));
            made.map_err(|error| error.in_text(text.as_bytes()))
        }

        entry_points!(@bytes $(#[$inner])* $format in $module, |view, out| $write(view, out, false));
    };
    (binary $format:literal in $module:literal, write: $write:path, read: $read:path $(,)?) => {
        fn read_bytes(
            bytes: &[u8],
            (slot, model): $crate::io::entry_points::Place<'_>,
            options: &$crate::ReadOptions,
        ) -> $crate::Result<()> {
            options.check_size(bytes.len())?;
            options.gate().make_in(slot, model, |target| $read(bytes, target, options))
        }

        entry_points!(@bytes $format in $module, |view, out| $write(view, out));
    };
    (@bytes $(#[$inner:meta])* $format:literal in $module:literal, |$view:ident, $out:ident| $write:expr) => {
        #[doc = concat!("Writes a `&T` or a [`Ref`](crate::Ref) as the bytes of ", $format, ".")]
        ///
        /// # Errors
        ///
        /// `Conversion`, with its path, for a value that the format cannot hold, and `Limit` for
        /// nesting that no reader would accept.
        ///
        /// ```
        #[doc = concat!(" let bytes = beans::", $module, "::to_vec(&vec![7, 9])?;")]
        /// assert_eq!(beans::from_slice::<Vec<i32>>(&bytes)?, [7, 9]);
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn to_vec<'a>(
            value: impl Into<$crate::Ref<'a>>,
        ) -> $crate::Result<::alloc::vec::Vec<u8>> {
            $(#[$inner])*
            fn write_all(value: $crate::Ref<'_>) -> $crate::Result<::alloc::vec::Vec<u8>> {
                let $view = value.view();
                $crate::io::output::Output::collect(|$out| $write)
            }
            write_all(value.into())
        }

        /// Streams what [`to_vec`] gives to `writer`, which needs no buffer, and flushes it.
        ///
        /// # Errors
        ///
        /// Those of [`to_vec`], and `Io`. The start of the document may have been written by then.
        ///
        /// ```
        /// let mut file = Vec::new();
        #[doc = concat!(" beans::", $module, "::to_writer(&mut file, &vec![7, 9])?;")]
        /// assert_eq!(beans::from_slice::<Vec<i32>>(&file)?, [7, 9]);
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn to_writer<'a>(
            mut writer: impl ::std::io::Write,
            value: impl Into<$crate::Ref<'a>>,
        ) -> $crate::Result<()> {
            $(#[$inner])*
            fn stream(to: &mut dyn ::std::io::Write, value: $crate::Ref<'_>) -> $crate::Result<()> {
                let $view = value.view();
                $crate::io::output::Output::stream(to, |$out| $write)
            }
            stream(&mut writer, value.into())
        }

        #[doc = concat!("Reads a `T` from the bytes of ", $format, ", through its defaults and checks.")]
        /// Any document can be read as a [`Value`](crate::Value).
        ///
        /// # Errors
        ///
        /// Each has its path and its place in the document: `Syntax` for a malformed document;
        /// `UnknownProperty`, `TypeMismatch` or `Conversion` for one that does not fit `T`;
        /// `Invalid` with every missing property and failed check; and `Limit` past the limits of
        /// [`ReadOptions`](crate::ReadOptions).
        ///
        /// ```
        #[doc = concat!(" let bytes = beans::", $module, "::to_vec(&vec![7, 900])?;")]
        #[doc = concat!(" let error = beans::", $module, "::from_slice::<Vec<u8>>(&bytes).unwrap_err();")]
        /// assert_eq!(error.path().to_string(), "[1]");
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn from_slice<T: $crate::Modeled>(bytes: &[u8]) -> $crate::Result<T> {
            from_slice_with(bytes, &$crate::ReadOptions::new())
        }

        /// As [`from_slice`], with other options.
        ///
        /// # Errors
        ///
        /// Those of [`from_slice`].
        ///
        /// ```
        #[doc = concat!(" let bytes = beans::", $module, "::to_vec(&vec![vec![7]])?;")]
        /// let options = beans::ReadOptions::new().max_depth(1);
        #[doc = concat!(" let read = beans::", $module, "::from_slice_with::<beans::Value>(&bytes, &options);")]
        /// assert_eq!(read.unwrap_err().kind(), beans::ErrorKind::Limit);
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn from_slice_with<T: $crate::Modeled>(
            bytes: &[u8],
            options: &$crate::ReadOptions,
        ) -> $crate::Result<T> {
            $crate::io::entry_points::read_as(read_bytes, bytes, options)
        }

        /// Reads `reader`, which needs no buffer, to its end, and then does as [`from_slice`].
        ///
        /// # Errors
        ///
        /// Those of [`from_slice`], and `Io`.
        ///
        /// ```
        #[doc = concat!(" let file = std::io::Cursor::new(beans::", $module, "::to_vec(&vec![7, 9])?);")]
        #[doc = concat!(" let numbers: Vec<u8> = beans::", $module, "::from_reader(file)?;")]
        /// assert_eq!(numbers, [7, 9]);
        /// # Ok::<(), beans::Error>(())
        /// ```
        pub fn from_reader<T: $crate::Modeled>(reader: impl ::std::io::Read) -> $crate::Result<T> {
            from_reader_with(reader, &$crate::ReadOptions::new())
        }

        /// As [`from_reader`], with other options.
        ///
        /// # Errors
        ///
        /// Those of [`from_reader`].
        ///
        /// ```
        /// let (endless, options) = (std::io::repeat(b' '), beans::ReadOptions::new().max_bytes(64));
        #[doc = concat!(" let read = beans::", $module, "::from_reader_with::<beans::Value>(endless, &options);")]
        /// assert_eq!(read.unwrap_err().kind(), beans::ErrorKind::Limit);
        /// ```
        pub fn from_reader_with<T: $crate::Modeled>(
            mut reader: impl ::std::io::Read,
            options: &$crate::ReadOptions,
        ) -> $crate::Result<T> {
            from_slice_with(&$crate::io::input::read_all(&mut reader, options)?, options)
        }
    };
}

pub(crate) use entry_points;
