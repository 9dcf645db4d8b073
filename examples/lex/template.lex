/* A template language: text with {{ expressions }} in it. An expression can hold a heredoc, which
   runs from <<TAG to the next line that starts with TAG. */
%include "names.lex"
%token Text(&'src str) Name(&'src str) Heredoc(&'src str)
%x EXPRESSION
%%
"{{"                    Open -> push(EXPRESSION)
<<UNMATCHED>>           Text(lex.slice())

<EXPRESSION>{
    "}}"                Close -> pop
    "|"                 Pipe
    {NAME}              Name(lex.slice())
    {BLANK}+            ;
    "<<"(?<tag>{NAME})/\n {
        let opening_len = lex.slice().len() + "\n".len();
        let closing = format!("\n{}", lex.group("tag").unwrap_or_default());
        if !lex.bump_past(&closing) {
            return Err("this heredoc is never closed".into());
        }
        let body = lex.slice().get(opening_len..lex.slice().len() - closing.len());
        return Ok(Token::Heredoc(body.unwrap_or_default()));
    }
    <<UNMATCHED>>       { return Err("this cannot stand in an expression".into()); }
    <<EOF>>             { return Err("a {{ is never closed".into()); }
}
