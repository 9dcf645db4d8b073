%option extra-type="crate::Extras"
%x COMMENT
%%
[a-z]+          Word
[0-9]+          { lex.extras.actions += 1; return Ok(Token::Number); }
^"#"            Hash
"-"/[0-9]       Sign
";"             End
"[["            { lex.extras.actions += 1; lex.bump_past("]]"); return Ok(Token::Long); }
"<"             { lex.extras.actions += 1; to_end_of_tag(lex); return Ok(Token::Tag); }
"+"             { lex.extras.actions += 1; assert_ne!(lex.input(), Some('!')); return Ok(Token::Pair); }
"/*"            { lex.more(); lex.begin(COMMENT); }
<COMMENT>"*/"   { lex.begin(INITIAL); return Ok(Token::Comment); }
<COMMENT>.|\n   { lex.more(); }
[ \n]+          ;
%%
fn to_end_of_tag(lex: &mut Scanner<'_, Token>) {
    while lex.input().is_some_and(|next| next != '>') {}
}
