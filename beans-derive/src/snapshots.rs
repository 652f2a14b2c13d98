//! Shows in review how a change alters the generated code. `SNAPSHOTS=overwrite` accepts it.

use std::path::Path;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;

fn assert_expands_to(file: &str, item: TokenStream) {
    let code = prettyplease::unparse(&syn::parse2(crate::derive(item)).unwrap());
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("snapshots")
        .join(file);
    if env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite") {
        fs::write(&path, &code).unwrap();
    }
    let expected = fs::read_to_string(&path).unwrap();
    assert!(
        code.lines().eq(expected.lines()),
        "{file} would now be:\n{code}"
    );
}

#[test]
fn an_immutable_struct_expands_as_recorded() {
    let item = quote! {
        #[bean(immutable)]
        pub struct Address {
            /// Without the number.
            #[bean(not_blank)]
            street: String,
            unit: Option<u32>,
        }
    };
    assert_expands_to("immutable_struct.txt", item);
}

#[test]
fn a_generic_enum_expands_as_recorded() {
    let item = quote! {
        enum Reply<T> {
            Nothing,
            Found(T),
            Moved { to: String },
        }
    };
    assert_expands_to("generic_enum.txt", item);
}
