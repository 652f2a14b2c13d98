//! Files that other people's software wrote.

use std::path::PathBuf;

use beans::{Value, json};
use serde_json::Value as Json;

fn read(name: &str) -> Vec<u8> {
    let folder = PathBuf::from(std::env::var_os("BEANS_DATA").expect("BEANS_DATA is set"));
    std::fs::read(folder.join(name)).unwrap()
}

#[test]
#[ignore = "needs BEANS_DATA"]
fn every_json_patch_conformance_case_passes() {
    let files = ["json-patch/tests.json", "json-patch/spec_tests.json"];
    let cases = files
        .map(|name| serde_json::from_slice::<Vec<Json>>(&read(name)).unwrap())
        .concat();
    let enabled: Vec<_> = cases
        .iter()
        .filter(|case| case["disabled"] != true)
        .collect();
    assert_eq!(enabled.len(), 108);
    for case in enabled {
        let part = |name: &str| json::from_str::<Value>(&case[name].to_string()).unwrap();
        let mut document = part("doc");
        let result = json::apply_patch(&mut document, &case["patch"].to_string());
        assert_eq!(
            result.is_err(),
            case.get("error").is_some(),
            "{case}: {result:?}"
        );
        let expected = part(if case.get("expected").is_some() {
            "expected"
        } else {
            "doc"
        });
        assert_eq!(document, expected, "{case}");

        let mut again = part("doc");
        json::apply_patch(
            &mut again,
            &json::make_patch(&part("doc"), &expected).unwrap(),
        )
        .unwrap();
        assert_eq!(again, expected, "{case}");
    }
}
