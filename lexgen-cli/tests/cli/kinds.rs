//! `%option kinds`, in generated files that are compiled and run.

use crate::support::Folder;

const RULES: &str = r#"%option kinds
%token Int(i64) "a \"number\"" LowerName(&'src str)
%%
[0-9]+  Int(lex.slice().parse()?)
[a-z]+  LowerName(lex.slice())
")"     Close
"("     { return Ok(Token::Open); }
"+"     Sign
"-"     { return Ok(Token::Sign); }
"#;

const OWN_TYPE: &str = r#"%option kinds token-type="Word"
%token Other No "a refusal"
%%
yes Yes
no  No
%%
enum Word { Other { text: u8 }, No, Yes }
"#;

const MAIN: &str = r#"mod t;
mod u;
use t::{Token, TokenKind};

fn main() {
    let kinds: Vec<_> = Token::lexer("x1)").map(|token| token.unwrap().kind()).collect();
    assert_eq!(kinds, [TokenKind::LowerName, TokenKind::Int, TokenKind::Close]);
    assert_eq!(TokenKind::try_from(2), Ok(TokenKind::Close));
    println!("{}", TokenKind::ALL.map(|kind| kind.to_string()).join(", "));
    println!("{}", u::WordKind::ALL.map(|kind| kind.to_string()).join(", "));
}
"#;

#[test]
fn a_kind_shows_its_name_or_else_its_literal_or_else_its_words() {
    let folder = Folder::with_rules(RULES);
    folder.write("u.lex", OWN_TYPE);
    folder.lexgen("build t.lex -o t.rs --deny-warnings").ok();
    folder.lexgen("build u.lex -o u.rs --deny-warnings").ok();
    folder.compile_main(MAIN);
    assert_eq!(
        folder.execute(folder.path("main"), &[], b"").ok(),
        "a \"number\", lower name, `)`, `(`, sign\nother, a refusal, `yes`\n"
    );
}

#[test]
fn they_need_a_token() {
    Folder::with_rules("%option kinds\n%%\na ;")
        .lexgen("build t.lex")
        .fails(1, "kinds need from 1 to");
}
