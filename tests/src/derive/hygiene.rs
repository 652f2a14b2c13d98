//! Names that generated code might trip over.

use beans::prelude::*;

use super::names;

#[test]
fn a_raw_field_is_named_without_its_prefix() {
    #[derive(Bean)]
    #[bean(builder, accessors)]
    struct Token {
        r#type: String,
        r#match: Option<u8>,
    }

    let mut token = Token::builder().r#type("a").maybe_match(None).build();
    token.set_type("b");
    assert_eq!(token.r#type(), "b");
    assert_eq!(Token::meta().r#type().get(&token), "b");
    assert_eq!(names(Token::meta_bean()), ["type", "match"]);
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, implement(PartialEq, Display))]
struct Awkward {
    other: u8,
    bean: u8,
    #[bean(range = 1..)]
    value: u8,
    builder: u8,
    build: u8,
    get: u8,
    set: u8,
    meta: u8,
    f: u8,
    index: u8,
    slots: u8,
    model: u8,
}

#[test]
fn fields_may_share_their_names_with_generated_items() {
    let start = Awkward::builder()
        .other(1)
        .bean(2)
        .value(3)
        .builder(4)
        .build(5)
        .get(6);
    let a = start
        .set(7)
        .meta(8)
        .f(9)
        .index(10)
        .slots(11)
        .model(12)
        .build()
        .unwrap();
    let got = [
        a.other(),
        a.bean(),
        a.value(),
        a.builder(),
        a.build(),
        a.get(),
        a.set(),
        a.meta(),
        a.f(),
        a.index(),
        a.slots(),
        a.model(),
    ];
    assert_eq!(got, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    assert_eq!(Awkward::meta().get().get(&a), &6);
    assert_eq!(Awkward::meta().meta().get(&a), &8);
    assert_eq!(Awkward::meta().set().with(&a, 0).unwrap().set(), 0);
    assert_eq!(a.to_builder().with_build(0).build().unwrap().build(), 0);
    assert_eq!(a.to_builder().build().unwrap(), a);
}

#[test]
fn a_field_called_build_can_be_the_only_one_or_optional() {
    #[derive(Bean)]
    #[bean(builder)]
    struct Only {
        build: String,
    }
    #[derive(Bean)]
    #[bean(builder)]
    struct Optional {
        build: Option<u8>,
    }

    assert_eq!(Only::builder().build("a").build().build, "a");
    assert_eq!(Optional::builder().build().build, None);
    assert_eq!(Optional::builder().with_build(1).build().build, Some(1));
}

#[test]
fn generated_names_do_not_shadow_the_users_own() {
    #[derive(Bean, Clone)]
    struct PersonQuery(u8);
    #[derive(Bean, Clone)]
    struct HasName(u8);
    #[derive(Bean, Clone)]
    struct PersonBuilder(u8);
    #[derive(Bean)]
    #[bean(builder = PersonDraft)]
    struct Person<S, Q> {
        name: HasName,
        query: PersonQuery,
        by: PersonBuilder,
        both: (S, Q),
    }

    let draft: PersonDraft<u8, u8> = Person::builder();
    let person = draft
        .name(HasName(1))
        .query(PersonQuery(2))
        .by(PersonBuilder(3))
        .both((4, 5))
        .build();
    assert_eq!(Person::meta().query()._0().get(&person), &2);
}

#[test]
fn a_macro_can_pass_names_types_and_validators() {
    fn even(n: &u8) -> Result<(), &'static str> {
        n.is_multiple_of(2).then_some(()).ok_or("odd")
    }
    macro_rules! declare {
        ($name:ident, $vis:vis $field:ident: $ty:ty, $check:path, $range:expr, $rename:literal) => {
            #[derive(Bean, Debug)]
            #[bean(immutable)]
            struct $name {
                #[bean(validate = $check, range = $range, rename = $rename)]
                $vis $field: $ty,
                #[bean(validate = $check, default = 2)]
                own: u8,
            }
        };
    }
    declare!(Pairs, count: Option<u8>, even, 1..=8, "n");

    assert_eq!(Pairs::builder().count(4).build().unwrap().count(), Some(4));
    let error = Pairs::builder().count(9).build().unwrap_err();
    assert_eq!(error.violations().len(), 2);
    assert_eq!(error.violations()[0].path().to_string(), "n");
}

/// Every kind of generated code, for expanding where the usual names mean something else.
macro_rules! everything {
    () => {
        fn pass<T>(_: &T) -> ::core::result::Result<(), u8> {
            ::core::result::Result::Ok(())
        }

        #[derive(::beans::Bean)]
        #[bean(builder, accessors, validate = pass, pre_build = |_| (), derived(twice: u8))]
        #[bean(implement(PartialEq, Eq, Hash, Ord, Display), annotate(1_u8))]
        #[bean(version = 2, migrate = |_, _| pass(&()))]
        pub(super) struct Record<T> {
            #[bean(id, range = 1.., compare_with = ::core::cmp::Ord::cmp)]
            pub(super) number: u8,
            #[bean(not_blank, default = "text")]
            text: ::std::string::String,
            #[bean(validate = pass)]
            maybe: ::core::option::Option<T>,
            #[bean(skip)]
            _skipped: u8,
        }

        impl<T> Record<T> {
            fn twice(&self) -> u8 {
                self.number * 2
            }
        }

        #[derive(::beans::Bean)]
        pub(super) enum Choice {
            Unit,
            One(Record<u8>),
            Named { number: u8 },
        }
    };
}

#[expect(
    dead_code,
    non_camel_case_types,
    reason = "these exist only to be in the way"
)]
mod shadowed {
    struct Result;
    struct Option;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Box;
    struct String;
    struct Default;
    struct Clone;
    struct Into;
    struct Model;
    struct usize;
    struct bool;
    struct str;
    mod core {}
    mod std {}
    mod beans {}

    everything!();
}

mod no_prelude {
    #![no_implicit_prelude]

    everything!();
}

#[test]
fn the_prelude_may_be_shadowed_or_absent() {
    let one = shadowed::Choice::One(shadowed::Record::builder().number(2).build().unwrap());
    let other = no_prelude::Choice::One(no_prelude::Record::builder().number(2).build().unwrap());
    assert_eq!(shadowed::Choice::meta().one().twice().get(&one), Some(4));
    assert_eq!(
        beans::display(&one).to_string(),
        beans::display(&other).to_string()
    );
}
