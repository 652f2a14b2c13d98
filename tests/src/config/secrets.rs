//! No error and no explanation shows a secret.

use std::collections::BTreeMap;

use beans::{Bean, Layers};

#[derive(Bean, Debug)]
struct Login {
    #[bean(default)]
    user: String,
    #[bean(secret, validate = |text: &str| if text.len() > 8 { Ok(()) } else { Err(format!("{text} is weak")) })]
    password: String,
}

#[derive(Bean, Debug)]
#[bean(tag = "type")]
enum Auth {
    Basic(Login),
    Pin {
        #[bean(secret)]
        code: u32,
    },
    Open {
        code: bool,
    },
}

#[derive(Bean, Debug)]
#[bean(untagged)]
enum Either {
    Port(u16),
    Login(Login),
}

#[derive(Bean, Debug)]
struct App {
    login: Option<Login>,
    auth: Option<Auth>,
    either: Option<Either>,
    #[bean(default)]
    logins: Vec<Login>,
    #[bean(secret)]
    pin: Option<u32>,
    #[bean(secret)]
    tokens: Option<BTreeMap<String, u32>>,
    #[bean(secret)]
    codes: Option<Vec<u32>>,
}

#[track_caller]
fn hides(layers: Layers<App>) {
    let error = layers.build().unwrap_err();
    let parts = error.violations().iter().map(|v| {
        format!(
            "{} {} {:?}",
            v.path(),
            v.pointer(),
            v.params().collect::<Vec<_>>()
        )
    });
    let shown = format!(
        "{error:?} {} {layers:?} {}",
        error.path(),
        parts.collect::<String>()
    );
    assert!(
        !shown.contains("hunter2") && !shown.contains("`h`"),
        "{shown}"
    );
}

#[test]
fn a_file_gives_no_secret_away() {
    for text in [
        "login.password = 'hunter2'",
        "login.password = hunter2",
        "login.password = 'hunter2",
        "login.password = 'hunter2' x",
        "login.password = \"hunter2\\q\"",
        "login = { password = 'hunter2', password = 'hunter2' }",
        "login.pasword = 'hunter2'",
        "login = 'ann:hunter2'",
        "logins = ['ann:hunter2']",
        "logins = 'ann:hunter2'",
        "auth = 'hunter2'",
        "auth.type = 'hunter2'",
        "auth = { type = 'Pin', code = 'hunter2' }",
        "auth.code = 'hunter2'",
        "either = 'ann:hunter2'",
        "pin = 'hunter2'",
        "tokens.hunter2 = 'hunter2'",
        "codes = ['hunter2']",
    ] {
        hides(Layers::new().toml("a", text));
    }
    for text in [
        r#"{"pin": hunter2}"#,
        r#"{"login": {"password": "hunter2" hunter2}}"#,
        r#"{"tokens": {"hunter2": 1, "hunter2": 1}}"#,
        r#""hunter2""#,
    ] {
        hides(Layers::new().json("a", text));
    }
}

#[test]
fn a_variable_or_an_argument_gives_no_secret_away() {
    for path in [
        "login",
        "login.password",
        "login.pasword",
        "logins",
        "auth",
        "auth.type",
        "either",
        "pin",
        "tokens",
        "tokens.a",
        "codes",
    ] {
        for text in [
            "hunter2",
            "[hunter2]",
            r#"{"password": hunter2}"#,
            r#"{"password": "hunter2"}"#,
        ] {
            if !path.ends_with("password") || text.len() < 8 {
                hides(Layers::new().set(path, text));
                hides(
                    Layers::new().vars("APP_", [(format!("APP_{}", path.replace('.', "_")), text)]),
                );
            }
        }
    }
}

#[test]
fn an_explanation_masks_every_secret() {
    let file = "pin = 424242\ntokens.hunter2 = 424242\ncodes = [424242]\nauth = { type = 'Pin', code = 424242 }\n\
                either.password = 'hunter2hunter2'\nlogins = [{ password = 'hunter2hunter2' }]";
    let lines = Layers::<App>::new().toml("a", file).explain().unwrap();
    assert!(
        !lines.contains("hunter2") && !lines.contains("424242"),
        "{lines}"
    );
    assert_eq!(lines.matches("***").count(), 6, "{lines}");
}
