//! What a `Value` converts to depends on where it came from, and never on which features are on.

use beans::{ErrorKind, Value, joda_json, json, xml};

#[test]
fn only_the_text_of_a_joda_document_is_base64() {
    for value in [Value::from("test"), json::from_str(r#""test""#).unwrap()] {
        assert_eq!(
            value.to::<Vec<u8>>().unwrap_err().kind(),
            ErrorKind::TypeMismatch
        );
    }
    let bytes: Vec<u8> = vec![181, 235, 45];
    let documents: [Value; 2] = [
        joda_json::from_str(&joda_json::to_string(&bytes).unwrap()).unwrap(),
        xml::from_str(&xml::to_string(&bytes).unwrap()).unwrap(),
    ];
    for value in documents {
        assert_eq!(value.to::<Vec<u8>>().unwrap(), bytes);
    }
}
