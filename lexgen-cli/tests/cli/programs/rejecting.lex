%option extra-type="Vec<String>"
%%
a       |
ab      |
abc/d   { lex.extras.push(lex.slice().into()); REJECT; }
[a-z]b  { lex.extras.push("second".into()); REJECT; }
[a-c]   Letter
