//! The typed builder.
//!
//! It holds a place for each field's value, and its one parameter of state says which of them are set.
//! The state's logic is written once, in the core. Here each field gets only a marker type, which
//! has a place in the state and names the field in errors and in rustdoc. The wording of those errors
//! has to stay in the core too: `#[diagnostic]` is out of reach under `no_implicit_prelude`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Expr;

use super::accessors::{parameter, setter_docs};
use super::syntax::{call, method_of, near, number};
use super::{Context, Items, bounds, construct};
use crate::input::ty::{Spelling, spelling};
use crate::input::{Field, Record};

struct Builder<'a> {
    cx: &'a Context<'a>,
    record: &'a Record,
    name: Ident,
    state: Ident,
    /// A required field whose setter competes with `build()` for the name.
    rival: Option<&'a Field>,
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
            .find(|field| is_required(cx, field) && field.stem() == "build"),
    };
    Items {
        named: builder.definition(),
        hidden: [builder.starts(), builder.methods()].into_iter().collect(),
    }
}

fn is_required(cx: &Context<'_>, field: &Field) -> bool {
    field.is_stored()
        && field.attrs.default.is_none()
        && cx.bean.attrs.default.is_none()
        && !field.is_option()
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
        let types = self.record.fields.iter().map(|field| &field.ty);
        let doc = format!(
            " Builds [`{0}`]. Start with [`{0}::builder`] or [`{0}::to_builder`].\n\n \
             `{state}` records which fields are set, so that a missing or repeated one is a compile error.",
            cx.name
        );
        quote! {
            #[doc = #doc]
            #[must_use = "a builder does nothing until `build` is called"]
            #vis struct #name<#(#params,)* #state = #krate::__private::Empty> where #declared {
                slots: (#(#krate::__private::Held<#types>,)*),
                state: ::core::marker::PhantomData<#state>,
            }
        }
    }

    /// `builder` and `to_builder`.
    fn starts(&self) -> TokenStream {
        let Self { cx, name, .. } = self;
        let Context {
            params,
            args,
            ty,
            declared,
            ..
        } = cx;
        let (vis, fields) = (&cx.vis, &self.record.fields);
        let nothing = fields.iter().map(|_| quote!(__b::Unset));
        let members = fields.iter().map(|field| &field.member);
        let mut seen = std::collections::HashSet::new();
        let types = fields.iter().map(|field| &field.ty);
        let doubtful = types.filter(|ty| !is_surely_clone(ty) && seen.insert(*ty));
        quote! {
            impl<#params> #ty where #declared {
                /// Starts a builder with no field set.
                #[inline]
                #vis fn builder() -> #name<#args> {
                    #name { slots: (#(#nothing,)*), state: __b::PhantomData }
                }

                /// Starts a builder with a clone of every field, any of which can be set anew.
                #[inline]
                #vis fn to_builder(&self) -> #name<#args __b::Prefilled>
                // `for` puts the bound off until a call, so a type that is not `Clone` lacks only this.
                where #(for<'__a> #doubtful: __b::Clone,)*
                {
                    #name { slots: (#(__b::Set(__b::Clone::clone(&self.#members)),)*), state: __b::PhantomData }
                }
            }
        }
    }

    fn methods(&self) -> TokenStream {
        let Self {
            cx, name, state, ..
        } = self;
        let Context {
            params,
            args,
            declared,
            ..
        } = cx;
        let (mut markers, mut places) = (Vec::new(), Vec::new());
        let (mut setters, mut required) = (Vec::new(), Vec::new());
        let module = cx.fresh("field");
        let count = self.record.stored().count();
        for (position, field) in self.record.fields.iter().enumerate() {
            if !field.is_stored() {
                continue;
            }
            let place = match self.rival {
                Some(rival) if rival.index == field.index => quote!(__b::Left<()>),
                Some(_) => {
                    let place = place(field.index, count);
                    quote!(__b::Right<#place>)
                }
                None => place(field.index, count),
            };
            let marker = method_of(field);
            let key = quote!(#module::#marker);
            markers.push(marker);
            places.push(quote!(impl __b::Placed for #key { type Place = #place; }));
            let tail = quote!(-> #name<#args #state::Next> where #state: __b::CanSet<#key>);
            setters.push(self.setters(position, field, tail));
            if is_required(cx, field) {
                required.push(quote!(__b::IsSet<#key>));
            }
        }
        let (finish, disjoint) = match self.rival {
            None => (self.finish(&quote!(#state), &required), TokenStream::new()),
            Some(rival) => (TokenStream::new(), self.share_build(rival, &required)),
        };
        let label = name.to_string();
        quote! {
            mod #module { #(pub enum #markers {})* }
            #(#places)*
            impl<#params #state> #name<#args #state> where #declared { #(#setters)* #finish }
            #disjoint
            impl<#params #state> __b::fmt::Debug for #name<#args #state> where #declared {
                fn fmt(&self, __f: &mut __b::fmt::Formatter<'_>) -> __b::fmt::Result {
                    __f.debug_struct(#label).finish_non_exhaustive()
                }
            }
        }
    }

    /// `tail` is the signature from the arrow on.
    fn setters(&self, position: usize, field: &Field, tail: TokenStream) -> TokenStream {
        let (name, vis, position) = (&self.name, &self.cx.vis, number(position));
        let setter =
            |method: Ident, summary: String, parameter: TokenStream, value: TokenStream| {
                let docs = setter_docs(&summary, field);
                quote! {
                    #docs #[inline]
                    #vis fn #method(mut self, value: #parameter) #tail {
                        self.slots.#position = __b::Set(#value);
                        #name { slots: self.slots, state: __b::PhantomData }
                    }
                }
            };
        let named = |verb| Ident::new(&field.method_after(verb), near(field.span()));
        let (stem, ty) = (field.stem(), &field.ty);
        let method = if stem == "build" {
            named("with")
        } else {
            method_of(field)
        };
        let need = if is_required(self.cx, field) {
            "required"
        } else {
            "optional"
        };
        let summary = format!(" Sets `{stem}`, which is {need}.");
        if let Spelling::Option(inner) = spelling(ty) {
            let (parameter, value) = parameter(inner);
            let mut both = setter(method, summary, parameter, quote!(__b::Some(#value)));
            let summary = format!(" Sets `{stem}` from an `Option`.");
            both.extend(setter(named("maybe"), summary, quote!(#ty), quote!(value)));
            return both;
        }
        let (parameter, value) = parameter(ty);
        setter(method, summary, parameter, value)
    }

    /// `build`, for a builder in `state`. It is always inlined, since only at the call is it known
    /// which slots are full, and then nearly all of it folds away.
    fn finish(&self, state: &TokenStream, required: &[TokenStream]) -> TokenStream {
        let Context {
            bean,
            krate,
            ty,
            inferred,
            ..
        } = self.cx;
        let (vis, value) = (&self.cx.vis, self.assemble());
        let complete = (!required.is_empty()).then(|| quote!(#state: #(#required)+*,));
        let doc = format!(" Makes the [`{}`].", self.cx.name);
        if bean.has_checks() {
            return quote! {
                #[doc = #doc]
                #[doc = ""]
                #[doc = " # Errors"]
                #[doc = ""]
                #[doc = " If any check fails. The error has every violation."]
                #[inline(always)]
                #vis fn build(self) -> #krate::Result<#ty> where #complete #inferred {
                    __b::admit::<#ty>(#value)
                }
            };
        }
        let bounds = match &bean.attrs.bound {
            Some(_) => inferred.clone(),
            None => bounds::for_defaults(bean, ty),
        };
        let body = match &bean.attrs.pre_build {
            Some(pre_build) => {
                let call = call(pre_build, &[quote!(&mut __bean)]);
                quote!(let mut __bean: #ty = #value; #call; __bean)
            }
            None => value,
        };
        quote!(#[doc = #doc] #[inline(always)] #[must_use] #vis fn build(self) -> #ty where #complete #bounds { #body })
    }

    /// The bean, before `pre_build` and the checks.
    fn assemble(&self) -> TokenStream {
        let Self { cx, record, .. } = self;
        let slot = |field: &Field| format_ident!("__{}", field.method_after("slot"));
        let or_default = |field: &Field| {
            let (slot, default) = (slot(field), construct::default_of(field));
            quote!(match #slot { __b::Set(__value) => __value, __b::Unset => #default })
        };
        let bean = if cx.bean.attrs.default.is_some() {
            construct::over_default(cx, record, |field| {
                if field.attrs.default.is_none() {
                    let slot = slot(field);
                    return Some(quote!(#slot.into_option()));
                }
                let value = or_default(field);
                Some(quote!(__b::Some(#value)))
            })
        } else {
            construct::literal(cx, record, |field| {
                if is_required(cx, field) {
                    slot(field).into_token_stream()
                } else {
                    or_default(field)
                }
            })
        };
        let patterns = record.fields.iter().map(|field| {
            let slot = slot(field);
            if is_required(cx, field) {
                quote!(__b::Set(#slot))
            } else {
                quote!(#slot)
            }
        });
        quote!(match self.slots { (#(#patterns,)*) => #bean, _ => __b::incomplete() })
    }

    /// Until a required field called `build` is set, `build` is its setter; from then on, it makes
    /// the bean. The field has the state's left half to itself, so these impls do not overlap.
    fn share_build(&self, field: &Field, required: &[TokenStream]) -> TokenStream {
        let Self {
            cx, name, state, ..
        } = self;
        let Context {
            params,
            args,
            declared,
            ..
        } = cx;
        let (vis, (parameter, _)) = (&cx.vis, parameter(&field.ty));
        let docs = setter_docs(" Sets `build`, which is required.", field);
        let setter = |rest| {
            quote! {
                #docs #[inline]
                #vis fn build(self, value: #parameter) -> #name<#args (__b::Full, #rest)> { self.with_build(value) }
            }
        };
        let (at_first, later) = (setter(quote!(__b::Empty)), setter(quote!(#state)));
        let finish = self.finish(&quote!((__b::Full, #state)), required);
        let finish_prefilled = self.finish(&quote!(__b::Prefilled), &[]);
        quote! {
            impl<#params> #name<#args __b::Empty> where #declared { #at_first }
            impl<#params #state> #name<#args (__b::Empty, #state)> where #declared { #later }
            impl<#params #state> #name<#args (__b::Full, #state)> where #declared { #finish }
            impl<#params> #name<#args __b::Prefilled> where #declared { #finish_prefilled }
        }
    }
}

/// The way to leaf `index` in a balanced tree of `count` leaves.
fn place(index: usize, count: usize) -> TokenStream {
    let half = count / 2;
    if count == 1 {
        quote!(())
    } else if index < half {
        let rest = place(index, half);
        quote!(__b::Left<#rest>)
    } else {
        let rest = place(index - half, count - half);
        quote!(__b::Right<#rest>)
    }
}

fn is_surely_clone(ty: &syn::Type) -> bool {
    match spelling(ty) {
        Spelling::Scalar | Spelling::String => true,
        Spelling::Vec(inner) | Spelling::Option(inner) => is_surely_clone(inner),
        Spelling::Other => false,
    }
}
