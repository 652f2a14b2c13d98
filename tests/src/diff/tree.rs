//! Statuses, children and look-ups.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use beans::ChangeKind::{Added, Modified, Removed};
use beans::{Diff, DiffKind, DiffVisitor, ErrorKind, Model, Status, Value, prelude::*};

use super::changes;
use super::samples::{Person, Shape, World, login, people, person};

fn statuses(diff: &Diff<'_>) -> Vec<Status> {
    diff.children().map(|child| child.status()).collect()
}

#[test]
fn two_presidents_differ_property_by_property() {
    use Status::{Added, Modified, Removed, Unchanged};

    #[derive(Bean)]
    struct President {
        first_names: Vec<String>,
        last_name: String,
        born: u16,
        elected: Vec<u16>,
    }

    let bush = |names: &[&str], born, elected: &[u16]| President {
        first_names: names.iter().map(|name| name.to_string()).collect(),
        last_name: "Bush".into(),
        born,
        elected: elected.into(),
    };
    let father = bush(&["George", "Herbert", "Walker"], 1924, &[1989]);
    let son = bush(&["George", "Walker"], 1946, &[2001, 2005]);
    let diff = beans::diff(&father, &son);
    assert_eq!((diff.status(), diff.kind()), (Modified, DiffKind::Bean));
    assert_eq!(statuses(&diff), [Modified, Unchanged, Modified, Modified]);
    assert_eq!(
        statuses(&diff.get("first_names").unwrap()),
        [Unchanged, Removed, Unchanged]
    );
    assert_eq!(
        statuses(&diff.get(President::meta().elected()).unwrap()),
        [Removed, Added, Added]
    );
}

#[test]
fn an_index_is_a_place_on_the_side_that_is_asked() {
    let (left, mut right) = (people([1, 2]), people([0, 2]));
    right.insert(0, person(9));
    right[2].age = 31;
    let diff = beans::diff(&left, &right);
    let status = |found: beans::Result<Diff<'_>>| found.unwrap().status();
    assert_eq!(status(diff.get("[0]")), Status::Added);
    assert_eq!(status(diff.get("[0].name")), Status::Added);
    assert_eq!(status(diff.get_left("[0]")), Status::Removed);
    assert_eq!(status(diff.get("[id=1]")), Status::Removed);
    assert_eq!(status(diff.get("[2].name")), Status::Unchanged);
    let age = diff.get_left("[1].age").unwrap();
    assert_eq!(age.right().unwrap().downcast_ref(), Some(&31_u32));
    assert_eq!(
        diff.get_left("[2]").unwrap_err().kind(),
        ErrorKind::NoSuchElement
    );
    let error = diff.get("[2].nmae").unwrap_err();
    assert_eq!(
        error.to_string(),
        "[2].nmae: Person has no property `nmae`; did you mean `name`?"
    );
}

#[test]
fn maps_and_sets_are_compared_in_the_order_of_their_keys() {
    let left: HashMap<u32, u8> = (0..50).map(|key| (key, 0)).collect();
    let mut right = left.clone();
    right.remove(&9);
    right.extend([(10, 1), (60, 0)]);
    let diff = beans::diff(&left, &right);
    assert_eq!(
        changes(&diff),
        [
            (Removed, "[9]".into()),
            (Modified, "[10]".into()),
            (Added, "[60]".into())
        ]
    );
    assert_eq!(diff.children().count(), 51);
    assert_eq!(diff.get("[9]").unwrap().status(), Status::Removed);

    let (left, right) = (BTreeSet::from(['a', 'b']), BTreeSet::from(['b', 'c']));
    let diff = beans::diff(&left, &right);
    assert_eq!(diff.kind(), DiffKind::Map);
    assert_eq!(
        statuses(&diff),
        [Status::Removed, Status::Unchanged, Status::Added]
    );
}

#[test]
fn nan_on_both_sides_is_no_change() {
    assert_eq!(changes(&beans::diff(&vec![f64::NAN], &vec![-f64::NAN])), []);
}

#[test]
fn another_variant_is_one_change_and_the_same_is_entered() {
    let rect = |width| Shape::Rect { width, height: 1 };
    assert_eq!(
        changes(&beans::diff(&rect(1), &Shape::Line(1, 1))),
        [(Modified, "".into())]
    );
    assert_eq!(
        changes(&beans::diff(&rect(1), &rect(2))),
        [(Modified, "width".into())]
    );
    let owner = |age| Some(Shape::Owner(Box::new(Person { age, ..person(1) })));
    let (left, right) = (owner(1), owner(2));
    let diff = beans::diff(&left, &right);
    assert_eq!(changes(&diff), [(Modified, "age".into())]);
    assert_eq!(diff.children().count(), 3);
}

#[test]
fn a_path_leads_into_the_one_side_that_has_it() {
    let (left, right) = (None, Some(person(1)));
    let diff = beans::diff(&left, &right);
    assert_eq!(
        (diff.status(), diff.kind()),
        (Status::Modified, DiffKind::Simple)
    );
    assert_eq!(diff.get("name").unwrap().status(), Status::Added);
    assert_eq!(
        diff.get("nmae").unwrap_err().kind(),
        ErrorKind::UnknownProperty
    );
}

#[test]
fn ignore_compare_with_and_derived_properties_are_honoured() {
    #[derive(Bean)]
    #[bean(derived(size: usize))]
    struct Bag {
        #[bean(compare_with = |a: &Vec<u8>, b: &Vec<u8>| a.len().cmp(&b.len()))]
        items: Vec<u8>,
        #[bean(ignore)]
        seen: u8,
    }

    impl Bag {
        fn size(&self) -> usize {
            self.items.len()
        }
    }

    let bags =
        [(vec![1], 1), (vec![2], 2), (vec![3, 4], 3)].map(|(items, seen)| Bag { items, seen });
    assert_eq!(changes(&beans::diff(&bags[0], &bags[1])), []);
    let diff = beans::diff(&bags[0], &bags[2]);
    assert_eq!(changes(&diff), [(Modified, "items".into())]);
    assert_eq!(diff.children().count(), 1);
    assert_eq!(diff.get("seen").unwrap().status(), Status::Unchanged);
    assert_eq!(diff.get("size").unwrap().status(), Status::Modified);
    assert_eq!(diff.get("items[1]").unwrap().status(), Status::Added);
}

#[test]
fn a_value_has_the_changes_of_its_type() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        let left = people(0..6);
        let mut right = left.clone();
        super::samples::stir(
            &mut rng,
            &mut right,
            |rng| person(rng.u64(..9)),
            |_, p| p.age += 1,
        );
        let values = [&left, &right].map(Value::of);
        assert_eq!(
            beans::diff(&values[0], &values[1]).to_string(),
            beans::diff(&left, &right).to_string()
        );
    }
}

#[test]
fn documents_are_matched_by_property_name() {
    let [left, right] = [r#"{"a": 1, "b": 2, "c": 3}"#, r#"{"d": 4, "b": 2, "a": 0}"#]
        .map(|text| beans::json::from_str::<Value>(text).unwrap());
    let diff = beans::diff(&left, &right);
    assert_eq!(
        changes(&diff),
        [
            (Modified, "a".into()),
            (Removed, "c".into()),
            (Added, "d".into())
        ]
    );
}

#[test]
fn computed_properties_of_a_hand_built_model_are_entered() {
    let model = Model::bean::<String>("Line")
        .computed("words", |line| {
            line.split(' ').map(String::from).collect::<Vec<_>>()
        })
        .computed("first", |line| {
            line.chars()
                .take(1)
                .map(|c| (c, 1_u8))
                .collect::<BTreeMap<_, _>>()
        })
        .build();
    let (left, right) = ("b c".to_string(), "a b c".to_string());
    assert_eq!(
        model.diff(&left, &right).to_string(),
        "words[0]: added \"a\"\nfirst[\"a\"]: added 1\nfirst[\"b\"]: removed 1"
    );
}

#[test]
fn changes_agree_with_equal_and_their_paths_lead_to_their_values() {
    let mut rng = fastrand::Rng::with_seed(2);
    for round in 0..200 {
        let left = World::random(&mut rng);
        let right = left.changed(&mut rng, round % 8);
        let diff = beans::diff(&left, &right);
        assert_eq!(diff.changes().count() == 0, beans::equal(&left, &right));
        for change in diff.changes() {
            let Some(value) = change.right() else {
                continue;
            };
            let found = beans::get(&right, change.path()).unwrap();
            assert!(beans::equal(&found, &value), "{change}");
            let found = diff.get(change.path()).unwrap().right().unwrap();
            assert!(beans::equal(&found, &value), "{change}");
        }
    }
}

#[test]
fn a_visitor_reaches_every_leaf_and_knows_the_secret_ones() {
    struct Secrets(Vec<bool>);

    impl DiffVisitor<'_> for Secrets {
        fn visit_simple(&mut self, diff: &Diff<'_>) {
            self.0.push(diff.is_secret());
        }
    }

    let mut secrets = Secrets(Vec::new());
    beans::diff(&login("a", 1), &login("b", 1)).accept(&mut secrets);
    assert_eq!(secrets.0, [false, true, true]);
}
