// A language with comments that nest, and strings with code in them: "sum: ${ a + "${b}" }".

%token Name(&'src str) Text(&'src str)
%x STRING COMMENT

%%
[ \t\r\n]+          ;
[a-z]+              Name(lex.slice())
"+"                 Plus
\"                  Quote -> push(STRING)

    // Every brace goes on the stack, so the one that ends `${` returns to its string.
"{"                 OpenBrace -> push(INITIAL)
"}"                 CloseBrace -> pop

<STRING>{
    \"              Quote -> pop
    "${"            OpenBrace -> push(INITIAL)
    ([^"$\\]|\\.)+  |
    "$"             Text(lex.slice())
    <<EOF>>         { return Err("this string is never closed".into()); }
}

<INITIAL,COMMENT>"(*"   -> push(COMMENT)
<COMMENT>{
    "*)"            -> pop
    [^(*]+|.        ;
    <<EOF>>         { return Err("this comment is never closed".into()); }
}
