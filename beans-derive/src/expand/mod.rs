//! The third stage: writes the code. It cannot fail.
//!
//! Everything that users need not name stands in one `const _`, where `__b` is `beans::__private::generated`.

mod accessors;
mod adapters;
mod bounds;
mod builder;
mod checks;
mod construct;
mod context;
mod debug;
mod docs;
mod factory;
mod fields;
mod form;
mod model;
mod queries;
mod syntax;
mod traits;
mod walk;

use proc_macro2::TokenStream;
use quote::quote;

use self::context::Context;
use crate::input::{Bean, Body};

/// The code for one concern.
#[derive(Default)]
struct Items {
    /// What users name, and so has to stand beside their type.
    named: TokenStream,
    hidden: TokenStream,
}

pub(crate) fn expand(bean: &Bean) -> TokenStream {
    let cx = &Context::new(bean);
    let (mut builder, mut accessors) = (Items::default(), Items::default());
    let model = if bean.is_leaf() {
        model::leaf(cx)
    } else {
        if let Body::Struct(record) = &bean.body {
            builder = builder::expand(cx, record);
            accessors = accessors::expand(cx, record);
            accessors.hidden.extend(factory::new(cx, record));
        }
        let mut model = model::bean(cx);
        model.extend(bean.has_checks().then(|| checks::implementation(cx)));
        model
    };
    let traits = traits::expand(cx);
    let named = [builder.named, accessors.named];
    let hidden = [
        model,
        builder.hidden,
        accessors.hidden,
        traits,
        adapters::expand(cx).unwrap_or_default(),
    ];
    let krate = &cx.krate;
    quote! {
        #(#named)*
        #[allow(
            dead_code, deprecated, clippy::len_without_is_empty, clippy::type_complexity,
            reason = "this code repeats the user's tokens in places that the user did not choose"
        )]
        const _: () = {
            use #krate::__private::generated as __b;
            #(#hidden)*
        };
    }
}
