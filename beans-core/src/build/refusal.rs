//! Takes in what a user's check returns, and withholds what may be built from a secret.
//!
//! No message is searched for a secret. Its type says whether it can hold one: a `&str` that does
//! not point into the value was written before the value existed, and any other text may not be.

use alloc::borrow::Cow;
use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::fmt::Display;
use core::ops::Deref;
use core::ptr;

use super::claim::Claim;
use crate::error::{Message, Violation};
use crate::model::{MetaBean, MetaProperty, Report, Scalar, Shape, View};
use crate::path::Path;

/// What a user's check returned. A call of `note` finds the method for its type, or else that of
/// [`OtherVerdict`].
pub struct Verdict<V>(OtherVerdict<V>);

/// A verdict whose reason is known only by its text.
pub struct OtherVerdict<V>(V);

/// What that can be.
#[diagnostic::on_unimplemented(
    message = "a check cannot return `{Self}`",
    label = "return `Result<(), E>`, where `E` is `Display`, a `Violation` or a `Vec<Violation>`"
)]
pub trait InWords {
    /// Why it refuses, if it does.
    fn why(&self) -> Option<&dyn Display>;
}

#[diagnostic::do_not_recommend]
impl<E: Display> InWords for Result<(), E> {
    #[inline]
    fn why(&self) -> Option<&dyn Display> {
        self.as_ref().err().map(|why| why as _)
    }
}

/// Wraps what a check returned.
#[inline]
pub fn verdict<V>(returned: V) -> Verdict<V> {
    Verdict(OtherVerdict(returned))
}

impl<V> Deref for Verdict<V> {
    type Target = OtherVerdict<V>;

    #[inline]
    fn deref(&self) -> &OtherVerdict<V> {
        &self.0
    }
}

impl<V> OtherVerdict<V> {
    /// Notes a refusal of the property at `place`, or of the bean, whose value `seen` gives.
    #[inline]
    pub fn note<'a>(
        &self,
        report: &mut Report<'_>,
        place: Option<usize>,
        seen: impl Fn() -> View<'a>,
    ) where
        V: InWords,
    {
        if let Some(why) = self.0.why() {
            report.refuse(
                place,
                seen(),
                vec![Violation::uncoded(Message::private(why))],
            );
        }
    }
}

/// Writes `note` for each type, whose refusal `$pattern` finds and `$all` makes violations of.
macro_rules! verdicts {
    ($seen:ident; $($type:ty: $pattern:pat $(if $guard:expr)? => $all:expr;)*) => {$(
        impl Verdict<$type> {
            /// See [`OtherVerdict::note`].
            #[inline]
            pub fn note<'a>(
                self,
                report: &mut Report<'_>,
                place: Option<usize>,
                $seen: impl Fn() -> View<'a>,
            ) {
                match self.0.0 {
                    $pattern $(if $guard)? => report.refuse(place, $seen(), $all),
                    _ => {}
                }
            }
        }
    )*};
}

verdicts! {
    seen;
    Result<(), &str>: Err(text) => vec![borrowed(text, seen())];
    Result<(), Violation>: Err(one) => vec![one];
    Result<(), Vec<Violation>>: Err(all) => all;
    Vec<Violation>: all if !all.is_empty() => all;
}

#[cold]
fn borrowed(text: &str, seen: View<'_>) -> Violation {
    Violation::uncoded(match lends(seen, text) {
        true => Message::private(text),
        false => Message::plain(text.into()),
    })
}

/// The error of a closure in a model built by hand. Its type cannot borrow from the value, and has
/// no bound that would give it a `TypeId`.
#[cold]
pub(crate) fn words<E: Display>(why: &E) -> Message {
    match type_name::<E>() == type_name::<&str>() {
        true => Message::plain(why.to_string()),
        false => Message::private(why),
    }
}

impl Report<'_> {
    /// Notes the violations that a user's check found in `seen`.
    #[cold]
    fn refuse(&mut self, place: Option<usize>, seen: View<'_>, all: Vec<Violation>) {
        self.take_in(place, all, seen.holds_secret(), &|violation, claim| {
            claim.settle(violation, seen);
        });
    }

    /// As [`refuse`](Self::refuse), for a bean whose model was built by hand.
    #[cold]
    pub(super) fn refuse_bean(&mut self, meta: &MetaBean, bean: &dyn Any, all: Vec<Violation>) {
        let has_secret = |p: &MetaProperty| {
            p.is_secret() || p.read(bean).is_some_and(|part| part.view().holds_secret())
        };
        self.take_in(
            None,
            all,
            meta.properties().any(has_secret),
            &|violation, claim| {
                claim.settle_in_bean(violation, meta, bean);
            },
        );
    }

    fn take_in(
        &mut self,
        place: Option<usize>,
        mut all: Vec<Violation>,
        sees_secret: bool,
        settle: &dyn Fn(&mut Violation, Claim<'_>),
    ) {
        if all.is_empty() {
            all.push(Violation::uncoded(Message::plain("is not valid".into())));
        }
        for mut violation in all {
            let path = violation.take_path();
            let steps: Vec<_> = path.steps().take(Path::MAX_STEPS).collect();
            if sees_secret {
                violation.withhold();
            }
            settle(
                &mut violation,
                Claim {
                    steps: &steps,
                    sees_secret,
                },
            );
            self.push(place, violation);
        }
    }
}

/// Whether `text` may be borrowed from the value.
fn lends(view: View<'_>, text: &str) -> bool {
    let at = text.as_ptr().addr();
    let is_in = |start: usize, len: usize| (start..start + len).contains(&at);
    let clear = |part: View<'_>| if lends(part, text) { Err(()) } else { Ok(()) };
    if is_in(ptr::from_ref(view.value).addr(), size_of_val(view.value)) {
        return true;
    }
    match view.present() {
        Shape::None | Shape::Some(_) => false,
        Shape::Leaf(leaf) => match leaf.scalar() {
            Scalar::Text(Cow::Borrowed(own)) => is_in(own.as_ptr().addr(), own.len()),
            Scalar::Bytes(Cow::Borrowed(own)) => is_in(own.as_ptr().addr(), own.len()),
            // The leaf does not show where it keeps its text.
            Scalar::Text(copy) | Scalar::Lossy(copy) => copy.contains(text),
            _ => false,
        },
        Shape::List(list) => list.try_each(|_, element| clear(element)).is_err(),
        Shape::Map(map) => map
            .try_each_unordered(|key, value| clear(key).and_then(|()| clear(value)))
            .is_err(),
        Shape::Bean(bean) => (0..bean.len()).any(|index| lends(bean.get(index).view(), text)),
    }
}
