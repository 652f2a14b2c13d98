//! A patch on what a client is shown. The draft holds no secret, so no operation can tell of one. Its
//! result is JSON, with marks that say what the patch has left alone, edited in place or taken out.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{BeanView, MAX_VIOLATIONS, Shape, View};

pub(crate) use super::draft::Removal;
use super::draft::{Content, Members, Node, Role};
use super::{merge, operation};
use crate::io::output::Output;
use crate::json_tokens::{Emitter, Lexer};
use crate::{Error, ErrorKind, MetaProperty, Path, ReadOptions, Result, Violation};

#[derive(Clone, Copy)]
pub(crate) enum PatchKind {
    Merge,
    Operations,
}

pub(crate) struct Patched {
    pub(crate) text: String,
    pub(crate) marks: Marks,
    /// Why some operations could not be carried out.
    pub(crate) faults: Vec<Violation>,
}

/// By the offset of a value in the text.
pub(crate) type Marks = BTreeMap<usize, Mark>;

pub(crate) struct Mark {
    /// Whether it and all around it are the stored values, edited in place if at all.
    pub(crate) is_original: bool,
    pub(crate) is_untouched: bool,
    /// Where it ends, if it is untouched. Nothing inside it has a mark.
    pub(crate) end: usize,
    /// Its place in the stored list, if it is an original element.
    pub(crate) index: Option<usize>,
    removed: BTreeMap<String, Removal>,
}

impl Mark {
    /// How a property that this object lacks was taken out, if it was.
    pub(crate) fn removal(&self, property: &MetaProperty) -> Option<Removal> {
        let mut keys = property.read_keys().chain([property.key()]);
        keys.find_map(|key| {
            self.removed
                .get(key)
                .copied()
                .filter(|_| !property.is_flattened())
        })
    }
}

fn draft(view: View<'_>) -> Node<'_> {
    Node {
        is_for_client: true,
        ..Node::original(view.into())
    }
}

/// The JSON that a client is shown.
pub(crate) fn text(view: View<'_>) -> Result<String> {
    draft(view).text()
}

/// Whether the next value of `json` is the same JSON value as `text`.
pub(crate) fn is_same(text: &str, mut json: Lexer<'_>) -> bool {
    let mut compare = || {
        let own = &mut Lexer::new(text, &ReadOptions::new(), false);
        Node::parse(own)?.is_same(&mut Node::parse(&mut json)?)
    };
    compare().unwrap_or(false)
}

pub(crate) fn patched(view: View<'_>, patch: &str, kind: PatchKind) -> Result<Patched> {
    let mut root = match view.model().is_withheld() {
        true => Node {
            is_original: true,
            ..Node::default()
        },
        false => draft(view),
    };
    let mut faults = Vec::new();
    match kind {
        PatchKind::Merge => {
            // A merge patch fails only where the stored value cannot be written.
            let json = &mut Lexer::new(patch, &ReadOptions::new(), false);
            merge::apply(&mut root, json).map_err(|error| match error.is_fatal() {
                true => error,
                false => error.servers(),
            })?;
        }
        PatchKind::Operations => {
            let json = &mut Lexer::new(patch, &operation::OPTIONS, false);
            let applied = operation::apply_all(&mut root, json, &mut |error, pointer| {
                note(&mut faults, error, pointer)
            });
            match applied {
                // A test may fail merely for the lack of an earlier operation.
                Err(error) if error.kind() == ErrorKind::Conflict && !faults.is_empty() => {}
                applied => applied?,
            }
        }
    }
    let mut marks = Marks::new();
    let text =
        Output::collect_text(|out| write(&root, true, &mut Emitter::new(out, 0), &mut marks))?;
    Ok(Patched {
        text,
        marks,
        faults,
    })
}

/// Keeps the fault of an operation, unless it ends the patch.
fn note(faults: &mut Vec<Violation>, error: Error, pointer: &Path) -> Result<()> {
    let mut violations = error.to_violations();
    violations
        .iter_mut()
        .for_each(|violation| violation.point_to(pointer.clone()));
    match error.kind() {
        _ if error.is_fatal() => return Err(error),
        ErrorKind::Conversion => return Err(error.servers()),
        ErrorKind::Conflict => {
            return Err(Error::from_violations(ErrorKind::Conflict, violations));
        }
        _ if faults.len() < MAX_VIOLATIONS => faults.append(&mut violations),
        _ => {}
    }
    Ok(())
}

fn write(
    node: &Node<'_>,
    is_in_place: bool,
    json: &mut Emitter<'_, '_>,
    marks: &mut Marks,
) -> Result<()> {
    let is_original = is_in_place && node.is_original;
    let removed = match &node.content {
        Content::Object(members) => members.removed.clone(),
        _ => BTreeMap::new(),
    };
    let is_untouched = is_original && node.is_untouched();
    // What stays is not read again, so it need not be something that JSON can hold.
    let whole = is_untouched.then(|| node.text().unwrap_or_else(|_| "null".into()));
    if is_original || !removed.is_empty() {
        let end = json.offset() + whole.as_ref().map_or(0, String::len);
        let index = node.place.index.filter(|_| is_original);
        marks.insert(
            json.offset(),
            Mark {
                is_original,
                is_untouched,
                end,
                index,
                removed,
            },
        );
    }
    match (&node.source, &node.content) {
        _ if let Some(whole) = &whole => json.raw(whole),
        (None, Content::List(elements)) => {
            let has_places = matches!(node.role(), Some(Role::Positions | Role::Pair));
            json.open(b'[')?;
            for (place, element) in elements.iter().enumerate() {
                let has_shifted = has_places && element.place.index != Some(place);
                json.element()?;
                write(element, is_original && !has_shifted, json, marks)?;
            }
            json.close(b']');
        }
        (None, Content::Object(members)) => {
            json.open(b'{')?;
            for (key, member) in members.in_order().filter(|(_, member)| !member.is_hidden()) {
                json.key(read_key(node, members, key))?;
                write(member, is_original, json, marks)?;
            }
            json.close(b'}');
        }
        _ => json.raw(&node.text().map_err(Error::servers)?),
    }
    Ok(())
}

/// The key by which the reader knows a member that is written under `key`.
fn read_key<'k>(object: &Node<'_>, members: &Members<'_>, key: &'k str) -> &'k str {
    let Some((Role::Properties, bean)) = &object.subject else {
        return key;
    };
    match bean.view().shape() {
        Shape::Bean(BeanView::Typed { active, .. }) if active.form().spec.is_reshaped => {
            let property = active.members().into_iter().find(|own| own.key() == key);
            let read = property.and_then(|own| own.read_keys().next());
            read.filter(|read| members.get(read).is_none())
                .unwrap_or(key)
        }
        _ => key,
    }
}
