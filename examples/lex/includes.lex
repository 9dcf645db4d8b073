// Words, with `include "name"` replaced by the words of that file.

%token Word(&'src str)
%option extra-type="Files<'src>"

%{
/// Gives the text of a file. Tokens borrow from it, so it has to last as long as the input does:
/// keep the texts in an arena, or leak them.
pub type Files<'src> = Box<dyn FnMut(&str) -> Option<&'src str> + 'src>;

const DEEPEST: usize = 20;
%}

%%
[[:space:]]+                ;
include[ \t]+\"[^"\n]*\"    {
    let name = lex.slice().split('"').nth(1).unwrap_or_default();
    let text = (lex.extras)(name).ok_or("there is no such file")?;
    if lex.source_depth() == DEEPEST {
        return Err("files include each other too deeply".into());
    }
    lex.push_source(text);
}
[[:alnum:]]+                Word(lex.slice())
