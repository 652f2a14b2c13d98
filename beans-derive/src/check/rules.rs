//! Checks that do not fit the type that they stand on, as far as its spelling tells.

use syn::{LitStr, Type};

use crate::errors::Errors;
use crate::input::checks::{Check, CheckKind, Checks, counts_in_vain};
use crate::input::ty::{Spelling, collection, inside_options, spelling};
use crate::input::values::Text;

/// `ty` is `None` for the elements of a collection whose spelling does not show them.
pub(super) fn check(Checks(checks): &Checks, ty: Option<&Type>, errors: &mut Errors) {
    let ty = ty.map(|ty| inside_options(ty).0);
    let is_scalar = matches!(ty.map(spelling), Some(Spelling::Scalar));
    let is_string = matches!(ty.map(spelling), Some(Spelling::String));
    let is_list = ty.is_some_and(|ty| {
        matches!(
            (spelling(ty), ty),
            (Spelling::Vec(_), _) | (_, Type::Array(_))
        )
    });
    let parts = ty.and_then(collection);
    for Check { name, kind } in checks {
        let fault = match kind {
            CheckKind::NotEmpty | CheckKind::Length(_) if is_scalar => {
                "is for text and collections; use `range` or `validate` here"
            }
            CheckKind::NotBlank | CheckKind::Email | CheckKind::Pattern(_) if is_scalar => {
                "is for text; use `range` or `validate` here"
            }
            CheckKind::NotBlank if is_list => {
                "is for text; use `not_empty` here, or `each(not_blank)`"
            }
            CheckKind::Email | CheckKind::Pattern(_) if parts.is_some() => {
                "is for text; put it in `each(…)` to check the elements"
            }
            CheckKind::Range(range)
                if is_string && ty.is_some_and(|ty| counts_in_vain(range, ty)) =>
            {
                "compares the text itself; use `length` to count its characters"
            }
            CheckKind::Range(range) if ty.is_some_and(|ty| counts_in_vain(range, ty)) => {
                "compares the collection itself; use `length` to count its elements, or `each(range = …)`"
            }
            CheckKind::Unique
                if is_scalar || is_string || parts.is_some_and(|p| p.is_set || p.key.is_some()) =>
            {
                "is for a list, whose elements it compares; remove it"
            }
            CheckKind::Each(_) if is_scalar || is_string => {
                "is for a list, a set or a map; write its checks without it"
            }
            CheckKind::Each(inner) => {
                check(inner, parts.map(|parts| parts.element), errors);
                continue;
            }
            CheckKind::Pattern(Text(pattern)) => {
                compile(pattern, errors);
                continue;
            }
            _ => continue,
        };
        errors.on(name, format!("`{name}` {fault}"));
    }
}

/// The elements of an opaque field are known only as what they serialize to.
pub(super) fn on_opaque(Checks(checks): &Checks, is_in_each: bool, errors: &mut Errors) {
    for Check { name, kind } in checks {
        match kind {
            CheckKind::Each(inner) => on_opaque(inner, true, errors),
            CheckKind::Range(_) | CheckKind::Validate(_) if is_in_each => {
                let message = format!(
                    "`{name}` cannot reach the elements of an opaque field; put `validate = f` on the field"
                );
                errors.on(name, message);
            }
            _ => {}
        }
    }
}

#[cfg(feature = "regex")]
fn compile(pattern: &LitStr, errors: &mut Errors) {
    if let Err(error) = regex::Regex::new(&pattern.value()) {
        errors.on(pattern, error);
    }
}

#[cfg(not(feature = "regex"))]
fn compile(pattern: &LitStr, errors: &mut Errors) {
    errors.on(pattern, "`pattern` needs the feature `regex` of beans");
}
