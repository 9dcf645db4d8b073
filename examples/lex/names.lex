/* Definitions for any lexer that includes them. */
NAME    [[:alpha:]_][[:alnum:]_]*
BLANK   [ \t\r\n]
