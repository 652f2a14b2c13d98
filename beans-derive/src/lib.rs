//! The derive macro of `beans`. Depend on that crate, which exports it.
//!
//! It works in three stages: `input` reads the item into a small tree, `check` finds everything
//! that is wrong with it, and `expand`, which cannot fail, writes the code.
#![forbid(unsafe_code)]

mod check;
mod errors;
mod expand;
mod input;
#[cfg(test)]
mod snapshots;

use proc_macro2::TokenStream;

use crate::errors::Errors;

/// Gives a struct or an enum its model, its meta-bean and its typed queries.
///
/// All attributes are written `#[bean(…)]`.
///
/// | on a type | effect |
/// |---|---|
/// | `name = "…"` | its name in documents |
/// | `alias = "…"` | an older class name, which the Joda formats still read |
/// | `rename_all = "camelCase"` | the case of its properties' or variants' names |
/// | `rename_all_fields = "camelCase"` | the case of the properties of an enum's variants |
/// | `immutable` | private fields, getters, `builder()` and `to_builder()` |
/// | `builder`, `builder = Name` | a typed builder, called `TypeBuilder` unless it is named |
/// | `new` | `Type::new(…)`, of the required fields |
/// | `accessors` | getters and checked `set_x` setters |
/// | `validate = f` | a check: `fn(&Self) -> Result<(), E>`, where `E` is `Display`, a `Violation` or a `Vec<Violation>` |
/// | `invariant = f` | the same, run only once every field has passed |
/// | `pre_build = f` | `fn(&mut Self)`, run before the checks |
/// | `default` | missing properties come from `Self::default()` |
/// | `derived(age: u32)` | a read-only property computed by the method `age` |
/// | `implement(PartialEq, Eq, Hash, Ord, Debug, Display, Serialize, Deserialize)` | those traits, through the model |
/// | `transparent` | a newtype that stands for its field |
/// | `as_string` | a leaf, through `Display` and `FromStr` |
/// | `serde` | follows the `#[serde(…)]` attributes of the type, its variants and its fields |
/// | `tag = "…"`, `content = "…"`, `untagged` | how a document tells the variant, as in serde |
/// | `ignore_unknown` | readers pass over properties that it does not have |
/// | `opaque` | known only by its `Serialize` and `Deserialize` |
/// | `version = 2, migrate = f` | `fn(&mut Value, from: u32) -> Result<(), impl Display>` upgrades a document |
/// | `version_field = "v"` | stores the version as the first property, under this name |
/// | `annotate(EXPR, …)` | typed annotations |
/// | `crate = path` | where `beans` is, if it was renamed |
/// | `bound = "…"` | bounds in place of the inferred ones |
///
/// | on a field | effect |
/// |---|---|
/// | `rename = "…"`, `alias = "…"` | its name; an older name that is still accepted |
/// | `id` | identifies the bean in a list |
/// | `skip` | not a property; `Default` when built |
/// | `read_only` | given when built, never changed after |
/// | `server_owned` | shown to clients, never set by them |
/// | `default`, `default = EXPR` | optional in builders and documents |
/// | `not_empty`, `not_blank`, `range = 1..=9`, `length = 1..=80`, `pattern = "…"`, `email`, `unique`, `validate = f` | checks; on an `Option` they apply to `Some` |
/// | `each(…)` | those checks, on each element |
/// | `into` | its setters take `impl Into<T>` |
/// | `adder = tag` | the builder's `tag(item)` adds to the collection |
/// | `maybe` | beside `default`: the builder's `maybe_x(Option<T>)` |
/// | `ignore` | left out of `equal`, `compare`, `hash` and `diff` |
/// | `compare_with = f` | its own order: `fn(&T, &T) -> Ordering` |
/// | `model = EXPR` | its own model, a `ModelOf<T>` |
/// | `secret` | shown as `***` |
/// | `java = "double[]"` | its declared type in Java, for the Joda formats |
/// | `flatten` | its members stand among those of the bean |
/// | `skip_serializing_if = f` | left out of a document where `f(&value)` |
/// | `opaque` | known only by its type's `Serialize` and `Deserialize` |
/// | `annotate(EXPR, …)` | typed annotations |
///
/// | on a variant | effect |
/// |---|---|
/// | `rename = "…"`, `alias = "…"` | as for a field |
/// | `rename_all = "camelCase"` | the case of its properties' names |
/// | `default` | the variant that is meant where a Joda document names no type |
/// | `untagged` | told by what fits, after the variants that have a tag |
/// | `other` | stands for every unknown tag |
#[proc_macro_derive(Bean, attributes(bean, serde))]
pub fn derive_bean(item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(item.into()).into()
}

fn derive(item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    // Code is written in spite of errors, so that they do not set off more wherever the type is used.
    let code = input::read(item, &mut errors).map(|bean| {
        check::check(&bean, &mut errors);
        expand::expand(&bean)
    });
    errors.into_tokens().chain(code).collect()
}
