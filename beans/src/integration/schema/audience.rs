//! Whose document a schema describes, and what that makes of a property.

use alloc::vec;
use alloc::vec::Vec;

use beans_core::__private::formats::{Absent, Versioning};

use crate::{MetaBean, MetaProperty, Model};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(
    not(feature = "api"),
    expect(dead_code, reason = "only `api` has clients")
)]
pub(super) enum Audience {
    #[default]
    Storage,
    Response,
    Create,
    Replace,
    MergePatch,
}

impl Audience {
    pub(super) fn versioning(self, meta: &MetaBean) -> Versioning {
        match self {
            Self::Storage => meta.form().versioning,
            _ => Versioning::None,
        }
    }

    /// For what stands in a list, which a merge patch replaces whole.
    pub(super) fn in_list(self) -> Self {
        match self {
            Self::MergePatch => Self::Replace,
            other => other,
        }
    }

    /// Whether any member has to be there.
    pub(super) fn is_whole(self) -> bool {
        self != Self::MergePatch
    }

    /// Whether the document has a member for the property.
    pub(super) fn has(self, property: &MetaProperty) -> bool {
        let is_servers = property.is_server_owned() || property.is_unread();
        match self {
            Self::Storage => true,
            Self::Response => !property.is_withheld(),
            Self::Create => !is_servers,
            Self::Replace | Self::MergePatch => {
                !(property.is_withheld() && (is_servers || property.is_fixed()))
            }
        }
    }

    /// Whether the stored value stays where the document leaves the property out.
    pub(super) fn keeps(self, property: &MetaProperty) -> bool {
        matches!(self, Self::Replace | Self::MergePatch)
            && (property.is_withheld() || property.is_server_owned() || property.is_unread())
    }

    pub(super) fn requires(self, meta: &MetaBean, property: &MetaProperty) -> bool {
        let member = property.member();
        let is_written = !property.is_unwritten() && member.is_omitted.is_none();
        let is_read = member.is_required || matches!(meta.absent(property), Absent::Missing);
        match self {
            Self::Storage => is_written && is_read,
            Self::Response => is_written,
            Self::Create => is_read,
            Self::Replace => is_read && is_written && !self.keeps(property),
            Self::MergePatch => false,
        }
    }

    /// The keys under which the document may have the property, the usual one first.
    pub(super) fn keys(self, property: &MetaProperty) -> Vec<&'static str> {
        let (written, read) = (property.key(), property.read_keys());
        match self {
            Self::Response => vec![written],
            Self::Create | Self::Replace if !property.is_unread() => read.collect(),
            _ => [written]
                .into_iter()
                .chain(read.filter(|key| *key != written))
                .collect(),
        }
    }

    /// Whether the schema states the property's default. One that is computed may differ each time,
    /// and computing it may use something up.
    pub(super) fn shows_default(self, property: &MetaProperty) -> bool {
        match self {
            Self::Storage => true,
            Self::MergePatch => false,
            _ => !property.spec().has_computed_default && !self.keeps(property),
        }
    }

    /// Whether two values that differ have documents that do. A secret may be all that differs.
    pub(super) fn tells_apart(self, model: &Model) -> bool {
        let is_left_out =
            |own: &MetaProperty| !self.has(own) || self.keeps(own) || own.is_unwritten();
        let mut beans = model.reachable().filter_map(Model::bean_inside);
        !beans.any(|meta| (meta.all_properties()).any(|own| !own.is_derived() && is_left_out(own)))
    }

    pub(super) fn marks_read_only(self, property: &MetaProperty) -> bool {
        // Tools leave such a member out of a request, and a client has to send one that is `read_only`.
        property.is_server_owned()
            || property.is_unread()
            || (self == Self::Storage && property.is_read_only())
    }

    pub(super) fn marks_write_only(self, property: &MetaProperty) -> bool {
        property.is_unwritten() || (self != Self::Storage && property.is_withheld())
    }
}
