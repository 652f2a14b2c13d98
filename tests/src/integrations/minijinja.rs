//! Values as the objects of templates.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use beans::minijinja::object;
use beans::prelude::*;
use minijinja::{Environment, context};

use super::samples::*;

fn render<T: Modeled + Send + Sync>(source: &str, value: T) -> String {
    Environment::new()
        .render_str(source, context! { it => object(value) })
        .unwrap()
}

#[derive(Bean, Clone)]
#[bean(derived(twin: Team, names: Vec<String>))]
struct Team {
    #[bean(alias = "title")]
    name: String,
    members: Vec<Team>,
    #[bean(skip)]
    computed: Arc<AtomicUsize>,
}

impl Team {
    fn new(name: &str, members: Vec<Team>) -> Self {
        Self {
            name: name.into(),
            members,
            computed: Arc::default(),
        }
    }

    fn twin(&self) -> Team {
        Team::new(&format!("{}'", self.name), self.members.clone())
    }

    fn names(&self) -> Vec<String> {
        self.computed.fetch_add(1, Ordering::Relaxed);
        self.members
            .iter()
            .map(|member| member.name.clone())
            .collect()
    }
}

fn team() -> Team {
    Team::new(
        "a",
        vec![Team::new("b", Vec::new()), Team::new("c", Vec::new())],
    )
}

#[test]
fn properties_aliases_and_loops() {
    let source = "{{ it.title }} {{ it.members | length }} {{ it.members[-1].name }} \
        {% for m in it.members | reverse %}{{ m.name }}{% endfor %} {{ it | list }} {{ it.nope is undefined }}";
    assert_eq!(render(source, team()), "a 2 c cb ['name', 'members'] True");
}

#[test]
fn a_derived_property_is_computed_once_and_only_when_asked_for() {
    let team = Arc::new(team());
    assert_eq!(
        render("{{ it.twin.twin.members[0].twin.name }}", team.clone()),
        "b'"
    );
    render("{{ it }}", team.clone());
    assert_eq!(team.computed.load(Ordering::Relaxed), 0);
    assert_eq!(
        render("{% for n in it.names %}{{ n }}{% endfor %}", team.clone()),
        "bc"
    );
    assert_eq!(team.computed.load(Ordering::Relaxed), 1);
}

#[test]
fn a_part_that_no_template_reads_is_never_looked_at() {
    #[derive(Bean)]
    #[bean(as_string)]
    struct Untouchable;
    impl std::fmt::Display for Untouchable {
        fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            panic!("it was read")
        }
    }
    impl std::str::FromStr for Untouchable {
        type Err = &'static str;
        fn from_str(_: &str) -> Result<Self, Self::Err> {
            Ok(Self)
        }
    }
    let value = BTreeMap::from([("k".to_owned(), vec![(Untouchable, 7)])]);
    assert_eq!(
        render("{% for row in it.k %}{{ row[1] }}{% endfor %}", value),
        "7"
    );
}

#[test]
fn maps_and_sets_have_an_order_and_any_key() {
    let by_year: HashMap<u32, Vec<u8>> = (1..=9).map(|n| (n, vec![n as u8])).collect();
    let source = "{% for k, v in it | items %}{{ k + v[0] }} {% endfor %}{{ it[3][0] }} {{ 10 in it }} {{ it.x is defined }}";
    assert_eq!(
        render(source, by_year),
        "2 4 6 8 10 12 14 16 18 3 False False"
    );
    assert_eq!(
        render("{{ it | join }} {{ 2 in it }}", HashSet::from([3, 1, 2])),
        "123 True"
    );
    let by_figure = BTreeMap::from([(Figure::Dot, team()), (Figure::Line(1, 2), team().twin())]);
    let source = "{{ it.Dot.name }} {% for k in it %}{{ k }}={{ it[k].twin.name }} {% endfor %}";
    assert_eq!(render(source, by_figure), "a Dot=a' [1, 2]=a'' ");
}

#[test]
fn variants_newtypes_and_options_read_naturally() {
    #[derive(Bean)]
    enum Held {
        Team(Team),
    }
    let boxed = Figure::Box {
        wide: 3,
        label: None,
    };
    let value = (
        Figure::Dot,
        Figure::Circle(2),
        boxed,
        Held::Team(team()),
        Some(Meters(1.5)),
        0.1_f32,
    );
    let source = "{{ it[0] == 'Dot' }} {{ it[1].Circle }} {{ it[1].Box is defined }} {{ it[2].Box.wide }} \
        {{ it[2].label is none }} {{ it[3].members[0].name }} {{ it[3].Team.twin.name }} {{ it[4] * 2 }} {{ it[5] }}";
    assert_eq!(render(source, value), "True 2 False 3 True b a' 3.0 0.1");
}

#[test]
fn text_is_escaped_wherever_it_stands() {
    let value = BTreeMap::from([("<k>".to_owned(), Team::new("<script>", Vec::new()))]);
    let source =
        "{{ it }} {% for k, v in it | items %}{{ k }} {{ v.name }} {{ v.twin }}{% endfor %}";
    let page =
        Environment::new().render_named_str("page.html", source, context! { it => object(value) });
    let page = page.unwrap();
    assert!(
        page.contains("&lt;k&gt; &lt;script&gt;") && !page.contains('<'),
        "{page}"
    );
}

#[test]
fn a_secret_is_masked_by_every_route() {
    #[derive(Bean)]
    struct Wrapped(#[bean(secret)] u32);
    #[derive(Bean)]
    enum Login {
        Token(#[bean(secret)] Limit),
    }
    let pin = bad_account().pin;
    let login = Login::Token(Limit { amount: pin });
    let value = Arc::new((
        bad_account(),
        beans::Value::of(&bad_account()),
        Wrapped(pin),
        Some(Wrapped(pin)),
        login,
    ));
    let source = "{{ it[0].pin }} {{ it[1].pin }} {{ it[2] }} {{ it[3] }} {{ it[4].Token }} [{{ it[4].amount }}]";
    assert_eq!(render(source, value.clone()), "*** *** *** *** *** []");
    let all = render(
        "{{ it }} {{ it | pprint }} {{ it[0] | dictsort }} {{ debug() }}",
        value.clone(),
    );
    let all = format!("{all} {:?}", object(value));
    assert!(all.contains("***") && !all.contains("777"), "{all}");
}

#[test]
fn the_changes_of_a_diff_show_no_secret() {
    #[derive(Bean)]
    struct Vault {
        #[bean(secret)]
        keys: BTreeMap<String, u32>,
        accounts: Vec<Account>,
    }
    let empty = Vault {
        keys: BTreeMap::new(),
        accounts: Vec::new(),
    };
    let full = Vault {
        keys: [("k777".into(), 777)].into(),
        accounts: vec![bad_account()],
    };
    let changes = beans::minijinja::changes(&beans::diff(&empty, &full));
    let source =
        "{% for c in changes %}{{ c.path }} {{ c.kind }} {{ c.left }} {{ c.right }};{% endfor %}";
    let page = Environment::new()
        .render_str(source, context! { changes })
        .unwrap();
    assert!(
        page.starts_with(r#"keys["***"] added None ***;accounts[0] added None Account {"#),
        "{page}"
    );
    assert!(!page.contains("777"), "{page}");
}

#[test]
fn a_computed_map_is_searched_without_computing_it_again() {
    #[derive(Bean)]
    #[bean(derived(squares: indexmap::IndexMap<u32, u32>))]
    struct Table(#[bean(skip)] AtomicUsize, u32, u32);
    impl Table {
        fn squares(&self) -> indexmap::IndexMap<u32, u32> {
            self.0.fetch_add(1, Ordering::Relaxed);
            (self.1..self.2).rev().map(|n| (n, n * n)).collect()
        }
    }
    let table = Arc::new(Table(AtomicUsize::new(0), 8, 12));
    let source = "{% set all = it.squares %}{% for n in all %}{{ all[n] }} {% endfor %}";
    assert_eq!(render(source, table.clone()), "121 100 81 64 ");
    assert_eq!(table.0.load(Ordering::Relaxed), 1);
}
