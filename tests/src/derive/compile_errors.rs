//! `TRYBUILD=overwrite` rewrites the expected messages.

#[test]
fn each_misuse_gets_its_message() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
