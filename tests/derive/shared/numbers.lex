/* Definitions for more than one lexer. */
%include "digits.lex"
DECIMAL-NUMBER  (?<whole>{DIGIT}+)("."{DIGIT}+)?
UNIT            " "?[a-z]+
