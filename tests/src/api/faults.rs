//! One error lists everything that is wrong with a body.

use std::collections::{BTreeMap, BTreeSet};

use beans::{ErrorKind, Violation, api};

use super::*;

fn in_order(form: &Form) -> std::result::Result<(), Violation> {
    match form.age < 200 {
        true => Ok(()),
        false => Err(Violation::new("too_old", "is too old").at("age")),
    }
}

stored! {
    #[derive(Eq, PartialOrd, Ord)]
    struct Address { #[bean(not_blank)] city: String, zip: u32 }

    #[bean(tag = "type")]
    enum Pay { Card { #[bean(length = 4..=4)] last: String }, Cash }

    #[bean(validate = in_order, derived(greeting: String))]
    struct Form {
        #[bean(server_owned, default)] id: u32,
        #[bean(email)] mail: String,
        #[bean(range = 18..)] age: u8,
        homes: Vec<Address>,
        #[bean(each(range = 1..))] marks: BTreeMap<u8, u8>,
        pay: Pay,
        #[bean(default)] pair: (u8, bool),
    }

    #[bean(ignore_unknown)]
    struct Lax { name: String }
}

impl Form {
    fn greeting(&self) -> String {
        format!("Dear {}", self.mail)
    }
}

const VALID: &str = r#"{"mail":"a@b","age":20,"homes":[],"marks":{},"pay":{"type":"Cash"}}"#;

fn form() -> Form {
    api::create(VALID, Ok).unwrap()
}

#[test]
fn every_fault_of_a_body_is_listed_on_every_route() {
    let body = r#"{"id":4,"mail":"ann","age":"20","agee":1,"greeting":"","pair":[1,2],
        "homes":[{"city":" ","zip":-1},7,{"zip":1,"x":[]}],"marks":{"a":1,"2":[]},"pay":{"last":"1","type":"Card","y":0}}"#;
    let expected = [
        "/age type",
        "/agee unknown",
        "/greeting read_only",
        "/homes/0/city not_blank",
        "/homes/0/zip type",
        "/homes/1 type",
        "/homes/2/city required",
        "/homes/2/x unknown",
        "/id read_only",
        "/mail email",
        "/marks/2 type",
        "/marks/a type",
        "/pair/1 type",
        "/pay/last length",
        "/pay/y unknown",
    ];
    assert_eq!(told(api::create::<Form>(body, Ok)), expected);
    let whole = format!(r#"{{"op":"replace","path":"","value":{body}}}"#);
    for request in [Put(body), Merge(body), Patch(&whole)] {
        assert_eq!(told(form().after(request)), expected, "{request:?}");
    }
}

#[test]
fn a_check_of_the_whole_runs_beside_an_unknown_or_read_only_property() {
    let body = VALID.replace("20", r#"201,"id":1,"x":1"#);
    let expected = ["/age too_old", "/id read_only", "/x unknown"];
    assert_eq!(told(api::create::<Form>(&body, Ok)), expected);
    assert_eq!(told(form().after(Put(&body))), expected);
}

#[test]
fn missing_properties_are_listed_and_the_stored_ones_are_not_checked_in_their_place() {
    let expected = [
        "/age range",
        "/homes required",
        "/mail required",
        "/marks required",
        "/pay required",
    ];
    assert_eq!(told(api::create::<Form>(r#"{"age":1}"#, Ok)), expected);
    assert_eq!(told(form().after(Put(r#"{"age":1}"#))), expected);
    assert_eq!(
        told(form().after(Merge(r#"{"mail":null,"x":null}"#))),
        ["/mail required", "/x unknown"]
    );
    assert_eq!(told(form().after(Put("[]"))), [" type"]);
    assert_eq!(
        told(form().after(Merge(r#"{"pay":{"type":"Gold"}}"#))),
        ["/pay/type type"]
    );
}

#[test]
fn the_operations_of_a_patch_go_on_after_one_that_leads_nowhere() {
    let operations = r#"{"op":"remove","path":"/homes/3"},{"op":"replace","path":"/age","value":1},
        {"op":"copy","from":"/x/y","path":"/mail"},{"op":"replace","path":"/greeting","value":""}"#;
    assert_eq!(
        told(form().after(Patch(operations))),
        [
            "/age range",
            "/greeting read_only",
            "/homes/3 unknown",
            "/x/y unknown"
        ]
    );
    let error = form()
        .after(Patch(r#"{"op":"test","path":"/pay/type","value":"Card"}"#))
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.violations()[0].pointer()),
        (ErrorKind::Conflict, "/pay/type".into())
    );
}

#[test]
fn unknown_properties_are_treated_as_the_type_says() {
    let (body, lax) = (r#"{"name":"a","x":{"y":1}}"#, Lax { name: "a".into() });
    assert_eq!(api::create::<Lax>(body, Ok).unwrap(), lax);
    for request in [
        Put(body),
        Merge(body),
        Patch(r#"{"op":"add","path":"/x","value":1}"#),
    ] {
        assert_eq!(lax.after(request).unwrap(), lax);
    }
}

#[test]
fn a_pointer_leads_into_a_set_and_into_a_pair() {
    let home = |zip| Address {
        city: "a".into(),
        zip,
    };
    let set = BTreeSet::from([home(1)]);
    assert_eq!(
        told(set.after(Patch(
            r#"{"op":"add","path":"/-","value":{"city":"","zip":2}}"#
        ))),
        ["/1/city not_blank"]
    );
    let pairs = BTreeMap::from([(home(1), home(2))]);
    let add = r#"{"op":"add","path":"/-","value":[{"city":"","zip":2},{"city":"b"}]}"#;
    assert_eq!(
        told(pairs.after(Patch(add))),
        ["/1/0/city not_blank", "/1/1/zip required"]
    );
}

#[test]
fn a_malformed_body_is_only_that() {
    let twice = VALID.replace("20", r#"20,"age":21"#);
    let same_key = VALID.replace("{}", r#"{"1":1,"1":1}"#);
    for body in ["", r#"{"age":"x","mail":"#, "{} {}", &twice, &same_key] {
        for result in [
            api::create(body, Ok),
            form().after(Put(body)),
            form().after(Merge(body)),
        ] {
            assert_eq!(result.unwrap_err().kind(), ErrorKind::Syntax, "{body}");
        }
    }
    assert_eq!(
        api::create::<Form>(b"\"\xff\"", Ok).unwrap_err().kind(),
        ErrorKind::Syntax
    );
}

#[test]
fn the_deepest_body_fits_a_default_stack_and_a_deeper_one_is_refused() {
    stored! { struct Chain { #[bean(id)] id: u8, #[bean(read_only, default)] kind: u8, n: u8, next: Option<Box<Chain>> } }
    let nested = |levels: usize, n: &str| {
        format!(r#"{{"id":1,"n":{n},"next":"#).repeat(levels) + "null" + &"}".repeat(levels)
    };
    let chain: Chain = api::create(nested(128, "1"), Ok).unwrap();
    let changed = nested(128, "2");
    for request in [Put(&changed), Merge(&changed)] {
        assert_eq!(
            chain.after(request).unwrap(),
            api::create(&changed, Ok).unwrap()
        );
    }
    assert_eq!(told(chain.after(Put(&nested(128, "true")))).len(), 128);
    let deeper = nested(129, "1");
    for result in [
        api::create(&deeper, Ok),
        chain.after(Put(&deeper)),
        chain.after(Merge(&deeper)),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_body_may_be_encoded_as_any_document() {
    let text = format!("\u{feff}\r\n{}\r\n", VALID.replace("20", "21"));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for body in [text.as_bytes(), &utf16] {
        let (mut put, mut merged) = (form(), form());
        api::replace(&mut put, body).unwrap();
        api::merge_patch(&mut merged, body).unwrap();
        assert_eq!(
            [
                put.age,
                merged.age,
                api::create::<Form>(body, Ok).unwrap().age
            ],
            [21; 3]
        );
    }
}
