//! What is compiled for a type, or learnt about it, gives the results of the algorithms over models.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::num::NonZeroU8;
use std::rc::Rc;
use std::time::Duration;

use beans::prelude::*;
use beans::{Ref, Value, json};
use fastrand::Rng;

#[derive(Bean, Clone, Debug)]
#[bean(validate = |shop: &Shop| if shop.staff > 2 && shop.name.len() == 1 { Err("too many") } else { Ok(()) })]
struct Shop {
    #[bean(length = 1..=3)]
    name: String,
    #[bean(range = ..=3)]
    staff: u8,
    #[bean(read_only)]
    opened: i64,
    #[bean(length = ..=2, not_empty)]
    motto: Option<String>,
    #[bean(default = Some(7))]
    floors: Option<u32>,
    #[bean(ignore)]
    cache: Till,
    #[bean(compare_with = |a: &Till, b: &Till| (a.float as i32).cmp(&(b.float as i32)))]
    spare: Till,
    main: Box<Till>,
    shared: Rc<Till>,
    #[bean(length = ..=2)]
    tills: Vec<Till>,
    maybe: Option<Till>,
    nested: Option<Option<Code>>,
    state: State,
    by_name: BTreeMap<String, Till>,
    hashed: HashMap<u8, (char, bool)>,
    days: BTreeSet<NonZeroU8>,
    queue: VecDeque<f32>,
    wait: Duration,
    extra: Option<Value>,
    span: std::ops::Range<i8>,
}

#[derive(Bean, Clone, Debug)]
struct Till {
    #[bean(range = ..9.0)]
    float: f64,
    #[bean(rename = "a\"b/c")]
    open: bool,
}

#[derive(Bean, Clone, Debug)]
#[bean(transparent)]
struct Code(#[bean(range = ..9)] u16);

#[derive(Bean, Clone, Debug)]
enum State {
    Shut,
    Busy(Till),
    Pair(i8, #[bean(ignore)] u8),
    Moved {
        #[bean(not_blank)]
        to: String,
    },
}

/// Most choices are the first, so that many shops are valid, and many differ only deep inside.
struct Picker(Rng);

impl Picker {
    fn pick<T, const N: usize>(&mut self, choices: [T; N]) -> T {
        let at = if self.0.u8(..12) == 0 {
            self.0.usize(..N)
        } else {
            0
        };
        choices.into_iter().nth(at).unwrap()
    }

    fn text(&mut self) -> String {
        self.pick(["a", "", " ", "éé", "😀😀😀", "long"]).into()
    }

    fn till(&mut self) -> Till {
        Till {
            float: self.pick([0.0, -0.0, 0.5, 1.0, 9.0]),
            open: self.pick([true, false]),
        }
    }

    fn shop(&mut self) -> Shop {
        let ([a, b, c, d, e], [text, to]) =
            ([(); 5].map(|()| self.till()), [self.text(), self.text()]);
        Shop {
            name: self.text(),
            staff: self.pick([1, 3, 4]),
            opened: self.pick([0, -1, i64::MAX]),
            motto: self.pick([Some(text), None]),
            floors: self.pick([Some(1), None]),
            cache: self.till(),
            spare: self.till(),
            main: self.till().into(),
            shared: self.till().into(),
            tills: self.pick([vec![a.clone(), b], vec![], vec![a; 20]]),
            maybe: self.pick([Some(c), None]),
            nested: self.pick([Some(Some(Code(1))), Some(Some(Code(9))), Some(None), None]),
            state: self.pick([
                State::Busy(d),
                State::Shut,
                State::Pair(1, 2),
                State::Pair(1, 3),
                State::Moved { to },
            ]),
            by_name: [(self.text(), e)].into(),
            hashed: (0..self.pick([2, 3]))
                .map(|n| (n, (self.pick(['é', 'z']), true)))
                .collect(),
            days: self
                .pick([[1, 2], [2, 3]])
                .into_iter()
                .filter_map(NonZeroU8::new)
                .collect(),
            queue: [self.pick([f32::NAN, -f32::NAN, 1.0])].into(),
            wait: Duration::from_secs(self.pick([9, 10])),
            extra: self.pick([None, Some(Value::null()), Some(1.into())]),
            span: 0..self.pick([1, 2]),
        }
    }
}

fn shops(seed: u64, count: usize) -> Vec<Shop> {
    let mut picker = Picker(Rng::with_seed(seed));
    (0..count).map(|_| picker.shop()).collect()
}

fn outcome(result: beans::Result<()>, shop: &Shop) -> String {
    format!(
        "{:?} {shop:?}",
        result.map_err(|error| (error.kind(), error.to_string()))
    )
}

#[test]
fn compare_equal_hash_and_validate_agree_with_the_model() {
    let (shops, mut equal, mut valid) = (shops(1, 150), 0, 0);
    for a in &shops {
        assert_eq!(beans::hash(a), beans::hash(&Ref::from(a)), "{a:?}");
        let by_model = beans::validate(&Ref::from(a)).map_err(|error| error.to_string());
        assert_eq!(
            beans::validate(a).map_err(|error| error.to_string()),
            by_model
        );
        valid += usize::from(by_model.is_ok());
        for b in &shops {
            let order = beans::compare(&Ref::from(a), &Ref::from(b));
            assert_eq!(
                (beans::compare(a, b), beans::equal(a, b)),
                (order, order.is_eq()),
                "{a:?} {b:?}"
            );
            assert_eq!(beans::diff(a, b).is_empty(), order.is_eq(), "{a:?} {b:?}");
            equal += usize::from(order.is_eq());
        }
    }
    assert!(
        (30..120).contains(&valid) && (200..10_000).contains(&equal),
        "{valid} {equal}"
    );
}

#[test]
fn a_length_counts_characters_and_not_bytes() {
    for (name, fits) in [
        ("😀😀😀", true),
        ("abcd", false),
        ("éééé", false),
        ("", false),
    ] {
        let shop = &mut shops(0, 1)[0];
        shop.staff = 1;
        assert_eq!(Shop::meta().name().set(shop, name).is_ok(), fits, "{name}");
    }
}

#[test]
fn a_typed_query_changes_what_its_path_does() {
    fn check<C: beans::Single, Q: Query<C, Root = Shop, Target: Clone>>(
        shop: &Shop,
        query: Q,
        new: Q::Target,
    ) {
        let (mut typed, mut by_path) = (shop.clone(), shop.clone());
        assert_eq!(
            outcome(query.set(&mut typed, new.clone()), &typed),
            outcome(
                beans::set(&mut by_path, query.to_path(), new.clone()),
                &by_path
            ),
        );
        assert_eq!(
            format!("{:?}", query.with(shop, new.clone())),
            format!("{:?}", beans::with(shop, query.to_path(), new)),
        );
    }
    let (meta, picker) = (Shop::meta(), &mut Picker(Rng::with_seed(3)));
    for shop in &shops(2, 300) {
        let float = picker.pick([9.0, 2.0]) - picker.0.f64().round();
        check(shop, meta.name(), picker.text());
        check(shop, meta.staff(), picker.0.u8(..6));
        check(shop, meta.opened(), 5);
        check(shop, meta.motto().some(), picker.text());
        check(shop, meta.main().float(), float);
        check(shop, meta.shared().float(), float);
        check(shop, meta.tills().at(1).float(), float);
        check(shop, meta.tills(), vec![picker.till(); picker.0.usize(..4)]);
        check(shop, meta.maybe().some(), Till { float, open: true });
        check(shop, meta.nested().some().some(), Code(picker.0.u16(8..10)));
        check(shop, meta.state().busy().float(), float);
        check(shop, meta.state().moved().to(), picker.text());
    }
}

#[test]
fn a_query_whose_check_panics_leaves_the_value_as_it_was() {
    #[derive(Bean)]
    struct Fuse {
        #[bean(validate = |amps: &u8| { assert!(*amps < 5); Ok::<_, &str>(()) })]
        amps: u8,
    }
    let mut fuse = Fuse { amps: 1 };
    let set = std::panic::AssertUnwindSafe(|| Fuse::meta().amps().set(&mut fuse, 9));
    assert!(std::panic::catch_unwind(set).is_err());
    assert_eq!(fuse.amps, 1);
}

/// Only compact JSON is written from frames.
#[test]
fn compact_json_has_the_tokens_of_indented_json() {
    for shop in shops(6, 300) {
        let shop = Shop {
            queue: [1.0].into(),
            ..shop
        };
        let bare = |text: beans::Result<String>| match text {
            Ok(text) => text.replace([' ', '\n'], ""),
            Err(error) => error.to_string(),
        };
        assert_eq!(
            bare(json::to_string(&shop)),
            bare(json::to_string_pretty(&shop))
        );
    }
}

#[test]
fn a_member_is_read_as_by_serde_json_however_its_leaf_is_spelt() {
    #[derive(Bean, Debug, serde::Deserialize)]
    struct One<T> {
        leaf: T,
    }
    fn check<T: beans::Modeled + serde::de::DeserializeOwned + std::fmt::Debug>() {
        let leaves = r#"0 1 -1 01 -01 - 1. 1.0 1e2 1E 255 256 65536 4294967296 -2147483649 1x
            999999999999999999 9223372036854775808 18446744073709551616 1e999 true truer fals null
            nul "" "a" "a\n" "\u0041" "a é"#;
        for leaf in leaves.split_whitespace() {
            let text = format!(r#"{{"leaf": {leaf}}}"#);
            assert_eq!(
                format!("{:?}", json::from_str::<One<T>>(&text).ok()),
                format!("{:?}", serde_json::from_str::<One<T>>(&text).ok()),
                "{text}"
            );
        }
    }
    let checks = [
        check::<u8>,
        check::<u16>,
        check::<u32>,
        check::<u64>,
        check::<usize>,
        check::<i32>,
        check::<i64>,
        check::<f64>,
        check::<bool>,
        check::<String>,
        check::<Option<String>>,
        check::<NonZeroU8>,
        check::<Box<str>>,
    ];
    checks.iter().for_each(|check| check());
}

#[test]
fn an_integer_of_any_length_is_written_as_std_prints_it() {
    let mut random = Rng::with_seed(7);
    let edges = (0..19).flat_map(|power| [-1, 0, 1].map(|off| 10_i64.pow(power) + off));
    let others = (0..20_000).map(|_| random.i64(..) >> random.u32(..64));
    let numbers: Vec<i64> = (edges.chain(others).chain(-100..10_100))
        .chain([i64::MIN, i64::MAX])
        .collect();
    let printed = format!("{numbers:?}").replace(' ', "");
    assert_eq!(json::to_string(&numbers).unwrap(), printed);
}

/// Whether a comma is due depends on what was left out before it.
#[test]
fn members_that_may_be_left_out_are_written_as_by_serde_json() {
    #[derive(Bean, serde::Serialize)]
    #[bean(serde)]
    struct Inner {
        #[serde(skip_serializing_if = "Option::is_none")]
        a: Option<u32>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        b: Vec<u32>,
    }
    #[derive(Bean, serde::Serialize)]
    #[bean(serde)]
    struct Fixed {
        c: u32,
    }
    #[derive(Bean, serde::Serialize)]
    #[bean(serde)]
    struct Outer<T> {
        #[serde(flatten)]
        inner: Inner,
        #[serde(flatten)]
        rest: BTreeMap<String, u32>,
        #[serde(flatten)]
        more: T,
        #[serde(skip_serializing_if = "Option::is_none")]
        d: Option<bool>,
    }
    #[derive(Bean, serde::Serialize)]
    #[bean(serde)]
    struct Nothing {}
    fn check<T: beans::Modeled + serde::Serialize>(more: fn() -> T) {
        let outer = |bits: u32| Outer {
            inner: Inner {
                a: (bits & 1 > 0).then_some(1),
                b: (bits & 2 > 0).then_some(2).into_iter().collect(),
            },
            rest: (bits & 4 > 0)
                .then(|| ("e".into(), 3))
                .into_iter()
                .collect(),
            more: more(),
            d: (bits & 8 > 0).then_some(true),
        };
        let all: Vec<_> = (0..16).map(outer).collect();
        let expected = serde_json::to_string(&all).unwrap();
        assert_eq!(json::to_string(&all).unwrap(), expected);
    }
    check(|| Fixed { c: 4 });
    check(|| Nothing {});
}

#[test]
fn a_wide_bean_is_read_in_any_order_and_knows_what_it_has_been_given() {
    macro_rules! wide {
        ($($field:ident)*) => {
            #[derive(Bean, Debug)]
            struct Wide { $($field: u32,)* }
        };
    }
    wide! {
        a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9
        d0 d1 d2 d3 d4 d5 d6 d7 d8 d9 e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9
        g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 thirteen_long fourteen_long_ a_name_of_more_than_sixteen
    }
    let members: Vec<_> = (Wide::meta_bean().properties().enumerate())
        .map(|(at, own)| (own.name(), format!("\"{}\":{at}", own.name())))
        .collect();
    let object = |members: &[(&str, String)], comma| {
        let texts: Vec<_> = members.iter().map(|member| &*member.1).collect();
        format!("{{{}}}", texts.join(comma))
    };
    let mut random = Rng::with_seed(8);
    for swaps in (0..200).map(|round| round % 4) {
        let (mut given, comma) = (members.clone(), [",", " ,", ", "][random.usize(..3)]);
        let mut place = || random.usize(..members.len());
        (0..swaps).for_each(|_| given.swap(place(), place()));
        let read = |given: &[_]| json::from_str::<Wide>(&object(given, comma));
        let written = json::to_string(&read(&given).unwrap()).unwrap();
        assert_eq!(written, object(&members, ","));

        let (odd, mut twice) = (place(), given.clone());
        twice.insert(place(), given[odd].clone());
        let error = read(&twice).unwrap_err();
        assert!(error.to_string().contains("given twice"), "{error}");
        assert_eq!(error.path().to_string(), given[odd].0);

        let (name, _) = given.remove(odd);
        let error = read(&given).unwrap_err();
        assert_eq!(error.violations().len(), 1);
        assert_eq!(error.violations()[0].path().to_string(), name);
    }
}

/// Only `beans::postcard` has a shortcut past serde's visitors.
#[test]
fn postcard_takes_the_bytes_that_the_bridge_takes() {
    let (mut random, mut taken) = (Rng::with_seed(9), [0; 2]);
    for shop in shops(9, 100) {
        let whole = beans::postcard::to_vec(&shop).unwrap();
        for changes in 0..20 {
            let mut bytes = whole.clone();
            if changes > 0 {
                bytes[random.usize(8..whole.len())] = random.u8(..4);
            }
            let from = &mut postcard::Deserializer::from_bytes(&bytes[8..]);
            let general = beans::serde::from_deserializer::<Shop>(&mut *from).ok();
            let is_all_read = serde::Deserialize::deserialize(from).map_or(true, |_: u8| false);
            let quick = beans::postcard::from_slice::<Shop>(&bytes).ok();
            taken[usize::from(quick.is_some())] += 1;
            match (quick, general.filter(|_| is_all_read)) {
                (Some(quick), Some(general)) => beans::assert_same!(quick, general),
                (quick, general) => assert_eq!(quick.is_some(), general.is_some(), "{bytes:?}"),
            }
        }
    }
    assert!(taken.iter().all(|count| *count > 100), "{taken:?}");
}

/// A key after white space is left to the general reader.
#[test]
fn a_variant_is_found_by_its_key_however_that_is_spaced() {
    #[derive(Bean, Debug)]
    #[bean(serde)]
    #[serde(rename_all = "lowercase")]
    enum Kind {
        Go(u8),
        #[serde(alias = "went")]
        Gone(u8),
        #[serde(rename(serialize = "out", deserialize = "in"))]
        Moved(u8),
        #[serde(skip_deserializing)]
        Hidden(u8),
        #[serde(rename = "a\"b")]
        Quoted(u8),
        ANameOfMoreThanSixteen(u8),
    }
    let keys = r#"go gone went g in out moved hidden a\"b a"b anameofmorethansixteen"#;
    let found = keys.split(' ').filter(|key| {
        let read = |text: String| json::from_str::<Kind>(&format!("{text:40}"));
        let quick = read(format!(r#"{{"{key}":1}} "#));
        let general = read(format!(r#"{{ "{key}":1}}"#));
        let shown =
            |read: &beans::Result<Kind>| format!("{:?}", read.as_ref().map_err(|e| e.kind()));
        assert_eq!(shown(&quick), shown(&general), "{key}");
        quick.is_ok()
    });
    assert_eq!(found.count(), 6);
}
