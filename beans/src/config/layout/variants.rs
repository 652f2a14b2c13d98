//! Which variants an object holds, as far as its members tell.

use alloc::vec::Vec;
use core::ptr;

use beans_core::__private::formats::Sort;

use super::{Layout, Role, Way};
use crate::MetaBean;
use crate::config::members::{Member, Members};
use crate::config::node::{Data, Node};
use crate::config::spelling::is_spelt_alike;

/// For each enum of a layout, which of its variants an object may hold.
pub(in crate::config) struct Variants(Vec<Vec<bool>>);

impl Variants {
    pub(in crate::config) fn allow(&self, way: &Way) -> bool {
        way.when
            .iter()
            .all(|(choice, variant)| self.0[*choice][*variant])
    }

    /// Whether they allow nothing else.
    pub(in crate::config) fn demand(&self, way: &Way) -> bool {
        self.allow(way)
            && way
                .when
                .iter()
                .all(|(choice, _)| self.only(*choice).is_some())
    }

    pub(super) fn only(&self, choice: usize) -> Option<usize> {
        let mut allowed = (0..self.0[choice].len()).filter(|variant| self.0[choice][*variant]);
        allowed.next().filter(|_| allowed.next().is_none())
    }

    /// The places of the enums for which the two have no variant in common.
    pub(in crate::config) fn changed_in(&self, other: &Self) -> Vec<usize> {
        let is_shared =
            |choice: usize| (self.0[choice].iter().zip(&other.0[choice])).any(|(a, b)| *a && *b);
        (0..self.0.len())
            .filter(|choice| !is_shared(*choice))
            .collect()
    }
}

impl Layout {
    /// The variants that an object with these members may hold. Of two tags, the first counts.
    pub(in crate::config) fn variants(&self, objects: &[Option<&Members>]) -> Variants {
        let objects = || objects.iter().flatten();
        let members = || objects().flat_map(|object| self.named_in(object));
        let of_enum = |(choice, (meta, _)): (usize, &(&'static MetaBean, Way))| {
            let named = members().find_map(|(key, node)| {
                self.named(key).find_map(|setting| match setting.role {
                    Role::Tag(own) if own == choice => Some(variant_named(meta, node)),
                    Role::Variant(own) if own == choice => Some(meta.variant_read(key)),
                    _ => None,
                })
            });
            let fit = |(position, variant): (usize, &MetaBean)| {
                let is_its = |way: &Way| way.when.contains(&(choice, position));
                match named.flatten() {
                    Some(named) => usize::from(ptr::eq(named, variant)),
                    None if !meta.form().spec.has_untagged => 0,
                    None if self.entries.iter().any(|own| is_its(&own.slot.way)) => {
                        objects().map(|object| object.len()).sum()
                    }
                    None => (members().filter(|(key, _)| self.ways_to(key).any(is_its))).count(),
                }
            };
            let fits: Vec<usize> = meta.variants().enumerate().map(fit).collect();
            let best = fits.iter().max();
            fits.iter().map(|fit| Some(fit) == best).collect()
        };
        Variants(self.enums.iter().enumerate().map(of_enum).collect())
    }

    /// The members that are no map's alone, in their order.
    pub(in crate::config) fn named_in<'m>(
        &self,
        members: &'m Members,
    ) -> impl Iterator<Item = &'m Member> {
        let keys = self.settings.iter().flat_map(|setting| &setting.keys);
        let mut places: Vec<usize> = keys.filter_map(|key| members.place(key)).collect();
        places.order();
        places.dedup();
        places.into_iter().map(|place| &members[place])
    }

    /// Whether one of these variants takes any key.
    pub(in crate::config) fn has_entries(&self, variants: &Variants) -> bool {
        self.entries.iter().any(|own| variants.allow(&own.slot.way))
    }

    /// Whether the member `key` is there only for the variant that the enum at `choice` holds.
    pub(in crate::config) fn belongs_to(
        &self,
        choice: usize,
        key: &str,
        variants: &Variants,
    ) -> bool {
        let is_inside = |way: &Way| way.when.iter().any(|(own, _)| *own == choice);
        let mut named = self
            .named(key)
            .filter(|setting| variants.allow(&setting.slot.way))
            .peekable();
        match named.peek() {
            Some(_) => named
                .all(|setting| setting.role == Role::Tag(choice) || is_inside(&setting.slot.way)),
            None => self
                .ways_to(key)
                .filter(|way| variants.allow(way))
                .all(is_inside),
        }
    }
}

/// The variant that a tag names.
pub(in crate::config) fn variant_named(
    meta: &'static MetaBean,
    tag: &Node,
) -> Option<&'static MetaBean> {
    let name = tag.as_str()?;
    let spelt = || variant_spelt(meta, name).filter(|_| matches!(tag.data, Data::Text(_)));
    let other = || meta.variants().find(|variant| variant.form().spec.is_other);
    meta.variant_read(name).or_else(spelt).or_else(other)
}

/// The one variant that `text` names, in any case.
pub(in crate::config) fn variant_spelt(
    meta: &'static MetaBean,
    text: &str,
) -> Option<&'static MetaBean> {
    let is_named = |variant: &&MetaBean| variant.read_keys().any(|key| is_spelt_alike(key, text));
    let mut named = meta.variants().filter(is_named);
    meta.variant_read(text)
        .or_else(|| named.next().filter(|_| named.next().is_none()))
}
