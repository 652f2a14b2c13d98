//! Our words for those that users bring from serde, validator, garde, bon and derive_builder. The
//! nearest name would mislead: `skip`, for `skip_serializing`, also stops the field from being read.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Meta, MetaNameValue, Token};

use super::tokens::source;

/// What to write in the place of an attribute that does not exist.
pub(super) fn for_word(name: &str) -> Option<&'static str> {
    Some(match name {
        // Documents
        "deny_unknown_fields" => "remove it, since unknown properties are refused by default",
        "skip_serializing" | "skip_deserializing" | "with" | "serialize_with"
        | "deserialize_with" | "from" | "try_from" | "into" => {
            "write it in `#[serde(…)]`, and give the type `#[bean(serde)]`"
        }
        "remote" => "use `opaque`, or give the field a `model`",
        "borrow" => "remove it, since a bean owns its data",
        "expecting" | "variant_identifier" | "field_identifier" => "remove it",
        "write_only" | "sensitive" | "redact" | "password" => {
            "use `secret`, which masks the value wherever it is shown"
        }
        "key" | "primary_key" => "use `id`",

        // Checks
        "min" | "max" | "minimum" | "maximum" | "exclusive_min" | "exclusive_max" => {
            "write a range, such as `range = 1..=9`"
        }
        "len" | "size" | "min_length" | "max_length" | "min_items" | "max_items" => {
            "write a range of lengths, such as `length = 1..=80`"
        }
        "non_empty" | "nonempty" => "use `not_empty`",
        "regex" | "ascii" | "alphanumeric" | "contains" | "prefix" | "suffix" => {
            "use `pattern = \"…\"`"
        }
        "custom"
        | "function"
        | "does_not_contain"
        | "non_control_character"
        | "credit_card"
        | "phone_number" => "write the check as a function: `validate = f`",
        "url" => "make the field a `url::Url`, with the feature `url`",
        "ip" | "ipv4" | "ipv6" => "make the field an `IpAddr`, an `Ipv4Addr` or an `Ipv6Addr`",
        "must_match" | "matches" | "schema" => {
            "put `validate = f` on the type, where it sees every field"
        }
        "skip_on_field_errors" => "use `invariant = f`, which runs once the fields have passed",
        "inner" => "use `each(…)` for elements; a check on an `Option` applies to `Some` already",
        "unique_items" | "distinct" => "use `unique`",
        "nested" | "dive" => "remove it, since the beans inside a bean are always checked",
        "allow_unvalidated" => "remove it, since a field needs no check",
        "required" => "a field is required unless it is an `Option` or has a `default`",
        "optional" => "make the field an `Option`, or give it a `default`",
        "message" | "code" | "params" => {
            "return a `Violation` from `validate = f`, or translate by `Violation::code`"
        }
        "context" | "adapt" => "a check is given only the value; use `validate = f`",

        // Builders
        "setter" | "setters" | "builder" => {
            "write `into`, `adder = name`, `maybe` or `default` on the field, and `builder` or `accessors` on the type"
        }
        "getter" | "getters" | "get" | "set" => "put `accessors` or `immutable` on the type",
        "on" => "a `String` takes `impl Into<String>` already; put `into` on any other field",
        "strip_option" => "remove it: the setter of an `Option` takes what that holds",
        "try_setter" | "transform" => "use `into`, and check the value with `validate = f`",
        "field" | "extend" | "push" => "use `adder = name` to add to a collection",
        "overwritable" => "start from `to_builder()`, whose fields can be set any number of times",
        "build_fn" | "finish_fn" => "it is always `build`; give the type `validate` or `pre_build`",
        "start_fn" | "constructor" | "custom_constructor" => {
            "it is always `builder`; `new` on the type adds a function of the required fields"
        }
        "builder_type" => "name the builder with `builder = Name`",
        "state_mod" | "private" | "public" | "vis" | "no_std" => {
            "remove it: what is generated has the type's visibility, and needs no `std`"
        }
        "default_code" | "default_value" => "use `default = EXPR`",
        "derive" => "use `implement(…)`",
        _ => return None,
    })
}

/// Our spelling of an attribute that exists, where it is written as another crate's is.
pub(super) fn for_form(item: &Meta) -> Option<syn::Error> {
    let name = item.path().get_ident()?.to_string();
    let message = match (&*name, item) {
        ("range" | "length", Meta::List(list)) => {
            let parse = Punctuated::<MetaNameValue, Token![,]>::parse_terminated;
            let pairs = list.parse_args_with(parse).unwrap_or_default();
            let end = |name| {
                let pair = pairs.iter().find(|pair| pair.path.is_ident(name))?;
                Some(source(pair.value.to_token_stream()))
            };
            let exactly = end("equal");
            let min = end("min").or(exactly.clone()).unwrap_or_default();
            let range = match (end("max").or(exactly), end("exclusive_max")) {
                (Some(max), _) => format!("{min}..={max}"),
                (None, Some(max)) => format!("{min}..{max}"),
                (None, None) if min.is_empty() => "1..=9".into(),
                (None, None) => format!("{min}.."),
            };
            format!("write this as a range: `{name} = {range}`")
        }
        ("each", Meta::NameValue(_)) => {
            "`each(…)` checks the elements; a method that adds one is `adder = name`".into()
        }
        _ => return None,
    };
    Some(syn::Error::new_spanned(item.path(), message))
}

/// The nearest of the `known` names, if `name` could be a slip for it and does not just look like it.
pub(super) fn for_slip(name: &str, known: &[&[&'static str]]) -> Option<&'static str> {
    for edits in 1..=(name.len() / 4).max(1) {
        for guess in known.concat() {
            if is_within(name.as_bytes(), guess.as_bytes(), edits) {
                return Some(guess);
            }
        }
    }
    None
}

/// Whether so many `edits` make one of the other. Each adds, drops or changes a letter, or swaps two.
fn is_within(a: &[u8], b: &[u8], edits: usize) -> bool {
    match (a, b) {
        _ if a.len().abs_diff(b.len()) > edits => false,
        ([], _) | (_, []) => true,
        ([x, a @ ..], [y, b @ ..]) if x == y => is_within(a, b, edits),
        _ if edits == 0 => false,
        ([w, x, a @ ..], [y, z, b @ ..]) if (w, x) == (z, y) && is_within(a, b, edits - 1) => true,
        ([_, x @ ..], [_, y @ ..]) => {
            is_within(x, b, edits - 1) || is_within(a, y, edits - 1) || is_within(x, y, edits - 1)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::for_slip;

    #[test]
    fn a_slip_is_up_to_one_edit_in_four_letters_from_the_nearest_name() {
        let guess = |name: &str| for_slip(name, &[&["skip", "rename_all"], &["rename", "id"]]);
        for slip in ["skp", "skips", "sikp", "skop", "kip"] {
            assert_eq!(guess(slip), Some("skip"), "{slip}");
        }
        assert_eq!(guess("renamed_al"), Some("rename_all"));
        assert_eq!(guess("renames"), Some("rename"));
        for other in ["sk", "ksop", "identity", &"x".repeat(1000)] {
            assert_eq!(guess(other), None, "{other}");
        }
    }
}
