//! What is different about an object with flattened properties where a client sent it.

use super::inline::{Scope, Share};
use super::object::Listed;
use super::{KeyRules, at, goes_on};
#[cfg(feature = "api")]
use crate::build::Part;
use crate::build::{Properties, Target};
use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::model::{MetaBean, MetaProperty, Structure, Style, Tagging};
use crate::path::Step;

impl Share<'_, '_, '_> {
    /// Reads a flattened property, and goes on if it cannot be read.
    pub(super) fn flattened_of_client(
        &mut self,
        mut target: Target<'_>,
        property: &MetaProperty,
    ) -> Result<()> {
        let has_left = self.object.find(self.source, 0, Listed::is_left)?.is_some();
        let (mark, through) = (self.object.mark(), property.member().adapter.read);
        let read = self.within(Scope::Part).through(target.reborrow(), through);
        let is_left_out = self.object.mark() == mark && !(has_left && through.is_some());
        // A struct is changed in part, so a patch may have removed one of its members.
        let is_struct = read.is_ok()
            && through.is_none()
            && matches!(target.structure(), Structure::Bean(meta) if meta.style() == Style::Named && !meta.form.spec.adapter.is_some());
        match read {
            Err(error) if error.is_fatal() => Err(error),
            _ if is_left_out
                && !is_struct
                && target.gate.is_sketching()
                && property.is_withheld() =>
            {
                #[cfg(feature = "api")]
                target.sketch(Part::Absent);
                Ok(())
            }
            Err(error) if goes_on(self.source, &error) => {
                (self.object.is_excused, self.object.has_fault) = (true, true);
                target.fail(error);
                #[cfg(feature = "api")]
                target.sketch(Part::Faulty);
                Ok(())
            }
            read => read,
        }
    }

    /// Takes the members that are left and have a name which the bean writes, so that no flattened
    /// map gets them. Those of flattened beans count once these have been read, before the maps.
    pub(super) fn keep_names_from_maps(
        &mut self,
        properties: &mut Properties<'_, '_>,
        rules: &KeyRules<'_>,
        is_before_maps: bool,
    ) -> Result<()> {
        let (meta, active) = (rules.meta, rules.active);
        let has_map = active.stored().iter().any(is_map);
        let Some(mut next) = self.object.find(self.source, 0, Listed::is_left)? else {
            return Ok(());
        };
        let in_line = active.in_line();
        let beside = match is_before_maps {
            true => active.members(),
            false => (active.stored().iter().filter(|own| !own.is_flattened())).collect(),
        };
        while let Some(index) = self.object.find(self.source, next, Listed::is_left)? {
            next = index + 1;
            let Listed { key, offset, .. } = &self.object.members[index];
            let is_its =
                |own: &&&MetaProperty| own.key() == key || own.read_keys().any(|name| name == key);
            let is_refused = match beside.iter().find(is_its) {
                _ if self.object.has_fault && is_before_maps && has_map => false,
                Some(own) if own.is_unread() => false,
                Some(_) if has_map || !is_before_maps => true,
                None if has_map && meta.form.is_version_key(key) => true,
                None if !is_before_maps && would_hide_derived(meta, &in_line, key) => true,
                None if matches!(active.form.spec.tagging, Tagging::Internal(tag) if tag == key) => {
                    false
                }
                _ => continue,
            };
            if is_refused {
                let message = format_args!("the name `{}` is taken", Excerpt(key));
                let taken = Error::new(ErrorKind::UnknownProperty, message);
                properties.object(at(taken.within(Step::from(&**key).into_owned()), *offset));
            }
            self.object.claim(index, true);
        }
        Ok(())
    }

    /// Says which members a flattened map would take.
    #[cfg(feature = "api")]
    pub(super) fn sketch_entries(&mut self, mut target: Target<'_>) -> Result<()> {
        let (mut entries, mut next) = (alloc::vec::Vec::new(), 0);
        while let Some(index) = self.object.find(self.source, next, Listed::is_left)? {
            next = index + 1;
            self.object.claim(index, false);
            let value = self.object.read(self.source, index, |source| {
                source.peek()?;
                let identity = source.identity();
                source.skip().map(|()| identity)
            })?;
            entries.push((self.object.members[index].key.as_ref().into(), value));
        }
        target.sketch(Part::Entries(entries));
        Ok(())
    }
}

fn is_map(property: &MetaProperty) -> bool {
    property.is_flattened() && property.takes_the_rest()
}

/// Whether a map would take `key`, which is the name of a derived property and of no stored one.
fn would_hide_derived(meta: &MetaBean, in_line: &[&MetaBean], key: &str) -> bool {
    let is_derived = |bean: &&MetaBean| bean.property(key).is_some_and(MetaProperty::is_derived);
    let stored = || in_line.iter().flat_map(|bean| bean.stored());
    in_line.iter().chain([&meta]).any(is_derived)
        && stored().any(is_map)
        && !stored().any(|own| own.read_keys().any(|name| name == key))
}
