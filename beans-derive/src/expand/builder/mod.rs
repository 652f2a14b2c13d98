//! The typed builder.
//!
//! It holds one value, its state, whose type says which fields are set.
//! The state's logic is written once, in the core. Here each field gets only a marker type, which
//! has a place in the state and names the field in errors and in rustdoc. The wording of those errors
//! has to stay in the core too: `#[diagnostic]` is out of reach under `no_implicit_prelude`.

mod setters;
mod state;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Expr;

use self::state::{place, tuples};

use super::syntax::{method_of, near, parameter};
use super::{Context, Items, construct, docs, factory};
use crate::input::tokens::spelt;
use crate::input::ty::is_plain_data;
use crate::input::{Field, Record};

struct Builder<'a> {
    cx: &'a Context<'a>,
    record: &'a Record,
    name: Ident,
    state: Ident,
    /// A required field whose setter competes with `build()` for the name.
    rival: Option<&'a Field>,
}

/// What a field is if its setter is not called.
enum Need {
    Required,
    OrNone,
    OrDefault,
}

pub(super) fn expand(cx: &Context<'_>, record: &Record) -> Items {
    if !cx.bean.has_builder() {
        return Items::default();
    }
    let name = match cx
        .bean
        .attrs
        .builder
        .as_ref()
        .and_then(|b| b.value.as_ref())
    {
        Some(Expr::Path(name)) => name.path.get_ident().cloned(),
        _ => None,
    };
    let default_name = || format_ident!("{}Builder", cx.name, span = near(cx.bean.ident.span()));
    let builder = Builder {
        cx,
        record,
        name: name.unwrap_or_else(default_name),
        state: cx.fresh("S"),
        rival: record
            .stored()
            .find(|field| cx.bean.requires(field) && field.stem() == "build"),
    };
    Items {
        named: builder.definition(),
        hidden: [builder.starts(), builder.methods()].into_iter().collect(),
    }
}

impl Builder<'_> {
    fn definition(&self) -> TokenStream {
        let Self {
            cx, name, state, ..
        } = self;
        let Context {
            krate, declared, ..
        } = cx;
        let (vis, params) = (&cx.vis, cx.bean.generics.params.iter());
        let (ty, empty) = (
            &cx.ty,
            self.tree(&|Field { attrs, ty, .. }| match attrs.adder {
                Some(_) => quote!(#krate::__private::generated::Defaultable<#ty>),
                None => quote!(#krate::__private::generated::Empty),
            }),
        );
        let bean = self
            .is_generic()
            .then(|| quote!(bean: ::core::marker::PhantomData<fn() -> #ty>,));
        let doc = format!(
            " Builds [`{0}`]. Start with [`{0}::builder`] or [`{0}::to_builder`].\n\n \
             `{state}` records which fields are set, so that a missing or repeated one is a compile error. \
             A setter changes it, which the `Self` in these signatures does not show.",
            cx.name
        );
        let params = quote!(#(#params,)*);
        let starting_as = |empty: TokenStream| {
            quote! {
                #[doc = #doc]
                #[must_use = "a builder does nothing until `build` is called"]
                #vis struct #name<#params #state = #empty> where #declared {
                    state: #state,
                    #bean
                }
            }
        };
        let (real, shown) = (starting_as(empty), starting_as(quote!(())));
        quote!(#[cfg(not(doc))] #real #[cfg(doc)] #shown)
    }

    fn is_generic(&self) -> bool {
        !self.cx.bean.generics.params.is_empty()
    }

    /// A builder that holds `state`.
    fn holding(&self, state: TokenStream) -> TokenStream {
        let name = &self.name;
        let bean = self.is_generic().then(|| quote!(bean: __b::PhantomData));
        quote!(#name { state: #state, #bean })
    }

    /// The stored fields but the rival, in the order of the state's leaves. A rival's state is a
    /// pair of its leaf and these.
    fn others(&self) -> Vec<&Field> {
        let is_rival = |field: &Field| self.rival.is_some_and(|rival| rival.index == field.index);
        self.record.stored().filter(|f| !is_rival(f)).collect()
    }

    /// A type or a pattern in the shape of the state.
    fn tree(&self, leaf: &impl Fn(&Field) -> TokenStream) -> TokenStream {
        let others = tuples(&self.others(), leaf);
        match self.rival.map(leaf) {
            Some(rival) => quote!((#rival, #others)),
            None => others,
        }
    }

    /// `builder` and `to_builder`.
    fn starts(&self) -> TokenStream {
        let Self { cx, name, .. } = self;
        let [params, args, declared, inferred] = cx.generics();
        let ty = &cx.ty;
        let (vis, fields) = (&cx.vis, &self.record.fields);
        let copy = construct::literal(
            cx,
            self.record,
            |Field { member, .. }| quote!(__b::Clone::clone(&self.#member)),
        );
        let empty = self.holding(self.tree(&|field| match field.attrs.adder {
            Some(_) => quote!(__b::Unset),
            None => quote!(__b::Empty),
        }));
        let prefilled = self.holding(quote!(__b::prefilled(#copy)));
        let any = syn::Lifetime::new(&format!("'{}", cx.unused("a")), Span::call_site());
        let mut seen = std::collections::HashSet::new();
        let types = fields.iter().map(|field| &field.ty);
        let doubtful = types.filter(|ty| !is_plain_data(ty) && seen.insert(spelt(ty)));
        quote! {
            impl<#params> #ty where #declared {
                /// Starts a builder with no field set.
                #[inline]
                #vis fn builder() -> #name<#args> { #empty }

                /// Starts a builder with a clone of every field, any of which can be set anew.
                #[inline]
                #vis fn to_builder(&self) -> #name<#args __b::Prefilled<Self>>
                // `for` puts the bound off until a call, so a type that is not `Clone` lacks only this.
                where #(for<#any> #doubtful: __b::Clone,)* #inferred
                { #prefilled }
            }
        }
    }

    fn methods(&self) -> TokenStream {
        let Self {
            cx, name, state, ..
        } = self;
        let [params, args, declared, _] = cx.generics();
        let (mut markers, mut places) = (Vec::new(), Vec::new());
        let (mut setters, mut required) = (Vec::new(), Vec::new());
        let module = cx.fresh("field");
        let others = self.others();
        for field in self.record.stored() {
            let place = match others.iter().position(|other| other.index == field.index) {
                None => quote!(__b::In<0, ()>),
                Some(leaf) if self.rival.is_none() => place(leaf, others.len()),
                Some(leaf) => {
                    let place = place(leaf, others.len());
                    quote!(__b::In<1, #place>)
                }
            };
            let marker = method_of(field);
            let key = quote!(#module::#marker);
            markers.push(marker);
            places.push(quote!(impl __b::FieldMarker for #key { type LeafPath = #place; }));
            setters.extend(self.setters(field, &key));
            if cx.bean.requires(field) {
                required.push(quote!(__b::IsSet<#key>));
            }
        }
        let (finish, disjoint) = match self.rival {
            None => (self.finish(&quote!(#state), &required), TokenStream::new()),
            Some(rival) => (TokenStream::new(), self.share_build(rival, &required)),
        };
        let label = name.to_string();
        let (heads, rests): (Vec<_>, Vec<_>) = setters
            .into_iter()
            .map(|setter| (setter.head, setter.rest))
            .unzip();
        let build = factory::described(cx, &quote!(fn build(self)));
        let build = self.rival.is_none().then(|| self.documented(&build));
        quote! {
            mod #module { #(pub enum #markers {})* }
            #(#places)*
            #[cfg(not(doc))]
            impl<#params #state> #name<#args #state> where #declared { #(#heads #rests)* #finish }
            // Rustdoc is shown what a caller has to know, and not how the state is kept.
            #[cfg(doc)]
            impl<#params #state> #name<#args #state> where #declared { #(#heads -> Self { self })* #build }
            #disjoint
            impl<#params #state> __b::fmt::Debug for #name<#args #state> where #declared {
                fn fmt(&self, __f: &mut __b::fmt::Formatter<'_>) -> __b::fmt::Result {
                    __f.debug_struct(#label).finish_non_exhaustive()
                }
            }
        }
    }

    /// `build`, for a builder in `state`.
    fn finish(&self, state: &TokenStream, required: &[TokenStream]) -> TokenStream {
        let ty = &self.cx.ty;
        let fields = self.tree(&|field| {
            let ty = &field.ty;
            match self.need(field) {
                Need::Required => quote!(__b::Full<#ty>),
                Need::OrNone => quote!(#ty),
                Need::OrDefault => quote!(__b::Defaultable<#ty>),
            }
        });
        // The bound tells the compiler these types, unless the state is no type parameter.
        let told = self.rival.map_or_else(|| quote!(_), |_| fields.clone());
        let value = self.assemble(state, &told);
        let complete = quote!(#state: #(#required +)* __b::Finish<#ty, #fields>,);
        self.documented(&factory::function(
            self.cx,
            &quote!(fn build(self)),
            &complete,
            value,
        ))
    }

    fn documented(&self, build: &TokenStream) -> TokenStream {
        let doc = format!(
            " Makes the [`{}`], once every required field is set.",
            self.cx.name
        );
        quote!(#[doc = #doc] #build)
    }

    fn need(&self, field: &Field) -> Need {
        if self.cx.bean.requires(field) {
            Need::Required
        } else if !self.cx.bean.has_default_for(field) {
            Need::OrNone
        } else {
            Need::OrDefault
        }
    }

    /// The bean, before `pre_build` and the checks.
    fn assemble(&self, state: &TokenStream, fields: &TokenStream) -> TokenStream {
        let Self { cx, record, .. } = self;
        let slot = |field: &Field| format_ident!("__{}", field.method_after("slot"));
        let value = |field: &Field| {
            let (slot, default) = (slot(field), construct::default_of(field));
            match self.need(field) {
                _ if !field.is_stored() => default,
                Need::Required | Need::OrNone => slot.into_token_stream(),
                Need::OrDefault => {
                    quote!(match #slot { __b::Set(__value) => __value, __b::Unset => #default })
                }
            }
        };
        let bean = if cx.bean.attrs.default.is_some() {
            construct::over_default(cx, record, |field| {
                if field.attrs.default.is_some() {
                    let value = value(field);
                    return Some(quote!(__b::Some(#value)));
                }
                let slot = slot(field);
                field.is_stored().then(|| quote!(#slot.into_option()))
            })
        } else {
            construct::literal(cx, record, value)
        };
        let parts = self.tree(&|field| {
            let slot = slot(field);
            match self.need(field) {
                Need::Required => quote!(__b::Full(#slot)),
                _ => slot.into_token_stream(),
            }
        });
        let ty = &cx.ty;
        quote! {
            if <#state as __b::Finish<#ty, #fields>>::IS_WHOLE {
                __b::Finish::<#ty, #fields>::whole(self.state)
            } else {
                let #parts = __b::Spread::<#fields>::spread(self.state);
                #bean
            }
        }
    }

    /// Until a required field called `build` is set, `build` is its setter; from then on, it makes
    /// the bean. The field is the first of a pair, so these impls do not overlap.
    fn share_build(&self, field: &Field, required: &[TokenStream]) -> TokenStream {
        let Self {
            cx, name, state, ..
        } = self;
        let [params, args, declared, _] = cx.generics();
        let (vis, bean, ty) = (&cx.vis, &cx.ty, &field.ty);
        let (parameter, _) = parameter(ty, field.attrs.into.is_some(), &quote!(value));
        let docs = docs::for_setter(" Sets `build`, which is required.", field, None);
        let finish = self.finish(&quote!((__b::Full<#ty>, #state)), required);
        let finish_prefilled = self.finish(&quote!(__b::Prefilled<#bean>), &[]);
        quote! {
            impl<#params #state> #name<#args (__b::Empty, #state)> where #declared {
                #docs #[inline]
                #vis fn build(self, value: #parameter) -> #name<#args (__b::Full<#ty>, #state)> { self.with_build(value) }
            }
            impl<#params #state> #name<#args (__b::Full<#ty>, #state)> where #declared { #finish }
            impl<#params> #name<#args __b::Prefilled<#bean>> where #declared { #finish_prefilled }
        }
    }
}
