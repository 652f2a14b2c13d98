//! Any value as an object for MiniJinja templates, read only where the template looks.
//!
//! Needs the feature `minijinja`.
//!
//! ```
//! use beans::prelude::*;
//!
//! #[derive(Bean)]
//! struct Login {
//!     name: String,
//!     #[bean(secret)]
//!     password: String,
//! }
//!
//! let login = Login { name: "<Ann>".into(), password: "hunter2".into() };
//! let mut templates = minijinja::Environment::new();
//! templates.add_template("login.html", "{{ name }}: {{ password }}")?;
//! let page = templates.get_template("login.html")?.render(beans::minijinja::object(login))?;
//! assert_eq!(page, "&lt;Ann&gt;: ***");
//! # Ok::<(), minijinja::Error>(())
//! ```
//!
//! | value | in a template |
//! |---|---|
//! | a struct | a map of its stored properties; aliases and derived properties are found by name |
//! | a list, a set, a tuple | a sequence |
//! | `Some`, a pointer, a newtype with no derived property | what it holds |
//! | a variant with no fields | its name |
//! | any other variant | its fields, or those of the bean that it holds; `figure.Circle` is its contents if it is that variant |
//! | a `Decimal` | its text, which prints as it is written; compare `price\|float` |
//! | a secret | the text `***` |

mod locator;
mod part;

use alloc::sync::Arc;

use minijinja::Value;

use crate::Readable;
use locator::Locator;

/// Wraps a value, for a template's whole context or for one variable. To keep the value, pass an
/// `Arc` of it.
///
/// Text is never marked safe, so auto-escaping applies to all of it.
///
/// ```
/// let span = beans::minijinja::object(4..9);
/// let page = minijinja::Environment::new().render_str("{{ start }} to {{ end }}", span);
/// assert_eq!(page.unwrap(), "4 to 9");
/// ```
pub fn object<T: Readable + Send + Sync + 'static>(value: T) -> Value {
    let root: Arc<dyn Readable + Send + Sync> = Arc::new(value);
    Locator::new(root.clone()).convert(root.__view())
}

/// The changes of a diff, as a list for a template. Each has a `path`, a `kind` (`added`,
/// `removed`, `modified` or `moved`), and the text of its `left` and `right`, or none. Secrets are
/// masked, in the paths too.
///
/// Needs the feature `diff`.
///
/// ```
/// let (before, after) = (vec![1], vec![1, 2]);
/// let changes = beans::minijinja::changes(&beans::diff(&before, &after));
/// let line = "{% for c in changes %}{{ c.path }} {{ c.kind }} {{ c.right }}{% endfor %}";
/// let page = minijinja::Environment::new().render_str(line, minijinja::context! { changes })?;
/// assert_eq!(page, "[1] added 2");
/// # Ok::<(), minijinja::Error>(())
/// ```
#[cfg(feature = "diff")]
pub fn changes(diff: &crate::Diff<'_>) -> Value {
    use alloc::string::ToString;

    let row = |change: crate::Change<'_>| {
        let [left, right] = [change.left(), change.right()].map(|side| match side {
            Some(_) if change.is_secret() => Some(beans_core::__private::formats::MASK.into()),
            side => side.map(|value| value.to_string()),
        });
        Value::from_pairs([
            ("path", Value::from(change.shown_path().to_string())),
            (
                "kind",
                alloc::format!("{:?}", change.kind()).to_lowercase().into(),
            ),
            ("left", left.into()),
            ("right", right.into()),
        ])
    };
    diff.changes().map(row).collect()
}
