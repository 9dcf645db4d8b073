//! The derive's errors and warnings: one mistake to a file, each with all that rustc says of it.

#[test]
fn each_mistake_is_reported_where_it_was_made() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
