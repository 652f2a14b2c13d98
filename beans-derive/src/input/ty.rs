//! What the spelling of a type tells. A macro sees nothing else, so an alias hides all of it.

use syn::{GenericArgument, PathArguments, PathSegment, Type};

#[derive(Clone, Copy)]
pub(crate) enum Spelling<'a> {
    /// A number, a `bool` or a `char`.
    Scalar,
    String,
    Vec(&'a Type),
    Option(&'a Type),
    Other,
}

const SCALARS: [&str; 16] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];

pub(crate) fn spelling(ty: &Type) -> Spelling<'_> {
    let segments = match ty {
        Type::Group(group) => return spelling(&group.elem),
        Type::Paren(paren) => return spelling(&paren.elem),
        Type::Path(path) if path.qself.is_none() => &path.path.segments,
        _ => return Spelling::Other,
    };
    let (Some(first), Some(last)) = (segments.first(), segments.last()) else {
        return Spelling::Other;
    };
    if segments.len() > 1
        && !["std", "core", "alloc"]
            .iter()
            .any(|root| first.ident == root)
    {
        return Spelling::Other;
    }
    match (&*last.ident.to_string(), &*type_arguments(last)) {
        ("String", []) => Spelling::String,
        ("Vec", [element]) => Spelling::Vec(element),
        ("Option", [inner]) => Spelling::Option(inner),
        (name, []) if SCALARS.contains(&name) => Spelling::Scalar,
        _ => Spelling::Other,
    }
}

/// The type inside all of its `Option`s, and how many those are.
pub(crate) fn inside_options(mut ty: &Type) -> (&Type, usize) {
    let mut depth = 0;
    while let Spelling::Option(inner) = spelling(ty) {
        ty = inner;
        depth += 1;
    }
    (ty, depth)
}

pub(crate) fn type_arguments(segment: &PathSegment) -> Vec<&Type> {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else {
        return Vec::new();
    };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

pub(crate) fn is_phantom(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => is_phantom(&group.elem),
        Type::Path(ty) => ty
            .path
            .segments
            .last()
            .is_some_and(|last| last.ident == "PhantomData"),
        _ => false,
    }
}

/// What a list, a set or a map holds.
#[derive(Clone, Copy)]
pub(crate) struct Collection<'a> {
    pub(crate) key: Option<&'a Type>,
    /// An element, a member, or the value of a map.
    pub(crate) element: &'a Type,
    pub(crate) is_set: bool,
}

/// Looks through pointers.
pub(crate) fn collection(ty: &Type) -> Option<Collection<'_>> {
    let of = |key, element, is_set| {
        Some(Collection {
            key,
            element,
            is_set,
        })
    };
    let last = match ty {
        Type::Group(group) => return collection(&group.elem),
        Type::Paren(paren) => return collection(&paren.elem),
        Type::Array(array) => return of(None, &array.elem, false),
        Type::Slice(slice) => return of(None, &slice.elem, false),
        Type::Path(path) if !is_users_own(&path.path) => path.path.segments.last()?,
        _ => return None,
    };
    match (&*last.ident.to_string(), &*type_arguments(last)) {
        ("Box" | "Rc" | "Arc", [inner]) => collection(inner),
        ("Vec" | "VecDeque", [element]) => of(None, element, false),
        ("BTreeSet" | "HashSet" | "IndexSet", [member, ..]) => of(None, member, true),
        ("BTreeMap" | "HashMap" | "IndexMap", [key, value, ..]) => of(Some(key), value, false),
        _ => None,
    }
}

/// Whether it is spelt with only numbers, text, `Vec` and `Option`, so that it is `Clone` and holds
/// no bean.
pub(crate) fn is_plain_data(ty: &Type) -> bool {
    match spelling(ty) {
        Spelling::Scalar | Spelling::String => true,
        Spelling::Vec(inner) | Spelling::Option(inner) => is_plain_data(inner),
        Spelling::Other => false,
    }
}

fn is_users_own(path: &syn::Path) -> bool {
    let first = path.segments.first();
    first.is_some_and(|first| {
        ["self", "super", "crate"]
            .iter()
            .any(|root| first.ident == root)
    })
}
