//! Shows values to people, with secrets masked.

use alloc::borrow::Cow;
use alloc::string::ToString;
use core::fmt::{self, Debug, Display, Formatter};

use crate::error::MASK;
use crate::model::{BeanView, Flags, Readable, Ref, Scalar, Shape, Style, View, simple_name};

/// Shows a value on one line, or indented with `{:#}`. Secrets are shown as `***`, and hash maps
/// and hash sets are sorted. `Some` and pointers do not show.
///
/// ```
/// use beans::prelude::*;
///
/// #[derive(Bean)]
/// struct Login {
///     user: String,
///     #[bean(secret)]
///     password: String,
/// }
///
/// let login = Login { user: "ann".into(), password: "hunter2".into() };
/// assert_eq!(beans::display(&login).to_string(), r#"Login { user: "ann", password: *** }"#);
/// ```
// `Copy` tells the borrow checker that dropping it does not use `value`.
#[must_use]
pub fn display<T: Readable + ?Sized>(value: &T) -> impl Display + Debug + Copy {
    value.__view()
}

impl Debug for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.present() {
            Shape::None => f.write_str("None"),
            Shape::Some(inner) => f.debug_tuple("Some").field(&inner).finish(),
            Shape::Leaf(leaf) if let Some(view) = leaf.leaf.ops.stands_for(leaf.value) => {
                Debug::fmt(&view, f)
            }
            Shape::Leaf(leaf) => match leaf.scalar() {
                Scalar::Text(text) | Scalar::Lossy(text) => Debug::fmt(&text, f),
                Scalar::Char(c) => Debug::fmt(&c, f),
                other => Display::fmt(&other, f),
            },
            Shape::List(list) => f.debug_list().entries(list.to_vec()).finish(),
            Shape::Map(set) if set.is_set() => f
                .debug_set()
                .entries(set.to_vec().into_iter().map(|(member, _)| member))
                .finish(),
            Shape::Map(map) => f.debug_map().entries(map.to_vec()).finish(),
            Shape::Bean(bean) if bean.is_opaque() => Debug::fmt(&bean.get(0), f),
            Shape::Bean(bean) => show_bean(bean, f),
        }
    }
}

fn show_bean(bean: BeanView<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let name = bean
        .variant()
        .map_or(simple_name(bean.type_name()), |variant| variant.name);
    let property = |index: usize| {
        fmt::from_fn(move |f| match bean.flags(index).has(Flags::SECRET) {
            true => f.write_str(MASK),
            false => Debug::fmt(&bean.get(index), f),
        })
    };
    // A dynamic bean's names come from documents, and must not break the line.
    let label = |index: usize| one_line(bean.name(index));
    let all = 0..bean.len();
    match bean.style() {
        Style::Unit if name.is_empty() => f.write_str("()"),
        Style::Named if name.is_empty() => {
            let bare = |index| fmt::from_fn(move |f| f.write_str(&label(index)));
            f.debug_map()
                .entries(all.map(|index| (bare(index), property(index))))
                .finish()
        }
        Style::Named => all
            .fold(&mut f.debug_struct(&one_line(name)), |out, index| {
                out.field(&label(index), &property(index))
            })
            .finish(),
        _ => all
            .fold(&mut f.debug_tuple(name), |out, index| {
                out.field(&property(index))
            })
            .finish(),
    }
}

fn one_line(name: &str) -> Cow<'_, str> {
    if name.contains(char::is_control) {
        name.escape_debug().to_string().into()
    } else {
        name.into()
    }
}

impl Display for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.present() {
            Shape::Leaf(leaf) => Display::fmt(&leaf.scalar(), f),
            Shape::Bean(bean) if bean.is_opaque() => Display::fmt(&bean.get(0), f),
            _ => Debug::fmt(self, f),
        }
    }
}

impl Debug for Ref<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.view(), f)
    }
}

impl Display for Ref<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}
