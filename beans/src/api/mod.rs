//! Values from and for clients: one type serves storage and the wire.
//!
//! Needs the feature `api`.
//!
//! ```
//! use beans::{api, prelude::*};
//!
//! #[derive(Bean)]
//! struct User {
//!     #[bean(id, server_owned)]
//!     id: u64,
//!     #[bean(read_only)]
//!     login: String,
//!     #[bean(secret, length = 12..)]
//!     password: String,
//! }
//!
//! let body = r#"{"login": "ann", "password": "correct horse"}"#;
//! let mut user: User = api::create(body, |user| user.set("id", 7))?;
//! assert_eq!(api::to_string(&user)?, r#"{"id":7,"login":"ann"}"#);
//!
//! let error = api::merge_patch(&mut user, r#"{"id": 8, "password": "short"}"#).unwrap_err();
//! let codes: Vec<_> = error.violations().iter().map(|violation| violation.code()).collect();
//! assert_eq!(codes, ["read_only", "length"]);
//! assert_eq!(api::Problem::from(&error).status(), 422);
//! # Ok::<(), beans::Error>(())
//! ```

// A new value is made by the JSON reader, under the policy in `read.rs`. A change to a stored one
// always comes down to the JSON that the client wants it to have: a PUT gives that, and a patch
// makes it of what the client is shown. `plan/` holds that JSON against the value, and `apply.rs`
// carries the plan out in one transaction.

mod apply;
mod faults;
mod given;
mod id;
mod make;
mod path;
mod plan;
mod presets;
mod problem;
mod read;
mod request;

use alloc::string::String;
use alloc::vec::Vec;

use beans_core::__private::formats::{Gate, Mode, ViewMut, edit};

pub use crate::integration::schema::clients::{Body, components, schema};
pub use path::path;
pub use problem::Problem;

use crate::io::input::{decode, without_mark};
use crate::json_patch::shown::{self, Marks, PatchKind};
use crate::json_tokens::Lexer;
use crate::{
    BeanBuilder, Error, ErrorKind, Modeled, ReadOptions, Ref, Result, Violation, Writable,
};
use presets::Presets;
use request::Request;

/// Makes a `T` of the body of a POST. `set` gives it its `server_owned` properties, also those of
/// beans that are flattened into it. Any other property that it sets overrides the body.
///
/// # Errors
///
/// `Invalid`, with everything that is wrong with a well-formed body; `Syntax` for a malformed one;
/// and `Limit` past the limits of [`ReadOptions`]. An error from `set`, a value of its that breaks a
/// rule, and a `server_owned` property with no value are the server's faults: the [`Problem`] is a 500.
///
/// ```
/// # #[derive(beans::Bean)]
/// # struct Note { #[bean(server_owned)] id: u32, text: String }
/// let note: Note = beans::api::create(r#"{"text": "hi"}"#, |note| note.set("id", 1))?;
/// assert_eq!((note.id, &*note.text), (1, "hi"));
/// # Ok::<(), beans::Error>(())
/// ```
pub fn create<T: Modeled>(
    body: impl AsRef<[u8]>,
    set: impl FnOnce(BeanBuilder<'static>) -> Result<BeanBuilder<'static>>,
) -> Result<T> {
    with_text(body.as_ref(), |text| {
        let given = set(presets::builder(T::model())).and_then(Presets::of_builder);
        let (presets, request) = (
            given.map_err(Error::servers)?,
            Request::new(text, Marks::new()),
        );
        Gate::new()
            .make(T::model(), |target| request.read_whole(target, &presets))
            .map_err(|error| match presets.are_to_blame(&error) {
                true => error.servers(),
                false => faults::told(error, true),
            })
    })
}

/// Makes a value what the body of a PUT says. It is all or nothing.
///
/// A bean that stays the same one keeps its skipped fields, and the secrets and `server_owned`
/// properties that the body leaves out.
///
/// # Errors
///
/// Those of [`create`]. Another value for a `read_only` or `server_owned` property is a `read_only`
/// violation.
///
/// ```
/// # #[derive(beans::Bean)]
/// # struct Note { #[bean(server_owned)] id: u32, text: String }
/// let mut note = Note { id: 1, text: "hi".into() };
/// beans::api::replace(&mut note, r#"{"text": "bye"}"#)?;
/// assert_eq!((note.id, &*note.text), (1, "bye"));
/// # Ok::<(), beans::Error>(())
/// ```
pub fn replace<T: Writable + ?Sized>(value: &mut T, body: impl AsRef<[u8]>) -> Result<()> {
    with_text(body.as_ref(), |text| {
        let mut json = Lexer::new(text, &ReadOptions::new(), false);
        json.skip().and_then(|()| json.finish())?;
        change(
            value.__view_mut(),
            &Request::new(text, Marks::new()),
            Vec::new(),
        )
        .map_err(|error| faults::told(error, true))
    })
}

/// Applies a JSON Merge Patch (RFC 7386) to what [`to_string`] shows of a value, and takes the
/// result as [`replace`] would. `null` makes an `Option` `None`, even if it has a default.
///
/// # Errors
///
/// Those of [`replace`].
///
/// ```
/// # #[derive(beans::Bean)]
/// # struct Client { #[bean(default = Some(30))] timeout: Option<u32> }
/// let mut client = Client { timeout: Some(5) };
/// beans::api::merge_patch(&mut client, r#"{"timeout": null}"#)?;
/// assert_eq!(client.timeout, None);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn merge_patch<T: Writable + ?Sized>(value: &mut T, body: impl AsRef<[u8]>) -> Result<()> {
    patch_with(value.__view_mut(), body.as_ref(), PatchKind::Merge)
}

/// Applies a JSON Patch (RFC 6902) to what [`to_string`] shows of a value, and takes the result as
/// [`replace`] would. A secret can be set or removed, and never copied, moved or tested.
///
/// # Errors
///
/// Those of [`replace`], and `Conflict` for a `test` that fails. A pointer that leads nowhere is an
/// `unknown` violation.
///
/// ```
/// let mut primes = vec![2_u8, 5];
/// beans::api::patch(&mut primes, r#"[{"op": "add", "path": "/1", "value": 3}]"#)?;
/// assert_eq!(primes, [2, 3, 5]);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn patch<T: Writable + ?Sized>(value: &mut T, body: impl AsRef<[u8]>) -> Result<()> {
    patch_with(value.__view_mut(), body.as_ref(), PatchKind::Operations)
}

/// Writes a `&T` or a [`Ref`] as plain JSON with no secret and no version.
///
/// # Errors
///
/// Those of [`json::to_string`](crate::json::to_string), and `Conversion` for a value of which
/// nothing can be shown without a secret. All are the server's.
///
/// ```
/// # #[derive(beans::Bean)]
/// # struct Login { name: String, #[bean(secret)] password: String }
/// let login = Login { name: "ann".into(), password: "hunter2".into() };
/// assert_eq!(beans::api::to_string(&login)?, r#"{"name":"ann"}"#);
/// # Ok::<(), beans::Error>(())
/// ```
pub fn to_string<'a>(value: impl Into<Ref<'a>>) -> Result<String> {
    let value = value.into();
    let written = match value.model().is_withheld() {
        true => Err(Error::new(
            ErrorKind::Conversion,
            format_args!(
                "{} cannot be shown without a secret",
                value.model().short_name()
            ),
        )),
        false => shown::text(value.view()),
    };
    written.map_err(Error::servers)
}

fn with_text<R>(body: &[u8], read: impl FnOnce(&str) -> Result<R>) -> Result<R> {
    ReadOptions::new().check_size(body.len())?;
    let text = decode(body)?;
    let text = without_mark(&text);
    read(text).map_err(|error| error.in_text(text.as_bytes()))
}

fn patch_with(value: ViewMut<'_>, body: &[u8], kind: PatchKind) -> Result<()> {
    with_text(body, |text| {
        let patched = shown::patched(value.view(), text, kind)?;
        let request = Request::new(&patched.text, patched.marks);
        change(value, &request, patched.faults).map_err(|error| faults::told(error, false))
    })
}

/// If it has `faults` already, the change is only tried, for its others.
fn change(value: ViewMut<'_>, request: &Request<'_>, faults: Vec<Violation>) -> Result<()> {
    let plan = request.plan_root(value.view())?;
    edit(value, Mode::Rebuild, |root| {
        root.object(None, faults)?;
        plan.map_or(Ok(()), |mut plan| request.apply(&mut plan, root))
    })
}
