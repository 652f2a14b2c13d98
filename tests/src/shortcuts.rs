//! Text paths and compiled paths have quicker ways than the general lookup. They agree with it.

use std::collections::BTreeMap;

use beans::Path;
use beans::prelude::*;

#[derive(Bean, Clone, Debug, PartialEq)]
struct Node {
    a: u32,
    #[bean(alias = "old")]
    abc: u32,
    #[bean(skip)]
    skipped: u32,
    abcdefg: u32,
    abcdefgh_1_tail: u32,
    abcdefgh_2_tail: u32,
    abcdefghijklmnop_1_qrstuvwxyzabcdef: u32,
    abcdefghijklmnop_2_qrstuvwxyzabcdef: u32,
    größe: Option<u32>,
    pair: (u32, u32),
    map: BTreeMap<String, u32>,
    list: Vec<Node>,
    next: Option<Box<Node>>,
}

/// Every number in it is different.
fn node(depth: u32, count: &mut u32) -> Node {
    let list = (0..depth).map(|_| node(depth - 1, count)).collect();
    let next = depth
        .checked_sub(1)
        .map(|depth| Box::new(node(depth, count)));
    let mut number = || {
        *count += 1;
        *count
    };
    Node {
        a: number(),
        abc: number(),
        skipped: number(),
        abcdefg: number(),
        abcdefgh_1_tail: number(),
        abcdefgh_2_tail: number(),
        abcdefghijklmnop_1_qrstuvwxyzabcdef: number(),
        abcdefghijklmnop_2_qrstuvwxyzabcdef: number(),
        größe: Some(number()),
        pair: (number(), number()),
        map: [("a".into(), number()), ("01".into(), number())].into(),
        list,
        next,
    }
}

fn texts() -> Vec<String> {
    let starts = [
        "",
        "next.",
        "list[1].",
        "list[0].next.",
        "next.next.next.",
        "list[01].",
        "list[2].",
        "list.1.",
        "list[].",
        "list[1]",
        ".",
        "list[99999999999999999999].",
    ];
    let others = [
        "old",
        "skipped",
        "abd",
        "abcdefh",
        "abcdefgh_3_tail",
        "pair[1]",
        "pair.0",
        "map.a",
        "map[01]",
        "a.",
        "a]",
        "a\"",
        "",
    ];
    let ends = Node::meta_bean()
        .properties()
        .map(|property| property.name())
        .chain(others);
    ends.flat_map(|end| starts.map(|start| format!("{start}{end}")))
        .collect()
}

#[test]
fn text_parsed_and_compiled_paths_find_the_same_value_or_fault() {
    let root = node(2, &mut 0);
    let mut found = 0;
    for text in texts() {
        let parsed = Path::parse(&text);
        let general = Path::parse(&text).and_then(|path| beans::get_as::<u32>(&root, path));
        let quick = beans::get_as::<u32>(&root, &text);
        assert_eq!(format!("{quick:?}"), format!("{general:?}"), "{text}");
        let by_ref = |found: beans::Result<beans::Ref<'_>>| format!("{found:?}");
        assert_eq!(
            by_ref(beans::get(&root, &text)),
            by_ref(Path::parse(&text).and_then(|path| beans::get(&root, path))),
            "{text}"
        );
        let compiled = parsed
            .and_then(|path| path.compile::<Node>())
            .and_then(|path| path.get_as::<u32>(&root));
        assert_eq!(compiled.ok(), general.as_ref().ok().copied(), "{text}");
        found += usize::from(general.is_ok());
    }
    assert!(found > 50, "{found}");
}

#[test]
fn text_and_parsed_paths_set_the_same_place() {
    let root = node(2, &mut 0);
    for text in texts() {
        let (mut quick, mut general) = (root.clone(), root.clone());
        let by_text = beans::set(&mut quick, &text, 0_u32);
        let by_path = Path::parse(&text).and_then(|path| beans::set(&mut general, path, 0_u32));
        assert_eq!(format!("{by_text:?}"), format!("{by_path:?}"), "{text}");
        assert_eq!(quick, general, "{text}");
        assert_eq!(by_text.is_ok(), quick != root, "{text}");
    }
}

#[test]
fn a_name_that_reads_as_several_steps_is_not_taken_as_one() {
    #[derive(Bean)]
    struct Dotted {
        #[bean(rename = "pair.0")]
        dotted: u32,
        pair: (u32, u32),
    }

    let mut bean = Dotted {
        dotted: 1,
        pair: (2, 3),
    };
    assert_eq!(beans::get_as::<u32>(&bean, "pair.0").unwrap(), &2);
    beans::set(&mut bean, "pair.0", 4_u32).unwrap();
    assert_eq!((bean.dotted, bean.pair), (1, (4, 3)));
}

#[test]
fn each_field_is_found_by_name_on_both_sides_of_the_unrolled_width() {
    macro_rules! check {
        ($($field:ident)*) => {{
            #[derive(Bean, Default)]
            struct Wide { $($field: u32,)* }

            let (mut wide, names) = (Wide::default(), [$(stringify!($field)),*]);
            for (name, number) in names.into_iter().zip(1_u32..) {
                beans::set(&mut wide, name, number).unwrap();
                assert_eq!(beans::get_as::<u32>(&wide, name).unwrap(), &number);
                assert!(beans::get_as::<u64>(&wide, name).is_err());
            }
            assert!([$(wide.$field),*].into_iter().eq((1..).take(names.len())));
        }};
    }
    check!(a b c d e f g h i j k l m n o p);
    check!(a b c d e f g h i j k l m n o p q);
}

#[test]
fn a_large_value_is_not_searched_for_a_near_name() {
    let mut value = beans::Value::bean("Wide");
    for number in 0..5000 {
        beans::set(&mut value, format!("key{number}"), number).unwrap();
    }
    assert_eq!(beans::get_as::<i32>(&value, "key4999").unwrap(), &4999);
    let error = beans::get(&value, "kye7").unwrap_err();
    assert_eq!(error.to_string(), "kye7: Wide has no property `kye7`");
}
