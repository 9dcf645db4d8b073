%top{
use std::collections::BTreeMap;
}
%token Word(&'src str) Line(usize) Pair(u8, u8)
%x raw-text comment
%option extra-type="State"
%{
/// Private here, as a flex user would write it.
#[derive(Default)]
struct State { pub matches: usize,   pub calls: usize, pub first: bool, pub open: usize,
    pub saved: Option<TokenMode>, pub seen: BTreeMap<usize, usize> }


    /* rustfmt would move this
   comment */
%}
%user-action { lex.extras.matches += 1; }
%%
    lex.extras.calls += 1;
    if std::mem::take(&mut lex.extras.first) { return Ok(Token::Start); }
[ \n]           ;
"type"          type
[a-z]+          Word(lex.slice())
[0-9],[0-9]+    Pair(lex.slice()[..1].parse()?, lex.slice()[2..].parse()?)
"@"\n*          Line(lex.end_position().line)
"-"             lex.more();
"="[a-z]+       { lex.less(1); return Ok(Token::Equals); }
"#"             { while lex.input().is_some_and(|next| next != '\n') {} } // to the line's end
"!"             lex.terminate();
"$"             |
"%"             lex.unput("x y");
"+"[a-z]        { lex.unput(&lex.slice()[1..]); }
"["[a-z]"]"" "? ECHO;
"<"             { lex.extras.saved = Some(lex.mode()); lex.begin(raw_text); }
"{"             lex.push(comment);
"}"             lex.pop();
"("             { lex.extras.open += 1; let at = lex.position(); lex.extras.seen.insert(lex.start_position().line, at.column); }
<raw-text>">"   { let saved = lex.extras.saved.unwrap_or(INITIAL); lex.begin(saved); }
<raw-text>[^>]+ Raw
<comment>"}"    -> pop
<comment>.      ;
<<EOF>>         {
    if lex.extras.open == 0 { lex.terminate(); } else { lex.extras.open -= 1; return Ok(Token::Close); }
}
