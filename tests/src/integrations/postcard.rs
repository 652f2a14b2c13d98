//! Positional binary behind a fingerprint.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use beans::postcard::{fingerprint, from_slice, from_slice_with, to_vec};
use beans::prelude::*;
use beans::{ErrorKind, ReadOptions};

use super::samples::*;

const STORED: &[u8] = include_bytes!("../../fixtures/postcard/order.bin");

fn print_of<T: Modeled>() -> u64 {
    fingerprint(T::model())
}

fn forged<T: Modeled>(contents: &[u8]) -> beans::Result<T> {
    from_slice(&[&print_of::<T>().to_le_bytes(), contents].concat())
}

#[test]
fn stored_bytes_are_still_read_and_written() {
    assert_eq!(from_slice::<Order>(STORED).unwrap(), order());
    assert_eq!(to_vec(&order()).unwrap(), STORED);
}

/// Follows the table in docs/formats/postcard.md.
#[test]
fn the_fingerprint_is_the_hash_of_these_words() {
    #[derive(Bean)]
    #[bean(transparent)]
    struct Forest(Vec<Forest>);

    #[derive(Bean)]
    #[bean(version = 3)]
    enum Tree {
        Leaf,
        Node { next: Option<Box<Tree>> },
    }

    fn assert_words<T: Modeled>(words: &str) {
        let bytes = words
            .split(' ')
            .flat_map(|word| match word.strip_prefix('#') {
                Some(count) => count.parse::<u64>().unwrap().to_le_bytes().to_vec(),
                None => [word.as_bytes(), &[0xff]].concat(),
            });
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
        assert_eq!(print_of::<T>(), hash, "{words}");
    }

    macro_rules! leaves {
        ($($type:ty),*) => { $(assert_words::<$type>(stringify!($type));)* };
    }
    leaves!(
        bool, char, f32, f64, i8, i16, i32, i64, i128, u8, u16, u32, u64, u128
    );
    {
        use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
        use {std::time::SystemTime, uuid::Uuid};
        leaves!(Duration, SystemTime, Uuid, IpAddr, Ipv4Addr, Ipv6Addr);
        leaves!(SocketAddr, SocketAddrV4, SocketAddrV6);
    }
    assert_words::<BTreeMap<String, [url::Url; 2]>>("map string array #2 text");
    assert_words::<(BTreeSet<isize>, beans::Value)>("version #1 properties #2 0 set i64 1 any");
    assert_words::<Forest>("list outer #0");
    assert_words::<Tree>(
        "version #3 variants #2 Leaf properties #0 Node properties #1 next option again #0",
    );
}

#[test]
fn a_value_with_an_unknown_tag_style_or_attribute_is_refused() {
    // An unnamed bean whose one property `a` is null.
    let bean = [5, 0, 0, 0, 1, 0, 1, 7, 0, 1, b'a', 0, 0, 0];
    forged::<beans::Value>(&bean).unwrap();
    for (place, unknown) in [(0, 24), (2, 4), (4, 0), (13, 16)] {
        let mut bean = bean;
        bean[place] = unknown;
        let error = forged::<beans::Value>(&bean).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
    }
}

#[test]
fn after_the_fingerprint_come_postcards_own_bytes() {
    for value in (0..50).map(everything) {
        let bytes = to_vec(&value).unwrap();
        assert_eq!(bytes[8..], postcard::to_allocvec(&value).unwrap());
        assert_eq!(from_slice::<Everything>(&bytes).unwrap(), value);
    }
}

#[test]
fn each_change_of_shape_changes_the_fingerprint() {
    macro_rules! prints {
        ($($(#[$attribute:meta])? $keyword:ident $body:tt)*) => {
            vec![$({
                #[derive(Bean)]
                $(#[$attribute])?
                $keyword Same $body
                print_of::<Same>()
            }),*]
        };
    }
    let mut prints = prints! {
        struct { x: u8, y: u8 }
        struct { y: u8, x: u8 }
        struct { x: u8, y: i8 }
        struct { x: u8, y: Option<u8> }
        struct { x: u8, y: u8, z: () }
        #[bean(version = 2)] struct { x: u8, y: u8 }
        struct { x: u8, y: Vec<Same> }
        struct { x: u8, y: Vec<Chain> }
        enum { A, B }
        enum { B, A }
        enum { A, B(u8) }
    };
    prints.extend([
        print_of::<[u8; 2]>(),
        print_of::<[u8; 3]>(),
        print_of::<Vec<u8>>(),
        print_of::<BTreeSet<u8>>(),
        print_of::<String>(),
        print_of::<Duration>(),
        print_of::<uuid::Uuid>(),
        print_of::<((u8, u8), u8)>(),
        print_of::<(u8, (u8, u8))>(),
        print_of::<(Limit, Chain, Limit)>(),
        print_of::<(Limit, Chain, Chain)>(),
    ]);
    assert_eq!(prints.iter().collect::<BTreeSet<_>>().len(), prints.len());

    let error = from_slice::<Account>(STORED).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TypeMismatch);
    assert!(
        error
            .to_string()
            .starts_with("expected the fingerprint of Account")
    );
}

#[test]
fn what_leaves_the_bytes_alone_leaves_the_fingerprint() {
    #[derive(Bean)]
    struct Unchecked {
        amount: Arc<u32>,
    }
    #[derive(Bean)]
    #[bean(transparent)]
    struct Forest(Vec<Forest>);

    assert_eq!(print_of::<Unchecked>(), print_of::<Limit>());
    assert_eq!(print_of::<(Label, Label)>(), print_of::<(String, String)>());
    assert_eq!(
        print_of::<HashMap<u64, Vec<u8>>>(),
        print_of::<BTreeMap<usize, VecDeque<u8>>>()
    );
    assert_eq!(print_of::<Box<Forest>>(), print_of::<Forest>());
}

#[test]
fn an_address_that_would_lose_its_scope_or_its_flow_label_is_refused() {
    use std::net::{SocketAddr, SocketAddrV6};

    for (flow, scope) in [(1, 0), (0, 1)] {
        let address = SocketAddrV6::new([0; 16].into(), 1, flow, scope);
        for written in [to_vec(&address), to_vec(&SocketAddr::V6(address))] {
            assert_eq!(written.unwrap_err().kind(), ErrorKind::Conversion);
        }
        let text = serde_json::to_string(&beans::Ref::from(&address));
        assert_eq!(text.is_ok(), flow == 0);
    }
}

#[test]
fn checks_run() {
    assert_refuses_bad_account(
        &from_slice::<Account>(&to_vec(&bad_account()).unwrap()).unwrap_err(),
    );
}

#[test]
fn bytes_that_are_cut_short_or_go_on_are_refused() {
    for len in 0..STORED.len() {
        assert!(from_slice::<Order>(&STORED[..len]).is_err(), "{len}");
    }
    let error = forged::<Limit>(&[0x80]).unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::Syntax, &path!["amount"])
    );
    let error = forged::<Limit>(&[1, 1]).unwrap_err();
    assert_eq!(error.to_string(), "more bytes follow the value (at byte 9)");
    let error = from_slice_with::<Order>(STORED, &ReadOptions::new().max_bytes(9)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn damaged_bytes_give_an_error_or_a_value_that_reads_back() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut bytes = STORED.to_vec();
        bytes[rng.usize(8..STORED.len())] = rng.u8(..) >> rng.u8(..8);
        if let Ok(order) = from_slice::<Order>(&bytes) {
            assert_eq!(
                from_slice::<Order>(&to_vec(&order).unwrap()).unwrap(),
                order
            );
        }
    }
}

#[test]
fn a_length_decides_no_allocation_and_no_loop() {
    let huge = [0xff, 0xff, 0xff, 0xff, 0x0f];
    assert_eq!(
        forged::<Vec<u64>>(&huge).unwrap_err().kind(),
        ErrorKind::Syntax
    );
    assert_eq!(
        forged::<String>(&huge).unwrap_err().kind(),
        ErrorKind::Syntax
    );
    assert_eq!(
        forged::<BTreeMap<(), ()>>(&huge).unwrap_err().kind(),
        ErrorKind::Syntax
    );
    assert_eq!(
        forged::<Vec<[Marker; 50]>>(&huge).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        forged::<BTreeSet<[u8; 0]>>(&huge).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(forged::<Vec<()>>(&[100]).unwrap().len(), 100);
}
