//! The messages that only `#[derive(Logos)]` gives.

#[test]
fn each_mistake_gets_one_clear_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
