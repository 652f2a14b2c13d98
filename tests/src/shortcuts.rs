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
fn each_field_is_found_by_name_at_each_width_that_has_a_search_of_its_own() {
    macro_rules! check {
        ($($field:ident)*) => {{
            #[derive(Bean, Default)]
            struct Wide { $($field: u32,)* }

            let (mut wide, names) = (Wide::default(), [$(stringify!($field)),*]);
            for (name, number) in names.into_iter().zip(1_u32..) {
                beans::set(&mut wide, name, number).unwrap();
                assert_eq!(beans::get_as::<u32>(&wide, name).unwrap(), &number);
                assert!(beans::get_as::<u64>(&wide, name).is_err());
                assert!(beans::get(&wide, format!("{name}_")).is_err());
            }
            assert!([$(wide.$field),*].into_iter().eq((1..).take(names.len())));

            // Past the first few beans, a writer borrows their fields in a batch.
            let many = Vec::from_iter((0..100).map(|_| Wide { ..wide }));
            let json = beans::json::to_string(&many).unwrap();
            beans::assert_same!(beans::json::from_str::<Vec<Wide>>(&json).unwrap(), many);
            let binary = beans::binary::to_vec(&many).unwrap();
            beans::assert_same!(beans::binary::from_slice::<Vec<Wide>>(&binary).unwrap(), many);
        }};
    }
    check!(a b c d e f g h i j k l m n o p);
    check!(a b c d e f g h i j k l m n o p q);
    // These share buckets, and some have whole words to hash.
    check! {
        a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 b10
        b11 b12 b13 b14 b15 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 c10 c11 c12 c13 c14 c15 d0 d1 d2 d3 d4
        d5 d6 d7 d8 d9 d10 d11 d12 d13 d14 d15 e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 e10 e11 e12 e13 e14
        e15 a_long_name_1 a_long_name_2 eight_ch
    }
    check! {
        a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 b10
        b11 b12 b13 b14 b15 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 c10 c11 c12 c13 c14 c15 d0 d1 d2 d3 d4
        d5 d6 d7 d8 d9 d10 d11 d12 d13 d14 d15 e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 e10 e11 e12 e13 e14
        e15 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12 f13 f14 f15 g0 g1 g2 g3 g4 g5 g6 g7 g8 g9
        g10 g11 g12 g13 g14 g15 h0 h1 h2 h3 h4 h5 h6 h7 h8 h9 h10 h11 h12 h13 h14 h15 i0 i1 i2
        i3 i4 i5 i6 i7 i8 i9 i10 i11 i12 i13 i14 i15 j0 j1 j2 j3 j4 j5 j6 j7 j8 j9 j10 j11 j12
        j13 j14 j15 k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 k10 k11 k12 k13 k14 k15 l0 l1 l2 l3 l4 l5 l6
        l7 l8 l9 l10 l11 l12 l13 l14 l15 m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 m10 m11 m12 m13 m14 m15
        n0 n1 n2 n3 n4 n5 n6 n7 n8 n9 n10 n11 n12 n13 n14 n15 o0 o1 o2 o3 o4 o5 o6 o7 o8 o9 o10
        o11 o12 o13 o14 o15 p0 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 p13 p14 p15
    }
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
