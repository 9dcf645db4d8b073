fn main() {
    lexgen_core::build("json.lex").unwrap();
}
