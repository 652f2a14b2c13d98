//! The input is a request on each line. Its first byte says which: `C`reate, `R`eplace, `M`erge
//! patch, JSON `P`atch or a path to `S`ort by.
//!
//! Two values that differ only in their secrets get the same requests.

use std::collections::{BTreeMap, BTreeSet};

use beans::api::{self, Problem};
use beans::{Bean, Result};

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(version = 2)]
struct Base {
    #[bean(id, server_owned)]
    id: u32,
    #[bean(read_only)]
    kind: u8,
}

#[derive(Bean, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    #[bean(id)]
    id: u8,
    #[bean(read_only, default)]
    role: u8,
    #[bean(server_owned, default)]
    signed: bool,
    #[bean(default, length = ..9)]
    name: String,
    #[bean(secret, read_only)]
    key: Option<String>,
    #[bean(skip)]
    visits: u8,
}

#[derive(Bean, Clone, Debug, Default, PartialEq)]
struct Terms {
    #[bean(read_only, default)]
    rate: u8,
    #[bean(server_owned, default)]
    signed: bool,
    #[bean(secret)]
    key: Option<String>,
    text: Option<String>,
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(tag = "via")]
enum Source {
    Web {
        #[bean(read_only)]
        url: u8,
    },
    Mail {
        from: u8,
    },
}

#[derive(Bean, Clone, Debug, PartialEq)]
#[bean(untagged)]
enum Pay {
    Cash(u8),
    Card {
        #[bean(read_only)]
        last: u8,
        #[bean(secret)]
        number: String,
    },
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Token(#[bean(secret)] String);

#[derive(Bean, Clone, Debug, PartialEq)]
struct Login {
    #[bean(read_only)]
    user: String,
    pin: usize,
}

#[derive(Bean, Clone, Debug, PartialEq)]
struct Team {
    #[bean(flatten)]
    base: Base,
    #[bean(flatten)]
    source: Source,
    #[bean(secret, server_owned, default)]
    salt: String,
    #[bean(secret)]
    login: Login,
    #[bean(secret, skip_serializing_if = Option::is_none)]
    otp: Option<String>,
    #[bean(default)]
    tokens: Vec<Token>,
    owner: Member,
    deputy: Option<Box<Member>>,
    #[bean(default)]
    staff: Vec<Member>,
    #[bean(default)]
    keys: BTreeSet<Member>,
    #[bean(default)]
    terms: Terms,
    #[bean(default)]
    desks: BTreeMap<String, Terms>,
    #[bean(default, unique)]
    notes: Vec<Terms>,
    pair: Option<(Terms, Token)>,
    pay: Pay,
    #[bean(flatten)]
    rest: BTreeMap<String, u8>,
}

/// The fuzzer's dictionary has the first secret.
const SECRETS: [&str; 2] = ["abc", "another"];

fn team(secret: &str) -> Team {
    let (own, has_all) = (|| secret.to_owned(), secret == SECRETS[0]);
    let member = |id| Member {
        id,
        role: 1,
        signed: true,
        name: "a".into(),
        key: has_all.then(own),
        visits: 1,
    };
    let terms = Terms {
        rate: 1,
        signed: true,
        key: Some(own()),
        text: None,
    };
    Team {
        base: Base { id: 1, kind: 1 },
        source: Source::Web { url: 1 },
        salt: own(),
        login: Login {
            user: own(),
            pin: secret.len(),
        },
        otp: has_all.then(own),
        tokens: has_all.then(|| Token(own())).into_iter().collect(),
        owner: member(1),
        deputy: Some(member(2).into()),
        staff: vec![member(1), member(2)],
        keys: [member(1), member(2)].into(),
        terms: terms.clone(),
        desks: [("a".into(), terms.clone())].into(),
        notes: vec![terms.clone()],
        pair: Some((terms, Token(own()))),
        pay: Pay::Card {
            last: 1,
            number: own(),
        },
        rest: [("x".into(), 1)].into(),
    }
}

/// Sends each request to both values.
pub fn run(input: &[u8]) {
    let mut teams = SECRETS.map(team);
    for (kind, body) in input
        .split(|byte| *byte == b'\n')
        .filter_map(<[u8]>::split_first)
    {
        let [one, other] = teams.each_mut().map(|team| match kind {
            b'R' => change(team, |team| api::replace(team, body)),
            b'M' => change(team, |team| api::merge_patch(team, body)),
            b'P' => change(team, |team| api::patch(team, body)),
            b'S' => sort_key(team, &String::from_utf8_lossy(body)),
            _ => create(body),
        });
        assert_eq!(one, other, "no answer depends on a stored secret");
    }
}

fn answer(team: Result<&Team>) -> String {
    match team {
        Ok(team) => {
            beans::validate(team).expect("what is accepted is valid");
            let (shown, mut again) = (api::to_string(team).expect("it is shown"), team.clone());
            api::replace(&mut again, &shown).expect("what is shown can be sent back");
            assert_eq!(again, *team, "and changes nothing");
            shown
        }
        Err(error) => {
            assert_ne!(Problem::from(&error).status(), 500, "{error:?}");
            Problem::from(error).to_string()
        }
    }
}

fn sort_key(team: &Team, path: &str) -> String {
    let key = api::path::<Team>(path)
        .and_then(|path| Ok(beans::json::to_string(&beans::get(team, &path)?)));
    format!("{key:?}")
}

fn create(body: &[u8]) -> String {
    match api::create::<Team>(body, |team| team.set("id", 9)) {
        Ok(team) => {
            assert_eq!((team.base.id, &*team.salt), (9, ""));
            let shown = answer(Ok(&team));
            assert!(!shown.contains(r#""signed":true"#), "no client signs");
            shown
        }
        Err(error) => answer(Err(error)),
    }
}

fn change(team: &mut Team, request: impl Fn(&mut Team) -> Result<()>) -> String {
    let old = team.clone();
    if let Err(error) = request(team) {
        assert_eq!(*team, old, "a refusal changes nothing");
        return answer(Err(error));
    }
    let new = &*team;
    assert_eq!(
        (&new.base, &new.salt, &new.login.user),
        (&old.base, &old.salt, &old.login.user)
    );
    assert_eq!(new.source, old.source);
    assert_members([&old.owner], [&new.owner]);
    assert_members(old.deputy.as_deref(), new.deputy.as_deref());
    assert_members(&old.staff, &new.staff);
    assert_members(&old.keys, &new.keys);
    assert_terms(Some(&old.terms), &new.terms);
    for (key, terms) in &new.desks {
        assert_terms(old.desks.get(key), terms);
    }
    if let Some((terms, _)) = &new.pair {
        assert_terms(old.pair.as_ref().map(|pair| &pair.0), terms);
    }
    if let (Pay::Card { last: before, .. }, Pay::Card { last, .. }) = (&old.pay, &new.pay) {
        assert_eq!(before, last);
    }
    let signed = |notes: &[Terms]| {
        notes
            .iter()
            .filter(|note| note.signed)
            .map(|note| note.rate)
            .collect::<Vec<_>>()
    };
    assert!(signed(&new.notes).is_empty() || signed(&new.notes) == signed(&old.notes));
    answer(Ok(new))
}

/// A member with a stored id keeps all that no client changes, and another has nothing of the server's.
fn assert_members<'a>(
    old: impl IntoIterator<Item = &'a Member>,
    new: impl IntoIterator<Item = &'a Member>,
) {
    let (old, mut ids): (Vec<_>, _) = (old.into_iter().collect(), BTreeSet::new());
    for member in new {
        assert!(ids.insert(member.id), "no id is there twice");
        match old.iter().find(|old| old.id == member.id) {
            Some(old) => assert_eq!(
                Member {
                    name: old.name.clone(),
                    ..member.clone()
                },
                **old
            ),
            None => assert_eq!((member.signed, member.visits), (false, 0)),
        }
    }
}

fn assert_terms(old: Option<&Terms>, new: &Terms) {
    match old {
        Some(old) => assert_eq!((new.rate, new.signed), (old.rate, old.signed)),
        None => assert!(!new.signed),
    }
}

pub(crate) fn seeds() -> Vec<String> {
    let shown = api::to_string(&team(SECRETS[0])).expect("it is shown");
    let new = r#"{"kind":2,"via":"Mail","from":1,"login":{"user":"u","pin":1},"owner":{"id":3},"pay":1,"notes":[{"rate":1}]}"#;
    let requests = [
        r#"M{"otp":null,"login":{"pin":2},"owner":{"id":3,"role":2,"signed":false},"terms":{"key":"abc"},"x":null}"#,
        r#"M{"staff":[{"id":2,"role":1},{"id":3,"key":"abc"}],"keys":[{"id":1,"role":1}],"desks":{"b":{}},"pay":2}"#,
        r#"P[{"op":"move","from":"/staff/0","path":"/staff/-"},{"op":"replace","path":"/keys/0/name","value":"b"}]"#,
        r#"P[{"op":"add","path":"/notes/-","value":{"rate":2,"key":"abc"}},{"op":"remove","path":"/pair/0/key"}]"#,
        r#"P[{"op":"copy","from":"/terms","path":"/desks/a"},{"op":"test","path":"/pay","value":{"last":1}}]"#,
        "Sstaff[id=1].name",
    ];
    let mut seeds = Vec::from(requests.map(String::from));
    seeds.extend([
        format!("R{shown}"),
        format!("M{shown}"),
        format!("C{new}"),
        requests.join("\n"),
    ]);
    seeds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seeds_are_accepted() {
        for seed in seeds().iter().filter(|seed| seed.starts_with('M')) {
            let first = seed.lines().next().unwrap();
            api::merge_patch(&mut team(SECRETS[0]), &first[1..]).unwrap();
        }
        seeds().iter().for_each(|seed| run(seed.as_bytes()));
    }
}
