//! Writes the JSON Patch that leads from one value to another.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::draft::{Content, Members, Node, Role};
use super::indices::{Link, RunningIndices};
use super::sequence::Sequence;
use crate::io::output::Output;
use crate::json::write::Writer;
use crate::json_tokens::Emitter;
use crate::{Diff, Path, Readable, Result, Step, diff};

/// The JSON Patch (RFC 6902) that turns the plain JSON of `left` into that of `right`.
///
/// Lists are aligned as [`diff`] aligns them. Unlike a diff, the patch covers all that is stored,
/// so it has the new values of ignored properties and of secrets. Where a read-only property
/// differs, it replaces the whole bean; [`apply_patch`](super::apply_patch) refuses that only for
/// the root. Needs the feature `diff` too.
///
/// # Errors
///
/// Those of [`to_string`](crate::json::to_string), for either value.
///
/// ```
/// let patch = beans::json::make_patch(&vec![2, 5], &vec![2, 3, 5])?;
/// assert_eq!(patch, r#"[{"op":"add","path":"/1","value":3}]"#);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn make_patch<T: Readable + ?Sized>(left: &T, right: &T) -> Result<String> {
    Output::collect_text(|out| {
        let mut maker = Maker {
            out: Writer::new(Emitter::new(out, 0)),
            steps: Vec::new(),
            in_secret: false,
        };
        maker.out.json.open(b'[')?;
        maker.compare(Node::original(left.into()), Node::original(right.into()))?;
        maker.out.json.close(b']');
        Ok(())
    })
}

struct Maker<'o, 'w> {
    out: Writer<'o, 'w>,
    steps: Vec<Step<'static>>,
    in_secret: bool,
}

type Elements<'a> = Sequence<Box<Node<'a>>>;

impl Maker<'_, '_> {
    fn compare<'a>(&mut self, mut left: Node<'a>, mut right: Node<'a>) -> Result<()> {
        if left.text()? == right.text()? {
            return Ok(());
        }
        left.unfold()?;
        right.unfold()?;
        if !can_be_edited(&left, &right)? {
            return self.emit("replace", None, Some(&right));
        }
        let outer = self.in_secret;
        self.in_secret |= left.is_secret();
        let links = links(&left, &right)?;
        match (left.content, right.content) {
            (Content::List(left), Content::List(right)) => self.lists(left, right, links)?,
            (Content::Object(left), Content::Object(right)) => self.objects(left, right)?,
            _ => {}
        }
        self.in_secret = outer;
        Ok(())
    }

    fn at(
        &mut self,
        step: impl Into<Step<'static>>,
        act: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.steps.push(step.into());
        act(self)?;
        self.steps.pop();
        Ok(())
    }

    fn objects<'a>(&mut self, mut left: Members<'a>, mut right: Members<'a>) -> Result<()> {
        for members in [&mut left, &mut right] {
            let hidden = members.in_order().filter(|(_, member)| member.is_hidden());
            for key in hidden.map(|(key, _)| String::from(key)).collect::<Vec<_>>() {
                members.remove(&key);
            }
        }
        for (key, old) in left.in_order_mut() {
            self.at(String::from(key), |maker| match right.remove(key) {
                Some(new) => maker.compare(core::mem::take(old), new),
                None => maker.emit("remove", None, None),
            })?;
        }
        right.in_order().try_for_each(|(key, new)| {
            self.at(String::from(key), |maker| {
                maker.emit("add", None, Some(new))
            })
        })
    }

    /// Edits at the old indices, then removes from the back, then moves and adds from the front.
    fn lists<'a>(
        &mut self,
        mut left: Elements<'a>,
        mut right: Elements<'a>,
        links: Vec<Link>,
    ) -> Result<()> {
        let (mut from, mut to) = (vec![None; right.len()], vec![None; left.len()]);
        for link in links {
            let new = &mut *right[link.new];
            // No patch may move a secret, so it is removed and added.
            if link.moved && (self.in_secret || new.measure()?.holds_secret) {
                continue;
            }
            (from[link.new], to[link.old]) = (Some(link), Some(link));
            let (old, new) = (core::mem::take(&mut *left[link.old]), core::mem::take(new));
            self.at(link.old, |maker| maker.compare(old, new))?;
        }
        for old in (0..to.len()).rev().filter(|old| to[*old].is_none()) {
            self.at(old, |maker| maker.emit("remove", None, None))?;
        }
        let mut indices = RunningIndices::new(&from, &to);
        for (new, link) in from.iter().enumerate() {
            match link {
                None => self.at(indices.arrive(new), |maker| {
                    maker.emit("add", None, Some(&right[new]))
                })?,
                Some(link) if link.moved => {
                    let source = self
                        .steps
                        .iter()
                        .cloned()
                        .chain([indices.leave(link.old).into()]);
                    let source = Path::from_raw(source.collect());
                    self.at(indices.arrive(new), |maker| {
                        maker.emit("move", Some(source), None)
                    })?;
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn emit(&mut self, op: &str, from: Option<Path>, value: Option<&Node<'_>>) -> Result<()> {
        let json = &mut self.out.json;
        json.element()?;
        json.open(b'{')?;
        json.key("op")?;
        json.string(op);
        for (key, path) in [
            ("from", from),
            ("path", Some(Path::from_raw(self.steps.clone()))),
        ] {
            if let Some(path) = path {
                json.key(key)?;
                json.string(&path.to_pointer());
            }
        }
        if let Some(value) = value {
            json.key("value")?;
            value.write(&mut self.out)?;
        }
        self.out.json.close(b'}');
        Ok(())
    }
}

/// Whether operations on the parts of `left` can make it `right`, and would be allowed.
fn can_be_edited(left: &Node<'_>, right: &Node<'_>) -> Result<bool> {
    let is_fixed = matches!(
        left.role(),
        Some(Role::Positions | Role::Wrapper | Role::Payload)
    );
    let is_sealed = left.wrapped.is_read_only;
    let peers: Vec<(&Node<'_>, Option<&Node<'_>>)> = match (&left.content, &right.content) {
        (Content::List(a), Content::List(b)) if !is_fixed || a.len() == b.len() => a
            .iter()
            .zip(b.iter())
            .map(|(a, b)| (&**a, Some(&**b)))
            .collect(),
        (Content::Object(a), Content::Object(b)) if !is_fixed || a.len() == b.len() => a
            .in_order()
            .filter(|(_, a)| !a.is_hidden())
            .map(|(key, a)| (a, b.get(key)))
            .collect(),
        _ => return Ok(false),
    };
    for (old, new) in peers {
        let is_stuck = match new {
            Some(new) => old.place.guard.is_read_only && old.text()? != new.text()?,
            None => old.place.guard.is_read_only || is_fixed,
        };
        if is_stuck {
            return Ok(false);
        }
    }
    Ok(!is_sealed)
}

/// Which elements of two lists are the same ones.
fn links(left: &Node<'_>, right: &Node<'_>) -> Result<Vec<Link>> {
    let (Content::List(old), Content::List(new)) = (&left.content, &right.content) else {
        return Ok(Vec::new());
    };
    let identity = |node: &Node<'_>| match (node.role(), &node.content) {
        (Some(Role::Pair), Content::List(pair)) => pair[0].text(),
        _ => node.text(),
    };
    let identities = |list: &Elements<'_>| {
        list.iter()
            .map(|node| identity(node))
            .collect::<Result<Vec<_>>>()
    };
    Ok(match (&left.subject, &right.subject) {
        (Some((Role::Elements, a)), Some((Role::Elements, b))) => aligned(&diff(a, b)),
        (Some((Role::Positions | Role::Pair, _)), _) if old.len() == new.len() => (0..old.len())
            .map(|at| Link {
                old: at,
                new: at,
                moved: false,
            })
            .collect(),
        _ => aligned(&diff(&identities(old)?, &identities(new)?)),
    })
}

fn aligned(lists: &Diff<'_>) -> Vec<Link> {
    let link = |child: Diff<'_>| {
        let (old, new) = child.indices()?;
        Some(Link {
            old,
            new,
            moved: child.moved_from().is_some(),
        })
    };
    lists.children().filter_map(link).collect()
}
