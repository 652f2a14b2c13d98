//! Configuration in layers.
//!
//! Each layer is parsed into `Node`s, which know their origins. `merge` lays one over another with
//! the model in hand, and `read` gives the result to the reader of beans.

mod explain;
mod faults;
mod layer;
mod layout;
mod members;
mod merge;
mod migrate;
mod names;
mod node;
mod overrides;
mod parse;
mod preset;
mod read;
mod sections;
mod spelling;
mod suggest;
mod text;
mod words;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use std::ffi::OsStr;
use std::path::Path;

use beans_core::__private::formats::{Gate, View};

use self::layer::Layer;
use self::merge::Merger;
use self::node::Node;
use self::parse::Syntax;
use crate::{Modeled, Result, Value};

/// Loads a `T` from its defaults, files, variables and arguments. Later layers win.
///
/// Beans and maps are merged, a list is replaced whole unless an index is named, and another variant
/// replaces the old one. Only the result has to pass the checks. Nothing is read before
/// [`build`](Self::build), so calling that again reloads.
///
/// Needs the feature `config`.
///
/// ```
/// use beans::{Layers, prelude::*};
///
/// #[derive(Bean, Debug)]
/// struct Config {
///     #[bean(range = 1024..)]
///     port: u16,
///     #[bean(default)]
///     verbose: bool,
/// }
///
/// let layers = Layers::<Config>::new()
///     .toml("built in", "port = 8080")
///     .optional_file("app.toml")
///     .vars("APP_", [("APP_VERBOSE", "yes")]);
/// assert!(layers.build()?.verbose);
///
/// let error = layers.vars("APP_", [("APP_PORT", "80")]).build().unwrap_err();
/// assert_eq!(error.to_string(), "port: must be at least 1024, found 80 (from APP_PORT)");
/// # Ok::<(), beans::Error>(())
/// ```
#[must_use = "nothing is read before `build`"]
pub struct Layers<T> {
    layers: Vec<Layer>,
    ignores_unknown: bool,
    made: PhantomData<fn() -> T>,
}

impl<T: Modeled> Layers<T> {
    /// Only the lowest layer, which is the type's defaults.
    pub const fn new() -> Self {
        Self {
            layers: Vec::new(),
            ignores_unknown: false,
            made: PhantomData,
        }
    }

    /// Adds a file, which is TOML or JSON by its extension. It is migrated from its own version.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::File {
            path: path.as_ref().into(),
            is_optional: false,
        })
    }

    /// As [`file`](Self::file), and the file may be missing. One that is there must be readable.
    ///
    /// ```
    /// # #[derive(beans::Bean, Debug)]
    /// # struct Config { port: u16 }
    /// let layers = beans::Layers::<Config>::new().toml("built in", "port = 8080");
    /// assert_eq!(layers.clone().optional_file("missing.toml").build()?.port, 8080);
    /// assert!(layers.file("missing.toml").build().is_err());
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::File {
            path: path.as_ref().into(),
            is_optional: true,
        })
    }

    /// Adds TOML text, which origins call `name`.
    pub fn toml(self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.with(Layer::Document(name.into(), Syntax::Toml, text.into()))
    }

    /// Adds JSON text, which origins call `name`.
    ///
    /// ```
    /// # #[derive(beans::Bean, Debug)]
    /// # struct Config { port: u16 }
    /// let layers = beans::Layers::<Config>::new().json("remote", r#"{"port": "high"}"#);
    /// let error = layers.build().unwrap_err();
    /// assert_eq!(error.violations()[0].origin(), Some("remote:1"));
    /// ```
    pub fn json(self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.with(Layer::Document(name.into(), Syntax::Json, text.into()))
    }

    /// Adds a document that another format has read. Its text is parsed where the type needs that,
    /// as by [`Value::to`].
    ///
    /// ```
    /// # #[derive(beans::Bean, Debug)]
    /// # struct Config { port: u16 }
    /// let document: beans::Value = beans::json::from_str(r#"{"port": 8080}"#)?;
    /// assert_eq!(beans::Layers::<Config>::new().value("remote", document).build()?.port, 8080);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn value(self, name: impl Into<String>, value: Value) -> Self {
        self.with(Layer::Value(name.into(), value))
    }

    /// Adds the environment variables whose names start with `prefix`.
    ///
    /// The rest of a name is looked up among the type's settings, so `APP_DB_POOL_SIZE` finds
    /// `db.pool_size` or `db.poolSize`. `__` always separates. The text is parsed as by
    /// [`set`](Self::set).
    pub fn env(self, prefix: impl Into<String>) -> Self {
        self.with(Layer::Variables(prefix.into(), None))
    }

    /// As [`env`](Self::env), with these names and texts in the place of the environment.
    pub fn vars(
        self,
        prefix: impl Into<String>,
        pairs: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
    ) -> Self {
        let pairs = pairs.into_iter();
        let pairs = pairs.map(|(name, text)| (name.as_ref().into(), text.as_ref().into()));
        self.with(Layer::Variables(prefix.into(), Some(pairs.collect())))
    }

    /// Adds one setting, as from a command line: `pools[0].size` or `pools.0.size`.
    ///
    /// The text is parsed as the setting's type. A `bool` is also `1`, `0`, `yes`, `no`, `on` or
    /// `off` in any case, a list is comma-separated or JSON, a section is JSON, and empty text makes
    /// an `Option` `None`.
    ///
    /// ```
    /// # #[derive(beans::Bean)]
    /// # struct Config { ports: Vec<u16> }
    /// let layers = beans::Layers::<Config>::new().set("ports", "80,443").set("ports[0]", "8080");
    /// assert_eq!(layers.build()?.ports, [8080, 443]);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn set(self, path: impl Into<String>, text: impl Into<String>) -> Self {
        self.with(Layer::Setting(path.into(), text.into()))
    }

    /// Passes over unknown names in every layer. Otherwise each is an error, even for a type whose
    /// readers pass over them.
    ///
    /// ```
    /// # #[derive(beans::Bean, Debug)]
    /// # struct Config { port: u16 }
    /// let variables = [("APP_PORT", "8080"), ("APP_SERVICE_HOST", "10.0.0.7")];
    /// let layers = beans::Layers::<Config>::new().vars("APP_", variables);
    /// assert!(layers.build().is_err());
    /// assert_eq!(layers.ignore_unknown().build()?.port, 8080);
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn ignore_unknown(mut self) -> Self {
        self.ignores_unknown = true;
        self
    }

    /// Reads the layers and makes the value.
    ///
    /// # Errors
    ///
    /// One error, whose [violations](crate::Error::violations) are every fault of every layer, each
    /// with its [origin](crate::Violation::origin). Its kind is `Io`, `Syntax` or `Limit` if a
    /// document could not be read at all, and otherwise `Invalid`.
    pub fn build(&self) -> Result<T> {
        self.load().map(|(made, _)| made)
    }

    /// A line for each setting, with its value and its origin. Secrets are masked.
    ///
    /// # Errors
    ///
    /// Those of [`build`](Self::build).
    ///
    /// ```
    /// #[derive(beans::Bean)]
    /// struct Login {
    ///     #[bean(default = "ann".into())]
    ///     user: String,
    ///     #[bean(secret)]
    ///     password: String,
    /// }
    ///
    /// let layers = beans::Layers::<Login>::new().vars("APP_", [("APP_PASSWORD", "hunter2")]);
    /// assert_eq!(layers.explain()?, "user = \"ann\" (default)\npassword = *** (from APP_PASSWORD)");
    /// # Ok::<(), beans::Error>(())
    /// ```
    pub fn explain(&self) -> Result<String> {
        let (made, settings) = self.load()?;
        Ok(explain::lines(View::of(&made), &settings))
    }

    fn with(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }

    fn load(&self) -> Result<(T, Node)> {
        let mut merger = Merger::new(T::model(), self.ignores_unknown);
        for (number, layer) in self.layers.iter().enumerate() {
            layer.add_to(&mut merger, number + 1);
        }
        let (settings, faults) = merger.finish();
        let gate = Gate::new().losing_nothing();
        let made = gate.make(T::model(), |target| read::gathering(&settings, target));
        faults.and(made, &settings).map(|made| (made, settings))
    }
}

impl<T: Modeled> Default for Layers<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Layers<T> {
    fn clone(&self) -> Self {
        Self {
            layers: self.layers.clone(),
            ..*self
        }
    }
}

/// Only the names of the layers, since their contents may be secret.
impl<T> fmt::Debug for Layers<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Layers ")?;
        let names = self.layers.iter().map(Layer::name);
        f.debug_list().entries(names).finish()
    }
}
