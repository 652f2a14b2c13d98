//! The six operations of JSON Patch, on the draft.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use beans_core::__private::formats::{COPY_GROWTH, Excerpt, FREE_COPY_BYTES};

use super::draft::{Content, Node};
use super::measure::{Measure, write_out};
use super::pointer::{Access, secret};
use crate::json_tokens::{Lexer, Token};
use crate::{Error, ErrorKind, Path, ReadOptions, Ref, Result, Step, Violation};

/// A value may be as deep as a document, inside its operation and the list.
pub(super) const OPTIONS: ReadOptions =
    ReadOptions::new().max_depth(ReadOptions::new().max_depth + 2);

/// Reads the whole patch, and then carries it out. `failed` is given the error of an operation and
/// the pointer that is to blame, and says whether the others go on.
pub(super) fn apply_all(
    root: &mut Node<'_>,
    json: &mut Lexer<'_>,
    failed: &mut dyn FnMut(Error, &Path) -> Result<()>,
) -> Result<()> {
    if json.peek()? != Token::List {
        return Err(malformed("a JSON Patch is a list of operations").at(json.offset()));
    }
    let mut operations = Vec::new();
    json.open()?;
    while json.next_element()? {
        operations.push((json.offset(), Operation::parse(json)?));
    }
    json.finish()?;
    let mut allowance = Allowance {
        left: FREE_COPY_BYTES.saturating_add(json.offset().saturating_mul(COPY_GROWTH)),
        uncounted: root.source.clone(),
        is_for_client: root.is_for_client,
    };
    operations.into_iter().try_for_each(|(at, mut operation)| {
        match operation.apply(root, at, &mut allowance) {
            Err((error, pointer)) => failed(error.at(at), pointer),
            Ok(()) => Ok(()),
        }
    })
}

enum Operation<'a> {
    Add(Path, Node<'a>),
    Remove(Path),
    Replace(Path, Node<'a>),
    Move { from: Path, to: Path },
    Copy { from: Path, to: Path },
    Test(Path, Node<'a>),
}

impl<'a> Operation<'a> {
    fn parse(json: &mut Lexer<'_>) -> Result<Self> {
        let token = json.peek()?;
        let start = json.offset();
        if token != Token::Object {
            return Err(malformed("an operation is an object").at(start));
        }
        // What a member has to be depends on `op`, which may come last.
        const NAMES: [&str; 4] = ["op", "path", "from", "value"];
        let mut members = [None; 4];
        json.open()?;
        while let Some(key) = json.next_key()? {
            if let Some(index) = NAMES.iter().position(|name| *name == key)
                && members[index].replace(*json).is_some()
            {
                return Err(malformed(format_args!("the operation has `{key}` twice")).at(start));
            }
            json.skip()?;
        }
        let member = |index: usize| {
            let lacking = || malformed(format_args!("the operation has no `{}`", NAMES[index]));
            members[index].ok_or_else(|| lacking().at(start))
        };
        let text = |index: usize| {
            let mut json = member(index)?;
            match json.peek()? {
                Token::String => Ok((json.offset(), json.string()?)),
                _ => Err(
                    malformed(format_args!("`{}` must be a string", NAMES[index]))
                        .at(json.offset()),
                ),
            }
        };
        let pointer = |index| {
            text(index).and_then(|(at, text)| Path::from_pointer(&text).map_err(|e| e.at(at)))
        };
        let (path, from, value) = (
            || pointer(1),
            || pointer(2),
            || Node::parse(&mut member(3)?),
        );
        let (at, op) = text(0)?;
        Ok(match &*op {
            "add" => Self::Add(path()?, value()?),
            "remove" => Self::Remove(path()?),
            "replace" => Self::Replace(path()?, value()?),
            "move" => Self::Move {
                from: from()?,
                to: path()?,
            },
            "copy" => Self::Copy {
                from: from()?,
                to: path()?,
            },
            "test" => Self::Test(path()?, value()?),
            other => {
                let expected = "add, remove, replace, move, copy or test";
                let found = format!("`{}`", Excerpt(other));
                return Err(Error::expected(ErrorKind::Syntax, expected, found).at(at));
            }
        })
    }

    /// Uses its value up.
    fn apply(
        &mut self,
        root: &mut Node<'a>,
        at: usize,
        allowance: &mut Allowance<'_>,
    ) -> Result<(), (Error, &Path)> {
        let (done, path) = match self {
            Self::Add(path, new) => (put(root, path, mem::take(new), at, Node::add), path),
            Self::Replace(path, new) => (put(root, path, mem::take(new), at, Node::replace), path),
            Self::Remove(path) => (take(root, path, at).map(drop), path),
            Self::Copy { from, to } => {
                let copy = read(root, from, |node, measure| {
                    allowance.spend(measure.weight).map(|()| node.clone())
                });
                let copy = copy.map_err(|error| (error, &*from))?;
                (put(root, to, copy.uprooted(at), at, Node::add), to)
            }
            Self::Move { from, to } => {
                read(root, from, |_, _| Ok(())).map_err(|error| (error, &*from))?;
                (relocate(root, from, to, at), to)
            }
            Self::Test(path, expected) => {
                (read(root, path, |node, _| test(node, expected, at)), path)
            }
        };
        done.map_err(|error| (error, &*path))
    }
}

fn test(node: &mut Node<'_>, expected: &mut Node<'_>, at: usize) -> Result<()> {
    if node.is_same(expected)? {
        return Ok(());
    }
    let (expected, found) = (Excerpt(expected.text()?), Excerpt(node.text()?));
    let message = format_args!("the test expected {expected}, found {found}");
    let violations = vec![Violation::conflict(Path::root(), message).at_offset(at)];
    Err(Error::from_violations(ErrorKind::Conflict, violations))
}

/// Lends the node at `path` to `act`, unless a secret is in it or it is in one.
fn read<'a, R>(
    root: &mut Node<'a>,
    path: &Path,
    act: impl FnOnce(&mut Node<'a>, Measure) -> Result<R>,
) -> Result<R> {
    root.follow(path.raw(), Access::Read, |node| match node.measure()? {
        measure if measure.holds_secret => Err(secret()),
        measure => act(node, measure),
    })
}

fn put<'a>(
    root: &mut Node<'a>,
    path: &Path,
    mut new: Node<'a>,
    at: usize,
    how: fn(&mut Node<'a>, &Step<'_>, Node<'a>) -> Result<()>,
) -> Result<()> {
    let (added, limit) = (new.measure()?, ReadOptions::new().max_depth);
    if added.depth > 0 && path.len() + added.depth > limit {
        return Err(Error::too_deep(limit));
    }
    match path.raw().split_last() {
        Some((last, parent)) => root.follow(parent, Access::Change(at, added), |node| {
            how(node, last, new)
        }),
        None => {
            root.overwrite(new);
            Ok(())
        }
    }
}

fn take<'a>(root: &mut Node<'a>, path: &Path, at: usize) -> Result<Node<'a>> {
    match path.raw().split_last() {
        Some((last, parent)) => {
            root.follow(parent, Access::Change(at, Measure::default()), |node| {
                node.remove(last)
            })
        }
        None => Err(Error::new(
            ErrorKind::NoSuchElement,
            "the whole value cannot be removed",
        )),
    }
}

fn relocate(root: &mut Node<'_>, from: &Path, to: &Path, at: usize) -> Result<()> {
    if from == to {
        return Ok(());
    } else if to.starts_with(from) {
        return Err(malformed("a value cannot be moved into itself"));
    }
    let node = take(root, from, at)?;
    let (last, parent) = match (from.raw().split_last(), to.raw().split_last()) {
        (Some((_, old)), Some((last, new))) if old == new => (last, new),
        _ => return put(root, to, node.uprooted(at), at, Node::add),
    };
    // An element that stays in its list is moved, not made again, and so keeps its skipped fields.
    root.follow(
        parent,
        Access::Change(at, Measure::default()),
        |container| match container.content {
            Content::List(_) => container.add(last, node),
            _ => container.add(last, node.uprooted(at)),
        },
    )
}

/// How much more JSON may be copied.
struct Allowance<'a> {
    left: usize,
    /// The value, which is measured only if a patch copies that much.
    uncounted: Option<Ref<'a>>,
    is_for_client: bool,
}

impl Allowance<'_> {
    fn spend(&mut self, weight: usize) -> Result<()> {
        if let Some(value) = self.uncounted.take_if(|_| weight > self.left) {
            let (len, ..) = write_out(value.view(), self.is_for_client);
            self.left = self.left.saturating_add(len.saturating_mul(COPY_GROWTH));
        }
        self.left = self.left.checked_sub(weight).ok_or_else(|| {
            let message = "the patch copies far more than it and the value hold together";
            Error::new(ErrorKind::Limit, message)
        })?;
        Ok(())
    }
}

fn malformed(message: impl core::fmt::Display) -> Error {
    Error::new(ErrorKind::Syntax, message)
}
