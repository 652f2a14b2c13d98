use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;
use std::rc::Rc;

use beans::Value;
use beans::prelude::*;

use super::names;

#[derive(Default)]
struct NoModel;

#[test]
fn a_generic_type_can_hold_itself() {
    #[derive(Bean)]
    struct Node<T> {
        value: T,
        children: Vec<Node<T>>,
        next: Option<Box<Self>>,
    }

    let node = |value, children| Node {
        value,
        children,
        next: None,
    };
    let tree = node(1, vec![node(2, vec![node(3, vec![])])]);
    let deep = Node::<i32>::meta().children().at(0).children().at(0);
    assert_eq!(deep.value().get(&tree), Some(&3));
    assert_eq!(deep.next().some().value().get(&tree), None);
    assert_eq!(
        Node::<bool>::meta().value().meta_property().type_name(),
        "bool"
    );
}

#[test]
fn the_validator_of_a_const_generic_type_runs() {
    #[derive(Bean)]
    #[bean(builder, validate = Self::starts_with_length)]
    struct Buf<const N: usize> {
        data: [u8; N],
        #[bean(range = ..N, default = N - 1)]
        cursor: usize,
    }
    impl<const N: usize> Buf<N> {
        fn starts_with_length(&self) -> Result<(), &'static str> {
            (usize::from(self.data[0]) == N)
                .then_some(())
                .ok_or("wrong length")
        }
    }

    assert_eq!(Buf::builder().data([2, 0]).build().unwrap().cursor, 1);
    let error = beans::validate(&Buf {
        data: [2, 0, 0],
        cursor: 3,
    })
    .unwrap_err();
    assert_eq!(error.violations().len(), 2);
    assert_eq!(error.violations()[1].message(), "wrong length");
}

#[test]
fn a_parameter_that_is_only_skipped_or_phantom_needs_no_model() {
    #[derive(Bean)]
    struct Tagged<Tag, Cache> {
        id: u8,
        tag: PhantomData<Tag>,
        #[bean(skip)]
        _cache: Cache,
    }

    assert_eq!(
        names(Tagged::<NoModel, NoModel>::meta_bean()),
        ["id", "tag"]
    );
}

#[test]
fn keys_hashers_and_pointers_get_the_bounds_that_they_need() {
    #[derive(Bean)]
    struct Index<K, H, V, S> {
        sorted: BTreeMap<K, Rc<V>>,
        hashed: HashMap<H, (V, u8), S>,
    }

    let index = Index {
        sorted: BTreeMap::from([(1, Rc::new('a'))]),
        hashed: HashMap::from([(true, ('b', 0))]),
    };
    assert_eq!(beans::get_as::<char>(&index, "sorted[1]").unwrap(), &'a');
    assert_eq!(
        beans::get_as::<char>(&index, "hashed[true][0]").unwrap(),
        &'b'
    );
}

#[test]
fn an_associated_type_needs_a_model_and_its_owner_does_not() {
    trait Table {
        type Key;
    }
    impl Table for NoModel {
        type Key = u8;
    }
    #[derive(Bean)]
    #[bean(immutable)]
    struct Row<T = NoModel>
    where
        T: Table,
    {
        key: T::Key,
        others: Vec<<T as Table>::Key>,
    }

    let row: Row = Row::builder().key(4).others(vec![5]).build();
    assert_eq!(<Row>::meta().others().at(0).get(&row), Some(&5));
}

#[test]
fn bound_replaces_the_inferred_bounds() {
    #[derive(Bean)]
    struct Id<T>(u8, PhantomData<T>);
    #[derive(Bean)]
    #[bean(bound = "V: Modeled")]
    struct Link<T, V> {
        to: Id<T>,
        weight: V,
    }

    let link = Link::<NoModel, u8> {
        to: Id(3, PhantomData),
        weight: 1,
    };
    assert_eq!(Link::<NoModel, u8>::meta().to()._0().get(&link), &3);
}

#[test]
fn a_generic_enum_is_rebuilt() {
    #[derive(Bean, Debug, PartialEq)]
    enum Either<L, R> {
        Left(L),
        Both { left: L, right: R },
    }

    let both = Either::Both {
        left: 1_u8,
        right: 'r',
    };
    assert_eq!(Value::of(&both).to::<Either<u8, char>>().unwrap(), both);
    assert_eq!(
        Either::<u8, char>::meta().both().right().get(&both),
        Some(&'r')
    );
}
