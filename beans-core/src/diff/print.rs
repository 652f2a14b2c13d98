//! The printed form: one change a line.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use super::identity::Identity;
use super::{Change, ChangeKind, Diff};
use crate::error::{Excerpt, MASK};
use crate::model::Ref;
use crate::path::{Path, Step};

/// Panics with the printed [`diff`](crate::diff) if two values differ. A message may follow them,
/// as in `assert_eq!`.
///
/// Needs the feature `diff`.
///
/// ```should_panic
/// // [1]: removed 2
/// beans::assert_same!(vec![1, 2], vec![1]);
/// ```
#[macro_export]
macro_rules! assert_same {
    ($left:expr, $right:expr $(,)?) => {
        $crate::assert_same!($left, $right, "the values differ")
    };
    ($left:expr, $right:expr, $($message:tt)+) => {
        match (&$left, &$right) {
            (left, right) => {
                // A method call takes off any references that the operands already have.
                use $crate::Readable as _;
                let (left, right) = (left.__view(), right.__view());
                if !left.equal(right) {
                    $crate::__private::generated::not_same(left.into(), right.into(), ::core::format_args!($($message)+))
                }
            }
        }
    };
}

/// The panic of [`assert_same!`].
#[cold]
#[track_caller]
pub fn not_same(left: Ref<'_>, right: Ref<'_>, message: fmt::Arguments<'_>) -> ! {
    panic!("{message}:\n{}", Diff::new(left, right))
}

/// What is written around an old and a new value.
#[derive(Clone, Copy)]
struct Ink {
    old: &'static str,
    new: &'static str,
    end: &'static str,
}

const PLAIN: Ink = Ink {
    old: "",
    new: "",
    end: "",
};
const ANSI: Ink = Ink {
    old: "\x1b[31m",
    new: "\x1b[32m",
    end: "\x1b[0m",
};

impl Diff<'_> {
    /// The printed form for a terminal, with old values in red and new ones in green.
    pub fn colored(&self) -> impl Display {
        fmt::from_fn(|f| self.write(f, ANSI))
    }

    fn write(&self, f: &mut Formatter<'_>, ink: Ink) -> fmt::Result {
        self.changes().enumerate().try_for_each(|(line, change)| {
            f.write_str(if line == 0 { "" } else { "\n" })?;
            change.write(f, ink)
        })
    }
}

impl Change<'_> {
    /// The path, with what lies inside a secret masked.
    #[doc(hidden)]
    pub fn shown_path(&self) -> Path {
        masked(self.path().raw(), self.open_steps)
    }

    fn write(&self, f: &mut Formatter<'_>, Ink { old, new, end }: Ink) -> fmt::Result {
        write!(f, "{}: ", place(&self.shown_path()))?;
        if let Some(from) = self.moved_from() {
            write!(f, "moved from [{from}]")?;
        } else {
            let sides = [self.left(), self.right()].map(|side| match side {
                Some(_) if self.is_secret() => MASK.into(),
                Some(value) => format!("{value:?}"),
                None => String::new(),
            });
            let [left, right] = if f.alternate() {
                sides
            } else {
                shortened(sides)
            };
            match self.kind() {
                ChangeKind::Added => write!(f, "added {new}{right}{end}")?,
                ChangeKind::Removed => write!(f, "removed {old}{left}{end}")?,
                _ => write!(f, "{old}{left}{end} -> {new}{right}{end}")?,
            }
        }
        let elements = self.waypoints().map(|on_way| &on_way.element);
        let elements = elements.filter_map(|sides| sides.right.as_ref().or(sides.left.as_ref()));
        let ids = elements.filter_map(|element| Identity::of(element.view()));
        match ids.map(label).collect::<Vec<_>>() {
            ids if ids.is_empty() => Ok(()),
            mut ids => {
                ids.reverse();
                write!(f, " ({})", ids.join("; "))
            }
        }
    }
}

/// A path as it starts a line.
pub(crate) fn place(path: &Path) -> &dyn Display {
    if path.is_empty() { &"(root)" } else { path }
}

/// A path with a mask for each step after the first `open`. A key can be spelt as a name or an
/// index, so no kind of step is safe to show inside a secret.
pub(crate) fn masked(steps: &[Step<'static>], open: usize) -> Path {
    let hidden = (open < steps.len()).then_some(Step::Key(MASK.into()));
    Path::from_raw(steps.iter().take(open).cloned().chain(hidden).collect())
}

/// Cuts long values down to the part in which they start to differ.
fn shortened([left, right]: [String; 2]) -> [String; 2] {
    const LONG_START: usize = 80;
    const CONTEXT: usize = 20;
    let pairs = left.chars().zip(right.chars());
    let common = pairs.take_while(|(a, b)| a == b).count();
    [left, right].map(
        |text| match text.char_indices().nth(common.saturating_sub(CONTEXT)) {
            Some((start, _)) if common > LONG_START => format!("…{}", Excerpt(&text[start..])),
            _ => Excerpt(text).to_string(),
        },
    )
}

/// `id=7`, or `book="A", line=2`.
fn label(identity: Identity<'_>) -> String {
    let parts = identity.properties().map(|id| {
        let name = Excerpt(id.name());
        match id.is_secret {
            true => format!("{name}={MASK}"),
            false => format!("{name}={}", id.value().view().excerpt()),
        }
    });
    parts.collect::<Vec<_>>().join(", ")
}

impl Display for Diff<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, PLAIN)
    }
}

impl Display for Change<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, PLAIN)
    }
}

impl Debug for Diff<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Diff ")?;
        f.debug_list().entries(self.changes()).finish()
    }
}

impl Debug for Change<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "Change({self})")
    }
}
