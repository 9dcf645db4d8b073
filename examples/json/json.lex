// JSON, as RFC 8259 has it.

// A string keeps its escapes, and loses its quotes.
%token String(&'src str) Number(f64)

INTEGER     0|[1-9][0-9]*
ESCAPE      \\(["\\/bfnrt]|u[[:xdigit:]]{4})

%%
[ \t\r\n]+                                      ;
"{"                                             OpenBrace
"}"                                             CloseBrace
"["                                             OpenBracket
"]"                                             CloseBracket
":"                                             Colon
","                                             Comma
true                                            True
false                                           False
null                                            Null
-?{INTEGER}(\.[0-9]+)?([eE][+-]?[0-9]+)?        Number(lex.slice().parse()?)
\"([^"\\\x00-\x1f]|{ESCAPE})*\"                 String(&lex.slice()[1..lex.slice().len() - 1])
