// Counts lines, words and bytes: a whole filter program.

%option main 8bit extra-type="Counts"

%{
/// What has been seen so far.
#[derive(Default)]
pub struct Counts {
    lines: usize,
    words: usize,
}
%}

%%
\n              lex.extras.lines += 1;
[^[:space:]]+   lex.extras.words += 1;
.               ;
<<EOF>>         println!("{} {} {}", lex.extras.lines, lex.extras.words, lex.span().end);
