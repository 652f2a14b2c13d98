//! A new operation, written from outside the crate.

use std::collections::{HashMap, HashSet};

use beans::prelude::*;
use beans::{BeanRef, Model, ModelVisitor, Parts, Ref, Value, visit};

/// Writes a value as an S-expression, with a mark for each attribute.
pub(super) struct Lisp;

impl Lisp {
    fn form(head: &str, parts: impl Iterator<Item = String>) -> String {
        parts.fold(format!("({head}"), |text, part| text + " " + &part) + ")"
    }
}

impl<'a> ModelVisitor<'a> for Lisp {
    type Output = String;

    fn visit_none(&mut self) -> String {
        "nil".into()
    }

    fn visit_value(&mut self, value: Ref<'a>) -> String {
        value
            .downcast_ref::<bool>()
            .map_or_else(|| value.to_string(), |flag| format!("#{flag}"))
    }

    fn visit_list(&mut self, elements: Parts<'a, Ref<'a>>) -> String {
        Self::form("list", elements.map(|element| visit(element, self)))
    }

    fn visit_set(&mut self, members: Parts<'a, Ref<'a>>) -> String {
        Self::form("set", members.map(|member| visit(member, self)))
    }

    fn visit_map(&mut self, entries: Parts<'a, (Ref<'a>, Ref<'a>)>) -> String {
        Self::form(
            "map",
            entries.map(|(key, value)| visit(key, self) + "=" + &visit(value, self)),
        )
    }

    fn visit_bean(&mut self, bean: BeanRef<'a>) -> String {
        let shown = bean.properties().filter(|property| !property.is_ignored());
        let parts = shown.map(|property| match (property.is_secret(), property.is_id()) {
            (true, _) => format!("{}=?", property.name()),
            (_, true) => format!("{}!{}", property.name(), visit(property.value(), self)),
            _ => format!("{}={}", property.name(), visit(property.value(), self)),
        });
        Self::form(bean.variant().unwrap_or(bean.type_name()), parts)
    }
}

#[derive(Bean)]
enum Role {
    Guest,
    Admin(Option<Box<bool>>),
}

#[derive(Bean)]
struct User {
    #[bean(id)]
    id: u8,
    #[bean(secret)]
    pin: u16,
    #[bean(ignore)]
    visits: u8,
    roles: Vec<Role>,
    groups: HashMap<char, HashSet<u8>>,
}

#[test]
fn a_visitor_sees_every_kind_and_attribute_of_a_type_and_of_its_value() {
    let user = User {
        id: 7,
        pin: 1234,
        visits: 3,
        roles: vec![
            Role::Guest,
            Role::Admin(None),
            Role::Admin(Some(Box::new(true))),
        ],
        groups: HashMap::from([('b', [2, 1].into()), ('a', [].into())]),
    };
    let expected = "(User id!7 pin=? roles=(list (Guest) (Admin 0=nil) (Admin 0=#true)) groups=(map a=(set) b=(set 1 2)))";
    assert_eq!(visit(&user, &mut Lisp), expected);
    assert_eq!(visit(&Value::of(&user), &mut Lisp), expected);
}

#[test]
fn a_visitor_enters_computed_values() {
    let model = Model::bean::<u8>("Number")
        .computed("bits", |n| {
            Some(
                (0..2)
                    .map(|bit| (bit, n >> bit & 1 == 1))
                    .collect::<HashMap<_, _>>(),
            )
        })
        .build();
    assert_eq!(
        visit(model.view(&2), &mut Lisp),
        "(Number bits=(map 0=#false 1=#true))"
    );
}

#[test]
fn a_large_computed_map_is_taken_apart_without_a_sort_for_each_entry() {
    let squares = |count: u32| (0..count).map(|n| (n, n * n)).collect::<HashMap<_, _>>();
    let model = Model::bean::<u32>("Table")
        .computed("squares", move |count| squares(*count))
        .build();
    let computed = model.get(&10_000, "squares").unwrap();
    assert_eq!(
        visit(computed, &mut Lisp),
        visit(&squares(10_000), &mut Lisp)
    );
}
