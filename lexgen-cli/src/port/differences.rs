//! Notes on where a port runs differently from flex's program, though its actions are translated.

use std::collections::BTreeSet;
use std::rc::Rc;

use regex_syntax::hir::Look;

use super::flex::Porter;
use super::steps::{StepKind, all_steps};
use super::translate::{Translation, Translator};
use lexgen_lexfile::read::Action;
use lexgen_lexfile::read::c::{self, words};

impl Porter<'_> {
    pub(super) fn note_differences(
        &mut self,
        translated: &[(&Action, Translation)],
        has_gaps: bool,
    ) {
        let steps = || translated.iter().flat_map(|(_, own)| all_steps(&own.steps));
        let echoes = steps().any(|step| matches!(step, StepKind::Echo))
            || (has_gaps && !self.shared.is_macro("ECHO"));
        let drops_location = translated.iter().any(|(_, own)| own.drops_location);
        let notes = [
            self.early_ends(translated),
            self.whole_characters(translated),
            self.redirected_output().filter(|_| echoes),
            self.stale_line_starts(),
            self.steering_from_outside(),
            self.own_input(),
            self.location(drops_location),
            self.own_wrap(),
        ];
        self.ported.notes.extend(notes.into_iter().flatten());
    }

    fn early_ends(&self, translated: &[(&Action, Translation)]) -> Option<String> {
        let ends_early = |(action, translation): &&(&Action, Translation)| {
            let steps = all_steps(&translation.steps);
            let has_pattern = |&id| self.file.spec.rule(id).pattern().is_some();
            action.rules.iter().any(has_pattern)
                && steps.iter().any(|step| matches!(step, StepKind::Terminate))
        };
        let lines = self.lines_of(
            translated
                .iter()
                .filter(ends_early)
                .map(|(action, _)| *action),
        )?;
        Some(format!(
            "{lines}: `return 0` or `yyterminate()` became `lex.terminate()`, which ends the input for good; \
            if your program calls yylex again after a 0, yield a token of your own there"
        ))
    }

    fn whole_characters(&self, translated: &[(&Action, Translation)]) -> Option<String> {
        let yields_per_character = |(action, translation): &&(&Action, Translation)| {
            let yields = |step: &&StepKind| matches!(step, StepKind::Return(_) | StepKind::Fail(_));
            all_steps(&translation.steps).iter().any(yields)
                && self
                    .translator
                    .texts(&action.rules)
                    .may_be_one_wide_character()
        };
        let actions = translated.iter().filter(yields_per_character);
        let lines = self.lines_of(actions.map(|(action, _)| *action))?;
        Some(format!(
            "{lines}: a character beyond ASCII gives one token, where flex gives one for each byte; \
            `--8bit` does as flex does"
        ))
    }

    fn redirected_output(&self) -> Option<String> {
        let prefix = self.prefix();
        let (variable, setter) = (format!("{prefix}out"), format!("{prefix}set_out"));
        let redirects = |code: &[&str]| {
            let is_setter = |name: &&str| {
                matches!(*name, "yyset_out" | "switch_streams" | "freopen") || *name == setter
            };
            c::assigns(code, "yyout")
                || c::assigns(code, &variable)
                || c::called_names(code).iter().any(is_setter)
        };
        self.shared.any_code(redirects).then(|| {
            "the C sets yyout, but the port's ECHO and its unmatched text go to standard output; \
            to write elsewhere, keep a writer in `lex.extras`"
                .into()
        })
    }

    /// What `%option prefix` puts in place of `yy`.
    fn prefix(&self) -> &str {
        let mut options = self.file.options.only_for_c.iter();
        let prefix = options.find_map(|option| {
            let (name, value) = self.file.text[option.clone()].split_once('=')?;
            name.trim()
                .eq_ignore_ascii_case("prefix")
                .then(|| value.trim().trim_matches('"'))
        });
        prefix.unwrap_or("yy")
    }

    fn stale_line_starts(&self) -> Option<String> {
        let mut patterns = self
            .file
            .spec
            .rules
            .iter()
            .filter_map(|rule| rule.pattern());
        patterns.find(|pattern| {
            pattern
                .token
                .properties()
                .look_set()
                .contains(Look::StartLF)
        })?;
        let helpers = self.shared.code_reaching(|_, body| gives_back(body));
        let actions = self.file.actions.iter();
        let lines = self.lines_of(
            actions.filter(|action| may_move_line_start(self.translator, action, &helpers)),
        )?;
        Some(format!(
            "{lines}: after `yyless` or `unput`, flex's `^` still judges by the end of the whole match, \
            while the port's looks at the character before the token; check the rules with `^`"
        ))
    }

    /// Functions that no action reaches are called by the parser, or by `main`.
    fn steering_from_outside(&self) -> Option<String> {
        let mut in_actions = BTreeSet::new();
        for action in &self.file.actions {
            let tokens = self.shared.expanded(&action.code).unwrap_or_default();
            in_actions.extend(tokens.into_iter().map(|token| token.text));
        }
        let behind = self
            .shared
            .code_behind(in_actions.iter().map(|name| &**name));
        let reached: BTreeSet<&str> = behind.into_iter().map(|(name, _)| name).collect();
        let giving_back = self.shared.code_reaching(|_, body| gives_back(body));
        let steers = |name: &&str| self.shared.may_change_mode(name) || giving_back.contains(*name);
        let functions = self
            .shared
            .function_names()
            .filter(|name| !reached.contains(name));
        let names: Vec<String> = functions
            .filter(steers)
            .map(|name| format!("`{name}`"))
            .collect();
        (!names.is_empty()).then(|| {
            format!(
                "the scanner is also steered from outside its actions, in {}; \
                call `lex.begin` or `lex.unput` where your program did that",
                names.join(", ")
            )
        })
    }

    fn own_input(&self) -> Option<String> {
        let note = "YY_INPUT is left out; give `Token::reader` a `Read` that does the same";
        self.shared.is_macro("YY_INPUT").then(|| note.into())
    }

    fn location(&self, is_dropped: bool) -> Option<String> {
        let note = "nothing sets yylloc, or a symbol's location; a parser gets `lex.span()` and `lex.position()`";
        (is_dropped || self.shared.any_code(|code| code.contains(&"yylloc"))).then(|| note.into())
    }

    fn own_wrap(&self) -> Option<String> {
        let note = "yywrap is left out; to go on with another file, call `lex.push_source` in an `<<EOF>>` rule";
        let names = ["yywrap".to_owned(), format!("{}wrap", self.prefix())];
        let is_defined = |name: &String| self.shared.defines_function(name);
        names.iter().any(is_defined).then(|| note.into())
    }

    /// `line 3` or `lines 3, 8`, unless there are no `actions`.
    fn lines_of<'a>(&self, actions: impl Iterator<Item = &'a Action>) -> Option<String> {
        let lines: Vec<String> = actions
            .map(|action| (self.line_of)(&action.code).to_string())
            .collect();
        match &lines[..] {
            [] => None,
            [line] => Some(format!("line {line}")),
            _ => Some(format!("lines {}", lines.join(", "))),
        }
    }
}

fn gives_back(code: &[&str]) -> bool {
    code.iter().any(|word| matches!(*word, "unput" | "yyless"))
}

/// Whether the text that `action` gives back might start a line to flex and not to the port, or the
/// other way round. It cannot if the action keeps some of a match that has no line end.
/// `helpers` are the functions and macros that give text back.
fn may_move_line_start(
    translator: &Translator<'_>,
    action: &Action,
    helpers: &BTreeSet<Rc<str>>,
) -> bool {
    let shared = translator.shared;
    let keeps_a_part = |len: &[&str]| {
        let is_positive =
            matches!(len, ["(", len, ")", ..] if shared.number(&[len]).is_some_and(|len| len > 0));
        is_positive && translator.texts(&action.rules).all_match(r"[^\n]*")
    };
    let tokens = shared.expanded(&action.code).unwrap_or_default();
    let code = words(&tokens);
    (0..code.len()).any(|index| match code[index] {
        "unput" => true,
        "yyless" => !keeps_a_part(&code[index + 1..]),
        name => helpers.contains(name),
    })
}
