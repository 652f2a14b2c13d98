//! Errors as HTTP responses.

use std::collections::BTreeMap;

use beans::Error;
use beans::api::{self, Problem};
use serde_json::{Value as Json, json};

use super::*;

stored! {
    struct Part { #[bean(server_owned)] serial: u32 }

    struct Note { #[bean(server_owned, range = 1..)] id: u32, #[bean(length = 1..=3)] text: String, part: Option<Part> }
}

fn problem<T: Debug>(result: Result<T>) -> Json {
    let response = http::Response::<String>::from(Problem::from(&result.unwrap_err()));
    assert_eq!(
        response.headers()["content-type"],
        "application/problem+json"
    );
    let body: Json = serde_json::from_str(response.body()).unwrap();
    assert_eq!(body["status"], response.status().as_u16());
    body
}

fn create(body: &str) -> Result<Note> {
    api::create(body, |note| note.set("id", 1))
}

#[test]
fn a_problem_has_each_violation_with_its_parameters() {
    let detail = "must have at least 1 and at most 3 characters, found 4";
    let error = json!({"pointer": "/text", "code": "length", "detail": detail, "params": {"min": "1", "max": "3"}});
    assert_eq!(
        problem(create(r#"{"text":"long"}"#)),
        json!({"title": "Unprocessable Entity", "status": 422, "errors": [error]})
    );
}

#[test]
fn the_status_follows_the_kind() {
    let note = create(r#"{"text":"a"}"#).unwrap();
    assert_eq!(problem(create("{"))["status"], 400);
    assert_eq!(
        problem(note.after(Patch(r#"{"op":"swap"}"#)))["status"],
        400
    );
    assert_eq!(
        problem(note.after(Patch(r#"{"op":"test","path":"/id","value":2}"#)))["status"],
        409
    );
    assert_eq!(
        problem(create(&format!(r#"{{"x":{}"#, "[".repeat(200))))["status"],
        413
    );
    assert_eq!(
        problem(api::path::<Note>("txet"))["errors"][0]["code"],
        "unknown"
    );
}

#[test]
fn the_servers_own_mistakes_tell_nothing() {
    let (body, note) = (r#"{"text":"a"}"#, create(r#"{"text":"a"}"#).unwrap());
    let mistakes = [
        api::create(body, Ok),
        api::create(body, |note| note.set("di", 1)),
        api::create(body, |note| note.set("id", 0)),
        api::create(body, |note| note.set_str("id", "x")),
        create(r#"{"text":"a","part":{}}"#),
        note.after(Merge(r#"{"part":{}}"#)),
        api::to_string(&f64::NAN).map(|_| note.clone()),
        Err(Error::from(std::io::Error::other("disk /srv is full"))),
    ];
    for mistake in mistakes {
        assert_eq!(
            problem(mistake),
            json!({"title": "Internal Server Error", "status": 500, "errors": []})
        );
    }
    let logged = api::create::<Note>(body, Ok).unwrap_err().to_string();
    assert!(
        logged.starts_with("id: is `server_owned`, and has neither"),
        "{logged}"
    );
    assert_eq!(
        told(create(r#"{"text":"a","part":{"serial":1}}"#)),
        ["/part/serial read_only"]
    );
}

#[test]
fn a_problem_stays_small_whatever_the_body() {
    let many = format!("[{}0]", "true,".repeat(20_000));
    let error = api::create::<Vec<u8>>(&many, Ok).unwrap_err();
    assert_eq!(error.violations().len(), 10_000);
    let told = problem::<()>(Err(error));
    assert_eq!(
        (told["errors"].as_array().unwrap().len(), &told["omitted"]),
        (100, &json!(9900))
    );

    let long_key = format!(r#"{{"a":{{"{}":[true,"{0}"]}}}}"#, "é".repeat(50_000));
    let told = problem(api::create::<BTreeMap<String, BTreeMap<String, Vec<u8>>>>(
        &long_key, Ok,
    ));
    assert_eq!(told["errors"][0]["pointer"], "/a");
    assert!(told.to_string().len() < 1000);
}
