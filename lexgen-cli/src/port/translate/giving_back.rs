//! Translates `yyless` and `unput`.

use super::{ActionTranslator, Progress};
use crate::port::steps::StepKind;
use crate::port::values::Source;
use lexgen_lexfile::read::c::{self, call, unwrapped};

/// The variable that keeps a token's value while its text changes.
const SAVED: &str = "value";

impl ActionTranslator<'_> {
    /// `yyless` or `unput`. A value that was made from the text has to be saved first.
    pub(super) fn giving_back(
        &self,
        statement: &[&str],
        progress: &mut Progress,
    ) -> Option<Vec<StepKind>> {
        let (function, arguments) = call(statement).filter(|_| progress.cut == 0)?;
        let code = match (function, &arguments[..]) {
            ("yyless", [len]) => self.less(len, progress)?,
            ("unput", [character]) if !self.whole.uses_more => self.unput(character, progress)?,
            _ => return None,
        };
        let mut steps = Vec::new();
        match &mut progress.value {
            Some(value) if value.source == Source::Pointer => return None,
            Some(value) if value.source != Source::Literal && value.expression != SAVED => {
                let expression = std::mem::replace(&mut value.expression, SAVED.into());
                steps.push(StepKind::Plain(format!("let {SAVED} = {expression};")));
            }
            _ => {}
        }
        progress.is_shortened = true;
        progress.is_destroyed |= function == "unput";
        steps.push(StepKind::Plain(code));
        Some(steps)
    }

    fn less(&self, len: &[&str], progress: &Progress) -> Option<String> {
        let values = self.values(progress).filter(|_| self.texts.exist())?;
        let is_plain = |first, last| !progress.is_shortened && self.texts.can_lose(first, last);
        let is_not_empty = || !progress.is_shortened && self.texts.matches_end_in(".+");
        let len = match (self.whole.shared.number(len), values.short_of_length(len)) {
            (Some(0), _) => "0".into(),
            // `less` keeps a whole character, as `.` matches one.
            (Some(1), _) if is_not_empty() => "1".into(),
            (Some(len), _) if is_plain(len, 0) => len.to_string(),
            (_, Some(back)) if is_plain(0, back) => format!("lex.slice().len() - {back}"),
            (_, Some(1)) if is_not_empty() => {
                "lex.slice().char_indices().last().map_or(0, |(start, _)| start)".into()
            }
            _ => return None,
        };
        Some(format!("lex.less({len});"))
    }

    fn unput(&self, character: &[&str], progress: &Progress) -> Option<String> {
        let reads_bytes = self.whole.file.spec.reads_bytes;
        let is_intact = !progress.is_shortened;
        let text = match unwrapped(character) {
            [literal] => match c::character(literal)? {
                byte if reads_bytes => format!("b\"{}\"", byte.escape_ascii()),
                byte @ ..0x80 => format!("{:?}", char::from(byte).to_string()),
                _ => return None,
            },
            first if c::is_first_character(first) && is_intact => {
                if self.texts.are_one_character() {
                    "lex.slice()".into()
                } else {
                    self.texts
                        .can_lose(1, 0)
                        .then_some("&lex.slice()[..1]")?
                        .into()
                }
            }
            ["yytext", "[", "yyleng", "-", "1", "]"] => {
                return self.less(&["yyleng", "-", "1"], progress);
            }
            _ => return None,
        };
        Some(format!("lex.unput({text});"))
    }
}
