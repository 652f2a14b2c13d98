use beans::prelude::*;

#[derive(Bean, Debug, PartialEq)]
#[bean(immutable)]
struct Server {
    host: String,
    #[bean(default = 80)]
    port: u16,
    #[bean(default = "/")]
    root: String,
    #[bean(default)]
    tags: Vec<String>,
    user: Option<String>,
    #[bean(default = Some(3))]
    retries: Option<u8>,
    #[bean(skip, default = 5)]
    hits: u32,
}

#[test]
fn fields_that_are_left_out_take_their_defaults() {
    let expected = Server {
        host: "a".into(),
        port: 80,
        root: "/".into(),
        tags: vec![],
        user: None,
        retries: Some(3),
        hits: 5,
    };
    assert_eq!(Server::builder().host("a").build(), expected);
    let by_name = Server::meta_bean().builder().set("host", "a").unwrap();
    assert_eq!(by_name.build::<Server>().unwrap(), expected);
}

#[test]
fn fields_are_set_in_any_order() {
    let server = Server::builder()
        .user("ann")
        .port(1)
        .host(String::from("a"))
        .build();
    assert_eq!(
        (server.host(), server.port(), server.user()),
        ("a", 1, Some("ann"))
    );
}

#[test]
fn an_explicit_none_overrides_a_default() {
    assert_eq!(
        Server::builder()
            .host("a")
            .maybe_retries(None)
            .build()
            .retries(),
        None
    );
}

#[test]
fn to_builder_keeps_every_field_and_lets_any_change() {
    let mut server = Server::builder().host("a").user("ann").build();
    server.hits = 9;
    assert_eq!(server.to_builder().build(), server);
    let mut changed = server.to_builder().host("b").maybe_user(None);
    for port in [1, 2] {
        changed = changed.port(port);
    }
    let changed = changed.build();
    assert_eq!(
        (changed.host(), changed.port(), changed.user(), changed.hits),
        ("b", 2, None, 9)
    );
}

#[test]
fn a_type_level_default_fills_in_what_is_unset() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(builder, default)]
    struct Limits {
        low: u8,
        high: u8,
        step: Option<u8>,
        #[bean(default = 7)]
        own: u8,
        #[bean(skip)]
        hidden: u8,
    }
    impl Default for Limits {
        fn default() -> Self {
            Self {
                low: 1,
                high: 2,
                step: Some(3),
                own: 4,
                hidden: 5,
            }
        }
    }

    let expected = Limits {
        high: 9,
        own: 7,
        ..Limits::default()
    };
    assert_eq!(Limits::builder().high(9).build(), expected);
    let by_name = Limits::meta_bean().builder().set("high", 9).unwrap();
    assert_eq!(by_name.build::<Limits>().unwrap(), expected);
}

#[test]
fn a_parameter_needs_neither_clone_nor_default_nor_a_model() {
    struct Bare(u8);
    #[derive(Bean)]
    #[bean(immutable)]
    struct Holder<T> {
        one: T,
        spare: Option<T>,
        #[bean(default)]
        more: Vec<T>,
    }

    let holder = Holder::builder().one(Bare(1)).build();
    assert_eq!(holder.one().0, 1);
    assert!(holder.spare().is_none() && holder.more().is_empty());
}

#[test]
fn a_field_that_is_not_clone_costs_only_to_builder() {
    #[derive(Bean)]
    struct Handle(u8);
    #[derive(Bean)]
    #[bean(immutable)]
    struct Pair(Handle, Option<u8>);

    let pair = Pair::builder()._0(Handle(1)).maybe_1(Some(2)).build();
    assert_eq!((pair._0().0, pair._1()), (1, Some(2)));
}

mod vault {
    #[derive(beans::Bean, Clone, Default)]
    struct Pin(u16);

    #[derive(beans::Bean)]
    #[bean(immutable)]
    pub(super) struct Vault {
        label: String,
        #[bean(default)]
        pin: Pin,
        #[bean(skip)]
        last: Pin,
    }

    impl Drop for Vault {
        fn drop(&mut self) {
            self.last = self.pin.clone();
        }
    }
}

#[test]
fn a_bean_with_private_types_and_a_destructor_is_built_from_outside_its_module() {
    use vault::{Vault, VaultBuilder};

    fn relabelled(vault: &Vault) -> VaultBuilder<beans::Prefilled<Vault>> {
        vault.to_builder().label("b")
    }
    let vault = Vault::builder().label("a").build();
    assert_eq!(relabelled(&vault).build().label(), "b");
}

#[test]
fn a_builder_shows_none_of_its_values() {
    assert_eq!(
        format!("{:?}", Server::builder().host("a")),
        "ServerBuilder { .. }"
    );
}

#[test]
fn a_bean_of_two_hundred_fields_stays_within_the_compilers_limits() {
    macro_rules! wide {
        ($($field:ident)*) => {{
            #[derive(Bean)]
            #[bean(immutable)]
            struct Wide { $($field: usize,)* }

            let mut count = 0..;
            let wide = Wide::builder()$(.$field(count.next().unwrap()))*.build();
            vec![$(wide.$field()),*]
        }};
    }
    assert_eq!(wide!(a b c d e f g h i j k l m), Vec::from_iter(0..13));
    let values = wide! {
        a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9
        c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 d0 d1 d2 d3 d4 d5 d6 d7 d8 d9
        e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9
        g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 h0 h1 h2 h3 h4 h5 h6 h7 h8 h9
        i0 i1 i2 i3 i4 i5 i6 i7 i8 i9 j0 j1 j2 j3 j4 j5 j6 j7 j8 j9
        k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 l0 l1 l2 l3 l4 l5 l6 l7 l8 l9
        m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 n0 n1 n2 n3 n4 n5 n6 n7 n8 n9
        o0 o1 o2 o3 o4 o5 o6 o7 o8 o9 p0 p1 p2 p3 p4 p5 p6 p7 p8 p9
        q0 q1 q2 q3 q4 q5 q6 q7 q8 q9 r0 r1 r2 r3 r4 r5 r6 r7 r8 r9
        s0 s1 s2 s3 s4 s5 s6 s7 s8 s9 t0 t1 t2 t3 t4 t5 t6 t7 t8 t9
    };
    assert_eq!(values, Vec::from_iter(0..200));
}
