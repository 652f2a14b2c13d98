//! Lists the settings of a value that has been loaded, each with its origin.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;

use beans_core::__private::formats::{BeanView, MASK, Shape, Style, Tagging, View};

use super::node::Node;
use crate::{MetaBean, Path, Step};

pub(super) fn lines(value: View<'_>, settings: &Node) -> String {
    let mut lines = Lines(Vec::new());
    lines.value(value, Some(settings), &Path::root());
    lines.0.join("\n")
}

struct Lines(Vec<String>);

impl Lines {
    fn line(&mut self, path: &Path, value: impl Debug, node: Option<&Node>) {
        let origin = node.and_then(|node| node.origin.text());
        let origin = origin.map_or("default".into(), |origin| format!("from {origin}"));
        let sign = if path.is_empty() { "" } else { " = " };
        self.0.push(format!("{path}{sign}{value:?} ({origin})"));
    }

    /// `node` is what it was read from, unless it is a default.
    fn value(&mut self, view: View<'_>, node: Option<&Node>, path: &Path) {
        // What a function has made of a word has no parts with origins of their own.
        if node.is_some_and(|node| node.as_str().is_some()) {
            return self.line(path, view, node);
        }
        match view.present() {
            Shape::List(list) if has_lines(list.to_vec(), node) => {
                for (index, element) in list.to_vec().into_iter().enumerate() {
                    let part = node.and_then(|node| node.elements().get(index));
                    self.value(element, part, &path.join(index));
                }
            }
            Shape::Map(map)
                if !map.is_set()
                    && !map.is_empty()
                    && map.to_vec().into_iter().all(|(key, _)| is_plain_key(key)) =>
            {
                for (key, value) in map.to_vec() {
                    let key = key.key_text();
                    let part = node.and_then(|node| node.get(&key));
                    self.value(value, part, &path.join(Step::Name(key)));
                }
            }
            Shape::Bean(bean) if bean.is_opaque() => self.value(bean.get(0).view(), node, path),
            Shape::Bean(bean @ BeanView::Typed { meta, active, .. })
                if !bean.is_empty()
                    && meta.form().spec.adapter.read.is_none()
                    && active.form().spec.adapter.read.is_none() =>
            {
                self.bean(bean, (meta, active), node, path);
            }
            Shape::Bean(bean @ BeanView::Dynamic(_))
                if !bean.is_empty() && !view.holds_secret() =>
            {
                for index in 0..bean.len() {
                    let name = bean.name(index);
                    self.value(
                        bean.get(index).view(),
                        node.and_then(|node| node.get(name)),
                        &path.join(name),
                    );
                }
            }
            _ => self.line(path, view, node),
        }
    }

    fn bean(
        &mut self,
        bean: BeanView<'_>,
        (meta, active): (&MetaBean, &MetaBean),
        node: Option<&Node>,
        path: &Path,
    ) {
        let part = |key: &str| node.and_then(|node| node.get(key));
        let name = format_args!("{}", active.name());
        let node = match (meta.style(), active.form().spec.tagging) {
            (Style::Enum, Tagging::Internal(tag)) => {
                self.line(&path.join(tag), name, part(tag));
                node
            }
            (Style::Enum, Tagging::Adjacent(tag, content)) => {
                self.line(&path.join(tag), name, part(tag));
                part(content)
            }
            (Style::Enum, Tagging::External) => {
                let contents = active.read_keys().find_map(part);
                self.line(path, name, contents);
                contents
            }
            _ => node,
        };
        let read = active
            .stored()
            .iter()
            .enumerate()
            .filter(|(_, property)| !property.is_unread());
        for (position, (index, property)) in read.enumerate() {
            let (part, path) = match (active.style(), property.read_keys().next()) {
                (Style::Named, Some(key)) => (node.and_then(|node| node.get(key)), path.join(key)),
                (Style::Tuple, _) => (
                    node.and_then(|node| node.elements().get(position)),
                    path.join(position),
                ),
                _ if property.is_secret() && property.is_flattened() => {
                    (node, path.join(property.name()))
                }
                _ => (node, path.clone()),
            };
            let value = bean.get(index);
            match value.view().present() {
                _ if property.is_secret() => self.line(&path, format_args!("{MASK}"), part),
                Shape::None if property.is_flattened() => {}
                Shape::Map(map) if property.is_flattened() && map.is_empty() => {}
                _ if property.member().adapter.read.is_some() && !property.is_flattened() => {
                    self.line(&path, value.view(), part)
                }
                _ => self.value(value.view(), part, &path),
            }
        }
    }
}

/// Whether a list is shown element by element: it has sections, or several layers made it.
fn has_lines(elements: Vec<View<'_>>, node: Option<&Node>) -> bool {
    let has_parts = |element: &View<'_>| match element.present() {
        Shape::Bean(bean) => bean.style() == Style::Named || bean.has_payload(),
        shape => matches!(shape, Shape::Map(_)),
    };
    let is_of_another = |node: &Node| {
        node.elements()
            .iter()
            .any(|own| own.origin.layer != node.origin.layer)
    };
    !elements.is_empty() && (elements.iter().any(has_parts) || node.is_some_and(is_of_another))
}

fn is_plain_key(key: View<'_>) -> bool {
    key.key_scalar().is_some() && !key.holds_secret()
}
