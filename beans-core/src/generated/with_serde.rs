//! The derive cannot see this crate's features.

/// Keeps the code that calls serde. After `@own`, it gives an item of `serde/adapter/own.rs` for a
/// type, or what stands in for it if the type lacks the trait.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    (@own $type:ty, $item:ident $($call:tt)?) => {{
        use $crate::__private::generated as __g;
        use __g::serde::{de as __de, ser as __ser};

        #[allow(dead_code, reason = "the type may have the trait")]
        trait __Lacks<__T> {
            const OWN_WRITE: __g::Adapter = __g::Adapter::NONE;
            const OWN_READ: __g::Adapter = __g::Adapter::NONE;

            fn own_write<S: __ser::Serializer>(_: &__T, _: S) -> __g::Result<S::Ok, S::Error> {
                __g::Err(__ser::Error::custom("it has no `serialize_with`"))
            }

            fn own_read<'de, D: __de::Deserializer<'de>>(_: D) -> __g::Result<__T, D::Error> {
                __g::Err(__de::Error::custom("it has no `deserialize_with`"))
            }
        }

        impl<__T> __Lacks<__T> for __g::Through<__T, 0> {}

        <__g::Through<$type, 0>>::$item $($call)?
    }};
    ($($item:item)*) => { $($item)* };
}

/// Refuses the code that calls serde.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    (@own $type:ty, $item:ident) => {
        $crate::__private::generated::Adapter::NONE
    };
    ($($item:tt)*) => {
        ::core::compile_error!(
            "`opaque`, `with`, `from`, `into` and a type's own `Serialize` or `Deserialize` need \
             the feature `serde` of beans"
        );
    };
}
