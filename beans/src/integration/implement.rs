//! What `implement(Serialize, Deserialize)` expands to. The derive cannot see this crate's features.

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __implement {
    (Serialize [$($generics:tt)*] [$($type:tt)*] [$($predicates:tt)*]) => {
        #[automatically_derived]
        impl $($generics)* $crate::__private::generated::serde::Serialize for $($type)* where $($predicates)* {
            fn serialize<__S: $crate::__private::generated::serde::Serializer>(
                &self,
                __serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::serde::serialize(self, __serializer)
            }
        }
    };
    (Deserialize [< $($generics:tt)*] [$($type:tt)*] [$($predicates:tt)*]) => {
        #[automatically_derived]
        impl<'__de, $($generics)* $crate::__private::generated::serde::Deserialize<'__de> for $($type)*
        where $($predicates)*
        {
            fn deserialize<__D: $crate::__private::generated::serde::Deserializer<'__de>>(
                __deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::serde::deserialize(__deserializer)
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __implement {
    ($($input:tt)*) => {
        ::core::compile_error!("`implement(Serialize, Deserialize)` needs the feature `serde`");
    };
}
