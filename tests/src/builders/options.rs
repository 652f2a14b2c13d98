//! `into`, `adder`, `maybe`, `new`, `implement(Debug)`, and closures with written types.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use beans::prelude::*;

use super::violated;

#[test]
fn into_converts_in_the_builder_and_in_a_setter() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(builder, accessors)]
    struct Job {
        #[bean(into)]
        input: PathBuf,
        #[bean(into)]
        log: Option<PathBuf>,
        #[bean(into, range = 1..)]
        tries: u64,
    }

    let mut job = Job::builder()
        .input("a")
        .log("b")
        .tries(1_u8)
        .build()
        .unwrap();
    assert_eq!(
        job,
        Job {
            input: "a".into(),
            log: Some("b".into()),
            tries: 1
        }
    );
    job.set_input("c").unwrap();
    job.set_log("d").unwrap();
    assert_eq!((job.input(), job.log()), (&"c".into(), Some(&"d".into())));
    job.set_log(Some("e".into())).unwrap();
    assert_eq!(job.log(), Some(&"e".into()));
    job.set_log(None).unwrap();
    assert_eq!(job.log(), None);
    assert_eq!(violated(job.set_tries(0_u8)), ["tries"]);
}

type Queue<T> = std::collections::VecDeque<T>;

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(builder)]
struct Post<T> {
    #[bean(adder = tag, length = ..=3)]
    tags: Vec<String>,
    #[bean(adder = header)]
    headers: BTreeMap<String, T>,
    #[bean(adder = port, maybe, default = [80].into())]
    ports: HashSet<u16>,
    #[bean(adder = r#move)]
    moves: Queue<T>,
}

#[test]
fn an_adder_is_called_any_number_of_times() {
    let empty = Post::<u8>::builder().build().unwrap();
    assert_eq!(
        (empty.tags.len(), empty.headers.len(), &empty.ports),
        (0, 0, &[80].into())
    );

    let mut builder: PostBuilder<u8> = Post::builder().header("a", 1).port(443).r#move(7);
    for tag in ["x", "y"] {
        builder = builder.tag(tag);
    }
    let post = builder.header("a", 2).build().unwrap();
    let expected = Post {
        tags: vec!["x".into(), "y".into()],
        headers: [("a".into(), 2)].into(),
        ports: [443].into(),
        moves: [7].into(),
    };
    assert_eq!(post, expected);
    assert_eq!(
        post.to_builder().tag("z").build().unwrap().tags,
        ["x", "y", "z"]
    );
    assert_eq!(
        violated(post.to_builder().tag("z").tag("w").build()),
        ["tags"]
    );
}

#[test]
fn it_adds_to_what_the_setter_gave() {
    let builder = Post::<u8>::builder()
        .tag("lost")
        .tags(vec!["a".into()])
        .tag("b");
    let post = builder.port(1).maybe_ports(None).port(2).build().unwrap();
    assert_eq!(
        (post.tags, post.ports),
        (vec!["a".into(), "b".into()], [1, 2].into())
    );
}

#[test]
fn maybe_leaves_the_default_for_none() {
    #[derive(Bean, Debug, PartialEq)]
    #[bean(builder)]
    struct Server {
        #[bean(default = 80, maybe)]
        port: u16,
    }
    #[derive(Bean, Default)]
    #[bean(builder, default)]
    struct Pool {
        #[bean(maybe)]
        name: String,
    }

    let port = |port| Server::builder().maybe_port(port).build().port;
    assert_eq!([None, Some(1)].map(port), [80, 1]);
    let again = |port| {
        Server { port: 7 }
            .to_builder()
            .maybe_port(port)
            .build()
            .port
    };
    assert_eq!([None, Some(1)].map(again), [7, 1]);
    assert_eq!(
        Pool::builder().maybe_name(Some("a".into())).build().name,
        "a"
    );
}

#[test]
fn new_takes_the_required_fields_and_returns_what_build_does() {
    fn guest() -> u8 {
        2
    }

    #[derive(Bean, Debug, PartialEq)]
    #[bean(new, immutable, pre_build = |it| it.guest = it.guest.trim().into())]
    struct Booking {
        #[bean(not_blank)]
        guest: String,
        #[bean(default = guest())]
        beds: u8,
        note: Option<String>,
        #[bean(into)]
        r#type: u64,
        #[bean(adder = extra)]
        extras: Vec<u8>,
        #[bean(skip)]
        seen: bool,
    }
    #[derive(Bean, Debug, PartialEq)]
    #[bean(new)]
    struct Pair<T>(T, #[bean(default)] T, String);
    #[derive(Bean, Default)]
    #[bean(new, default)]
    struct Pool {
        #[bean(default = 8)]
        size: u8,
        idle: u8,
    }

    let built = Booking::builder()
        .guest("Ann")
        .r#type(1_u8)
        .build()
        .unwrap();
    assert_eq!(Booking::new(" Ann ", 1_u8).unwrap(), built);
    assert_eq!(violated(Booking::new(" ", 1_u8)), ["guest"]);
    assert_eq!(Pair::new(1, "a"), Pair(1, 0, "a".into()));
    assert_eq!((Pool::new().size, Pool::new().idle), (8, 0));
}

macro_rules! shapes {
    ($module:ident, #[$debug:meta]) => {
        #[expect(dead_code, reason = "only `Debug` reads the skipped fields")]
        mod $module {
            #[derive(beans::Bean)]
            #[$debug]
            #[bean(rename_all = "UPPERCASE")]
            pub(super) struct Named<T> {
                r#type: Option<T>,
                #[bean(skip)]
                cache: f32,
                shapes: Vec<Shape>,
                wait: std::time::Duration,
            }
            #[derive(beans::Bean)]
            #[$debug]
            enum Shape {
                Unit,
                Empty {},
                Tuple(u8, #[bean(skip)] char),
                Struct { unit: Unit },
            }
            #[derive(beans::Bean)]
            #[$debug]
            struct Unit;
            #[derive(beans::Bean)]
            #[$debug]
            pub(super) enum Never {}

            pub(super) fn sample() -> Named<(u8, Option<Never>)> {
                let (unit, wait) = (Unit, std::time::Duration::from_millis(1500));
                let shapes = vec![
                    Shape::Unit,
                    Shape::Empty {},
                    Shape::Tuple(26, 'c'),
                    Shape::Struct { unit },
                ];
                Named {
                    r#type: Some((1, None)),
                    cache: 0.25,
                    shapes,
                    wait,
                }
            }
        }
    };
}

shapes!(ours, #[bean(implement(Debug))]);
shapes!(standard, #[derive(Debug)]);

#[test]
fn debug_prints_what_the_standard_derive_does() {
    let all = |it: &dyn std::fmt::Debug| format!("{it:?} {it:#?} {it:x?} {it:6.1?}");
    assert_eq!(all(&ours::sample()), all(&standard::sample()));
}

#[test]
fn but_for_secrets_at_any_depth() {
    struct NoDebug;
    #[derive(Bean)]
    #[bean(implement(Debug))]
    struct Token(
        #[bean(secret, model = beans::Model::text(|_| String::new(), |_| Ok::<_, String>(NoDebug)))]
         NoDebug,
    );
    #[derive(Bean, Debug)]
    struct Careless {
        #[bean(secret)]
        pin: u16,
    }
    #[derive(Bean)]
    #[bean(implement(Debug))]
    struct Login {
        #[bean(secret)]
        password: Option<String>,
        token: Option<Box<Token>>,
        cards: Vec<Careless>,
    }

    let (password, token) = (Some("hunter2".into()), Some(Box::new(Token(NoDebug))));
    assert_eq!(
        format!(
            "{:?}",
            Login {
                password,
                token,
                cards: vec![Careless { pin: 4815 }]
            }
        ),
        "Login { password: ***, token: Some(Token(***)), cards: [Careless { pin: *** }] }"
    );
}

#[test]
fn a_closure_with_a_written_type_is_coerced_as_a_function_is() {
    #[derive(Bean, Debug)]
    #[bean(pre_build = |it: &mut Self| it.marks.sort())]
    struct Row {
        #[bean(validate = |s: &str| s.strip_prefix('-').map_or(Ok(()), Err))]
        #[bean(compare_with = |a: &str, b: &str| a.len().cmp(&b.len()))]
        name: String,
        #[bean(validate = |all: &[u8]| if all.is_empty() { Err("none") } else { Ok(()) })]
        marks: Vec<u8>,
        #[bean(each(validate = |s: &str| s.parse::<u8>().map(drop)))]
        codes: Option<Vec<Box<str>>>,
    }

    let row = Row {
        name: "-a".into(),
        marks: vec![],
        codes: Some(vec!["x".into()]),
    };
    assert_eq!(
        violated(beans::validate(&row)),
        ["name", "marks", "codes[0]"]
    );
}
