//! The kinds of layer, and how each is fetched.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::merge::Merger;
use super::node::{Node, Origin};
use super::overrides;
use super::parse::Syntax;
use crate::io::input::{decode, read_all};
use crate::{Error, ErrorKind, Model, ReadOptions, Result, Value};

#[derive(Clone)]
pub(super) enum Layer {
    File {
        path: PathBuf,
        is_optional: bool,
    },
    /// A name and its text.
    Document(String, Syntax, String),
    Value(String, Value),
    /// A prefix, and the variables unless they are the environment's.
    Variables(String, Option<Vec<(OsString, OsString)>>),
    /// A path and its text.
    Setting(String, String),
}

impl Layer {
    pub(super) fn name(&self) -> String {
        match self {
            Self::File { path, .. } => path.display().to_string(),
            Self::Document(name, ..) | Self::Value(name, _) => name.clone(),
            Self::Variables(prefix, _) => format!("{prefix}*"),
            Self::Setting(path, _) => format!("set {path}"),
        }
    }

    /// Lays it over those before it. `number` tells it from them.
    pub(super) fn add_to(&self, merger: &mut Merger, number: usize) {
        let (origin, model) = (Origin::new(&self.name(), number), merger.model);
        let document = match self {
            Self::File { path, is_optional } => match fs::File::open(path) {
                Err(error) if *is_optional && error.kind() == io::ErrorKind::NotFound => return,
                opened => file(path, opened, &origin, model),
            },
            Self::Document(_, syntax, text) => syntax.document(text, &origin, model),
            Self::Value(_, value) => Node::of_document(value, &origin),
            Self::Variables(prefix, Some(pairs)) => {
                return overrides::variables(merger, prefix, pairs, number);
            }
            Self::Variables(prefix, None) => {
                let pairs: Vec<_> = env::vars_os().collect();
                return overrides::variables(merger, prefix, &pairs, number);
            }
            Self::Setting(path, text) => return overrides::setting(merger, path, text, &origin),
        };
        match document {
            // It says nothing, so there is nothing to migrate either.
            Ok(document) if document.is_empty() => {}
            Ok(document) => merger.add(document),
            Err(error) => merger.faults.unreadable(error, &origin),
        }
    }
}

fn file(path: &Path, opened: io::Result<fs::File>, origin: &Origin, model: &Model) -> Result<Node> {
    let mut file = opened.map_err(|why| unreadable(why.into()))?;
    let is = |known: &str| {
        path.extension()
            .is_some_and(|own| own.eq_ignore_ascii_case(known))
    };
    let syntax = match () {
        () if is("toml") => Syntax::Toml,
        () if is("json") => Syntax::Json,
        () => {
            let message = "the file's name must end in `.toml` or `.json`, which tells its format";
            return Err(Error::new(ErrorKind::Syntax, message));
        }
    };
    let bytes = read_all(&mut file, &ReadOptions::new()).map_err(unreadable)?;
    syntax.document(&decode(&bytes)?, origin, model)
}

fn unreadable(why: Error) -> Error {
    Error::new(why.kind(), format_args!("the file cannot be read: {why}"))
}
