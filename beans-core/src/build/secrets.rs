//! Masks what went wrong in a document before it came to the property that is a secret.

use alloc::vec::Vec;

use crate::error::Error;
use crate::model::{MetaBean, Model, Structure, Style, simple_name};
use crate::path::Step;

impl MetaBean {
    /// The error for a `name` that no variant is `called`. Text in the place of an enum that holds
    /// a secret may be that secret.
    #[cold]
    pub(crate) fn no_variant(&self, name: &str, called: fn(&MetaBean) -> Option<&str>) -> Error {
        let known: Vec<&str> = self.variants().filter_map(called).collect();
        let shown = Some(name).filter(|_| !self.holds_secret());
        Error::unknown_variant(simple_name(self.name()), shown, &known)
    }
}

impl Model {
    /// Masks an error from reading the `Value` that was to become this type. A `Value` does not
    /// know which of its parts are secret, and an older document may have a secret under another
    /// name, so only what this type knows to be open stays.
    #[doc(hidden)]
    #[cold]
    pub fn mask_unread(&self, error: Error) -> Error {
        match self.open_steps(error.path().raw()) {
            Some(open) => error.masked_after(open),
            None => error,
        }
    }

    /// Masks an error from making a value of this type, if it shows what stands in the place of a
    /// secret: `"ann:hunter2"` for a login.
    #[doc(hidden)]
    #[cold]
    pub fn mask_misfit(&self, error: Error) -> Error {
        let may_be_secret = error.shows_misfit() && self.holds_secret();
        error.masked_if(may_be_secret)
    }

    /// How many of `steps` may be shown, or `None` if they lead to no secret.
    pub(crate) fn open_steps(&self, steps: &[Step<'_>]) -> Option<usize> {
        let mut model = self;
        for (open, step) in steps.iter().enumerate() {
            let part = match model.unwrapped().structure() {
                Structure::List(list) if step.index().is_some() => Some(list.element()),
                Structure::Map(map) if !map.key().holds_secret() => Some(map.value()),
                Structure::Bean(meta) if matches!(meta.style(), Style::Named | Style::Tuple) => {
                    match step.text().and_then(|name| meta.property(&name)) {
                        Some(property) if property.is_secret() => return Some(open + 1),
                        property => property.map(|property| property.model()),
                    }
                }
                _ => None,
            };
            match part {
                Some(part) => model = part,
                None => return model.holds_secret().then_some(open),
            }
        }
        model.holds_secret().then_some(steps.len())
    }

    fn unwrapped(&self) -> &Self {
        match self.visible().structure() {
            Structure::Optional(option) => option.inner().visible(),
            _ => self.visible(),
        }
    }
}
