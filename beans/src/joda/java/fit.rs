//! Whether a Rust type can stand for a declared one.

use beans_core::__private::formats::{MAX_WRAPPERS_PER_NODE, Structure, Style};

use super::{Collection, Declared, JavaKind};
use crate::joda::mismatch;
use crate::{Error, Kind, Model};

/// A model and those inside its options, pointers and newtypes, none of which a document shows.
#[inline]
pub(in crate::joda) fn layers(model: &Model) -> impl Iterator<Item = &Model> {
    let is_shown =
        |model: &Model| matches!(model.structure(), Structure::Bean(meta) if meta.version() > 1);
    core::iter::successors(Some(model), move |model| {
        model.wrapped().filter(|_| !is_shown(model))
    })
    .take(MAX_WRAPPERS_PER_NODE.into())
}

/// The last of its [`layers`].
#[inline]
pub(in crate::joda) fn held(model: &Model) -> &Model {
    layers(model).last().unwrap_or(model)
}

#[cold]
#[inline]
pub(super) fn misfit(source: &str, model: &Model) -> Error {
    let expected = format_args!("a Rust type that fits the Java declaration `{source}`");
    mismatch(expected, format_args!("`{}`", model.short_name()))
}

impl Declared {
    /// Whether `outer` can stand for it. This also settles what depends on the Rust type.
    #[inline]
    pub(super) fn fit(&mut self, outer: &Model) -> bool {
        let model = held(outer);
        let is_dynamic = model.kind() == Kind::Dynamic;
        #[cfg(feature = "jiff")]
        {
            self.is_reshaped = super::utc::is_kept_by(model);
        }
        let fits = match self.kind {
            JavaKind::Object | JavaKind::Class => return true,
            JavaKind::Optional => {
                (is_dynamic || layers(outer).any(Model::is_optional)) && self.parts[0].fit(outer)
            }
            JavaKind::Leaf(leaf) if is_dynamic || leaf.fits(model) => {
                self.is_reshaped |= leaf.is_reshaped_for(model);
                return true;
            }
            JavaKind::Leaf(_) => false,
            _ if is_dynamic => self.parts.iter_mut().all(|part| part.fit(model)),
            JavaKind::Collection(collection) if collection.is_keyed() => {
                let parts = model.key().zip(model.value());
                parts.is_some_and(|(key, value)| self.parts[0].fit(key) && self.parts[1].fit(value))
            }
            _ => model
                .element()
                .is_some_and(|element| self.parts[0].fit(element)),
        };
        if !fits {
            return self.take_as_namesake(outer);
        }
        self.is_reshaped = self.parts.iter().any(|part| part.is_reshaped)
            || match self.kind {
                JavaKind::Collection(own) => own.is_reshaped() || own == Collection::BiMap,
                JavaKind::Array => !is_dynamic && self.boxed_component().is_some(),
                JavaKind::Primitives(leaf) => !is_dynamic && leaf.is_misread_in(model),
                _ => false,
            };
        if let (JavaKind::Primitives(leaf), Structure::List(list)) = (self.kind, model.structure())
        {
            self.is_reshaped &= !(leaf.is_byte() && list.holds_bytes());
        }
        true
    }

    /// A bean of the user's may be called as one of Java's own classes is, such as `Period`.
    #[inline]
    fn take_as_namesake(&mut self, outer: &Model) -> bool {
        let may_be = matches!(self.kind, JavaKind::Leaf(_) | JavaKind::Collection(_));
        self.kind = JavaKind::Class;
        let mut beans = layers(outer).filter_map(Model::meta_bean);
        may_be && beans.any(|meta| meta.style() != Style::Newtype && self.is_class(meta.name()))
    }
}
