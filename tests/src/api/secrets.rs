//! Nothing that a client is told depends on a stored secret.

use std::collections::{BTreeMap, BTreeSet};

use beans::{ErrorKind, api};

use super::*;

stored! {
    struct Token(#[bean(secret)] String);

    struct Login { user: String, pin: u32 }

    enum Auth { Open, Key(#[bean(secret)] String), Basic(String, #[bean(secret)] String) }

    #[derive(Eq, PartialOrd, Ord)]
    struct Hook { url: String, #[bean(secret)] key: String }

    struct Account {
        name: String,
        #[bean(secret, length = 3..)] password: String,
        #[bean(secret, skip_serializing_if = Option::is_none)] otp: Option<String>,
        #[bean(secret, read_only)] seed: String,
        #[bean(secret, server_owned, default)] salt: String,
        #[bean(secret)] login: Login,
        #[bean(secret, default)] labels: BTreeMap<String, u8>,
        tokens: Vec<Token>,
        auths: Vec<Auth>,
        #[bean(read_only)] first: Hook,
        #[bean(unique)] hooks: Vec<Hook>,
        set: BTreeSet<Hook>,
    }
}

/// With the secret `abc`, every secret is there. With another, those that can be are absent.
fn account(secret: &str) -> Account {
    let (own, has_all) = (|| secret.to_owned(), secret == "abc");
    let hook = || Hook {
        url: "u".into(),
        key: own(),
    };
    Account {
        name: "ann".into(),
        password: own(),
        otp: has_all.then(own),
        seed: own(),
        salt: own(),
        login: Login {
            user: own(),
            pin: secret.len() as u32,
        },
        labels: has_all.then(|| (own(), 1)).into_iter().collect(),
        tokens: has_all.then(|| Token(own())).into_iter().collect(),
        auths: vec![Auth::Open, Auth::Key(own()), Auth::Basic("b".into(), own())],
        first: hook(),
        hooks: vec![hook()],
        set: [hook()].into(),
    }
}

#[test]
fn a_response_has_no_secret_and_can_be_sent_back() {
    for secret in ["abc", "other"] {
        account(secret).assert_is_shown_as(
            r#"{"name":"ann","auths":["Open",{"Key":null},{"Basic":["b",null]}],"first":{"url":"u"},"hooks":[{"url":"u"}],"set":[{"url":"u"}]}"#,
        );
    }
    assert_eq!(
        api::Problem::from(api::to_string(&Token("a".into())).unwrap_err()).status(),
        500
    );
    let copy = beans::Value::of(&account("abc"));
    assert!(!api::to_string(&copy).unwrap().contains("abc"));
}

#[test]
fn a_secret_can_be_set_and_removed() {
    let before = account("abc");
    let body = r#"{"password":"new","otp":null,"login":{"pin":9},"tokens":["t"],"labels":{"x":2}}"#;
    let operations = r#"{"op":"replace","path":"/password","value":"new"},{"op":"remove","path":"/otp"},
        {"op":"replace","path":"/login/pin","value":9},{"op":"add","path":"/tokens","value":["t"]},
        {"op":"replace","path":"/labels","value":{"x":2}}"#;
    let expected = Account {
        password: "new".into(),
        otp: None,
        login: Login {
            pin: 9,
            ..before.login.clone()
        },
        tokens: vec![Token("t".into())],
        labels: [("x".into(), 2)].into(),
        ..before.clone()
    };
    assert_eq!(before.after(Merge(body)).unwrap(), expected);
    assert_eq!(before.after(Patch(operations)).unwrap(), expected);
    let key = before.after(Patch(
        r#"{"op":"replace","path":"/auths/1/Key","value":"k"}"#,
    ));
    assert_eq!(key.unwrap().auths[1], Auth::Key("k".into()));
    assert_eq!(
        told(before.after(Merge(r#"{"password":null}"#))),
        ["/password required"]
    );
    assert_eq!(
        told(before.after(Merge(r#"{"seed":"abc","salt":"abc"}"#))),
        ["/salt read_only", "/seed read_only"]
    );
    assert_eq!(
        told(before.after(Patch(r#"{"op":"copy","from":"/password","path":"/name"}"#))),
        ["/password read_only"]
    );
    assert_eq!(
        told(before.after(Patch(r#"{"op":"copy","from":"/first","path":"/hooks/-"}"#))),
        ["/hooks/1/key required"]
    );
}

#[test]
fn a_right_guess_and_a_wrong_one_get_the_same_answer() {
    let pointers = [
        "",
        "/name",
        "/password",
        "/otp",
        "/seed",
        "/salt",
        "/login",
        "/login/user",
        "/labels",
        "/labels/abc",
        "/tokens",
        "/tokens/0",
        "/tokens/-",
        "/auths/1",
        "/auths/1/Key",
        "/auths/2/Basic/0",
        "/auths/2/Basic/1",
        "/first",
        "/first/key",
        "/hooks",
        "/hooks/0",
        "/hooks/-",
        "/hooks/0/key",
        "/set/-",
        "/set/0/key",
    ];
    let hook = r#"{"url":"u","key":"abc"}"#;
    let values = [
        r#""abc""#,
        "null",
        "1",
        "{}",
        hook,
        &format!("[{hook}]"),
        r#"{"url":"u"}"#,
        r#"{"abc":null}"#,
        r#"{"Key":"abc"}"#,
    ];
    let answer = |secret, request| match account(secret).after(request) {
        Ok(after) => api::to_string(&after).unwrap(),
        Err(error) => api::Problem::from(error).to_string(),
    };
    let (mut patches, mut merges) = (Vec::new(), Vec::new());
    for path in pointers {
        patches.push(format!(r#"{{"op":"remove","path":"{path}"}}"#));
        for value in values {
            patches.extend(
                ["add", "replace", "test"]
                    .map(|op| format!(r#"{{"op":"{op}","path":"{path}","value":{value}}}"#)),
            );
            let keys = path.rsplit('/').filter(|key| !key.is_empty());
            merges.push(keys.fold(value.to_owned(), |inner, key| {
                format!(r#"{{"{key}":{inner}}}"#)
            }));
        }
        for from in pointers {
            patches.extend(
                ["copy", "move"]
                    .map(|op| format!(r#"{{"op":"{op}","from":"{from}","path":"{path}"}}"#)),
            );
        }
    }
    for request in patches
        .iter()
        .map(|patch| Patch(patch))
        .chain(merges.iter().map(|body| Merge(body)))
    {
        let told = answer("abc", request);
        assert_eq!(told, answer("other", request), "{request:?}");
        assert!(
            !told.contains(r#""status":500"#),
            "{request:?}: {:?}",
            account("abc").after(request)
        );
    }
}

#[test]
fn a_path_from_a_client_leads_to_no_secret() {
    for path in [
        "name",
        "first.url",
        "hooks[0].url",
        "hooks[*].url",
        "hooks[url=u].url",
    ] {
        assert_eq!(api::path::<Account>(path).unwrap().to_string(), path);
    }
    let refused = [
        "",
        "password",
        "login.user",
        "labels.abc",
        "tokens",
        "tokens[0]",
        "first",
        "hooks",
        "hooks[0]",
        "hooks[0].key",
        "hooks[key=abc].url",
        "auths[0]",
        "auths[0][1]",
        "set[x].url",
    ];
    for path in refused {
        assert_eq!(
            api::path::<Account>(path).unwrap_err().kind(),
            ErrorKind::ReadOnly,
            "{path}"
        );
    }
    let error = api::path::<Account>("first.ulr").unwrap_err();
    assert_eq!(
        error.to_string(),
        "first.ulr: Hook has no property `ulr`; did you mean `url`?"
    );
    assert_eq!(
        api::path::<Account>("name[").unwrap_err().kind(),
        ErrorKind::Syntax
    );
    assert!(api::path::<Account>("name.x").is_err());
}
