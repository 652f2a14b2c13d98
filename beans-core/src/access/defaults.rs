//! What a property is where it is not given.

use crate::Modeled;
use crate::build::Gate;
use crate::model::{Absent, Access, MetaBean, MetaProperty, Structure, View};
use crate::value::Value;

impl MetaProperty {
    /// Whether a document has to give it: it is stored, has no default and is no `Option`.
    pub fn is_required(&self) -> bool {
        let is_missing = |meta: &MetaBean| match meta.absent(self) {
            Absent::Missing => true,
            Absent::None => self.member().is_required,
            _ => false,
        };
        !self.is_derived() && self.defaults().is_some_and(is_missing)
    }

    /// Its own `default`, or what it is in its struct's, evaluated now. There is none for a secret or
    /// a value that holds one, nor for an `Option` that is just left to be `None`.
    ///
    /// ```
    /// use beans::prelude::*;
    ///
    /// #[derive(Bean)]
    /// struct Server {
    ///     #[bean(default = 8080)]
    ///     port: u16,
    /// }
    ///
    /// let port = Server::meta().port().meta_property();
    /// assert!(!port.is_required());
    /// assert_eq!(port.default_value(), Some(8080.into()));
    /// ```
    pub fn default_value(&self) -> Option<Value> {
        let is_shown = |meta: &&MetaBean| !self.is_secret() && meta.absent(self).is_default();
        let meta = self.defaults().filter(is_shown)?;
        let made = Gate::trusting().make_owned(self.model(), |place| place.left_out(meta, self));
        let made = made.ok()?;
        let default = View::in_slot(&*made, self.model())?;
        (!default.holds_secret()).then(|| default.to_value())
    }

    /// The bean whose default it may take. Only a derived type has one, so `()` stands for the rest.
    fn defaults(&self) -> Option<&'static MetaBean> {
        let model = match self.access {
            Access::Field { owner, .. } => owner(),
            _ => <()>::model(),
        };
        match model.structure() {
            Structure::Bean(meta) => Some(meta),
            _ => None,
        }
    }
}
