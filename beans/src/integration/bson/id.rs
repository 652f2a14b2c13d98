//! Tells the `_id` that a server adds from one that a value has stored.

use core::any::TypeId;

use beans_core::__private::formats::{MAX_NEWTYPES, Primitive, Structure, Style, Versioning};
use bson::oid::ObjectId;
use bson::{Bson, Document};

use crate::{MetaBean, Model};

pub(super) const KEY: &str = "_id";

/// Whether `id`, which `document` has under [`KEY`], is a part of the `model` that is read from it.
pub(super) fn is_own(model: &Model, document: &Document, id: &Bson) -> bool {
    let is_generated = matches!(id, Bson::ObjectId(_));
    match innermost(model, document).structure() {
        Structure::Map(map) => {
            let values = innermost(map.value(), &Document::new());
            let holds_ids = matches!(values.structure(), Structure::Dynamic(_))
                || values.described_type() == TypeId::of::<ObjectId>()
                || values.meta_bean().is_some_and(is_read_by_function);
            let has_any_key = !matches!(map.key().structure(), Structure::Leaf(key) if key.primitive() != Primitive::String);
            has_any_key && (holds_ids || !is_generated)
        }
        Structure::Bean(meta) if is_envelope(meta, document) => false,
        Structure::Bean(meta) => {
            let mut members = meta.members().into_iter();
            let has_rest = meta
                .stored()
                .iter()
                .any(|p| p.is_flattened() && p.takes_the_rest());
            is_read_by_function(meta)
                || members.any(|property| property.read_keys().any(|key| key == KEY))
                || (has_rest && !is_generated)
        }
        _ => true,
    }
}

/// What has the members of `document`, inside any options, pointers and newtypes.
fn innermost<'m>(mut model: &'m Model, document: &Document) -> &'m Model {
    for _ in 0..MAX_NEWTYPES {
        model = match model.structure() {
            Structure::Optional(wrapper) | Structure::Pointer(wrapper) => wrapper.inner(),
            Structure::Bean(meta)
                if let (Style::Newtype | Style::Transparent, [only]) =
                    (meta.style(), meta.stored())
                    && !is_envelope(meta, document)
                    && !is_read_by_function(meta) =>
            {
                only.model()
            }
            _ => break,
        };
    }
    model
}

fn is_envelope(meta: &MetaBean, document: &Document) -> bool {
    meta.form().versioning == Versioning::Envelope && document.contains_key(meta.name())
}

/// Such a function decides for itself what it takes.
fn is_read_by_function(meta: &MetaBean) -> bool {
    meta.form().spec.adapter.read.is_some()
}
