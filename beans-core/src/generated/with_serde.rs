//! The derive cannot see this crate's features.

/// Keeps the code that calls serde.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    ($($item:item)*) => { $($item)* };
}

/// Refuses the code that calls serde.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    ($($item:item)*) => {
        ::core::compile_error!(
            "`opaque`, `with`, `from` and `into` need the feature `serde` of beans"
        );
    };
}
