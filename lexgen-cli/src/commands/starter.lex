// A lexer for lexgen: flex's format, with Rust actions.
//
//   echo 'let x = 1' | lexgen run tokens.lex     try it
//   lexgen build tokens.lex -o lexer.rs          write it as Rust

// Tokens that hold a value. The others need no declaration.
%token Int(i64) Name(&'src str)

// A mode: while it is on, only the rules marked <COMMENT> apply.
%x COMMENT

// A definition, used below as {DIGIT}.
DIGIT   [0-9]

%%
// The longest match wins, and then the earlier rule.
"let"                   Let
[A-Za-z_][A-Za-z0-9_]*  Name(lex.slice())
{DIGIT}+                Int(lex.slice().parse()?)
"="                     Equals
"+"                     Plus
";"                     Semicolon

// An action of just `;` skips the text.
[ \t\r\n]+              ;

// Comments that nest, through a stack of modes.
<*>"/*"                 -> push(COMMENT)
<COMMENT>"*/"           -> pop
<COMMENT>.|\n           ;
<COMMENT><<EOF>>        { return Err("this comment is never closed".into()); }
%%
// Rust code here is copied as it is.
