//! What a generated lexer does depends on what its code means, and not on the words in it.

use crate::support::Folder;

const RULES: &str = r#"%option extra-type="State"
%token Word(/* not 'src */ String)
%x quoted
%{
// impl Default for TokenMode {}
#[derive(Default)]
struct State { pub terminate: bool, pub refused: u8 }

fn reject(count: u8) -> u8 { count + 1 }
fn resume_later() {}
fn never_called(lex: &mut Scanner<'_, Token>) { lex.reject(); }
%}
%%
"!"         { lex.extras.refused = reject(lex.extras.refused); resume_later(); }
","         { for token in vec![Token::Comma; 2] { lex.enqueue(token); } }
"'"         { macro_rules! enter { () => { lex.begin(quoted) } } enter!(); }
<quoted>.+  Word(lex.slice().into())
<<EOF>>     { lex.extras.terminate = true; return Ok(Token::Eof); }
"#;

const MAIN: &str = r#"mod t;
use t::{Token, TokenMode};

fn main() {
    assert_eq!(TokenMode::default(), TokenMode::INITIAL);
    let _ = Token::resume;
    let mut lex = Token::lexer("!,'ab");
    let tokens: Vec<_> = lex.by_ref().take(9).map(Result::unwrap).collect();
    print!("{tokens:?} {} {}", lex.extras.refused, lex.extras.terminate);
}
"#;

#[test]
fn a_field_a_function_or_a_comment_may_have_any_name() {
    let folder = Folder::with_rules(RULES);
    let stats = folder.lexgen("check t.lex --stats --format json").ok();
    let stats: serde_json::Value = serde_json::from_str(&stats).unwrap();
    assert_eq!(stats["stats"]["linear"], true);
    folder.lexgen("build t.lex -o t.rs --deny-warnings").ok();
    folder.compile_main(MAIN);
    assert_eq!(
        folder.execute(folder.path("main"), &[], b"").ok(),
        r#"[Comma, Comma, Word("ab"), Eof] 1 true"#
    );
}
