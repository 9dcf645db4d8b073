%option 8bit token-type="Lexeme<'src>" error-type="Fault"
%token Bytes(&'src [u8])
%%
[\x80-\xff]+    Bytes(lex.slice())
"*/\"#\\"\001   Odd
[0-9]+          { if std::str::from_utf8(lex.slice()).map_err(|_| Fault::Number)?.len() > 1 { return Err(Fault::Number); } }
%%
#[derive(Debug, PartialEq)]
pub enum Lexeme<'src> { Bytes(&'src [u8]), Odd }

#[derive(Debug, PartialEq)]
pub enum Fault { At(usize), Number }

impl From<Error> for Fault {
    fn from(error: Error) -> Self { Self::At(error.span().start) }
}
