//! The playground: a page, and the server that answers its questions.
//!
//! The page holds everything that the user has typed, and sends it along with each question. The
//! server holds only the file that was named on the command line, and the last compiled lexer.
//! Offsets in an answer count UTF-16 units, as the page's text fields do.

mod assets;
mod construction_scenes;
mod conversions;
mod findings;
mod guard;
mod lexer;
mod lexer_scene;
mod minimization_scene;
mod narrator;
mod offsets;
mod sample;
mod scene;
mod server;
mod tokens;
mod watched_file;

use std::path::Path;

use lexgen_compiler::lex_syntax::Overrides;
use serde::Serialize;

use self::conversions::ConversionQuestion;
use self::lexer::{DetailsQuestion, Lexer, RulesQuestion};
use self::lexer_scene::{Drawing, SceneQuestion};
pub(crate) use self::server::serve;
use self::watched_file::WatchedFile;
use crate::console::Outcome;

/// What the page can ask.
enum Question {
    /// What is in the file now?
    File,
    /// What is wrong with these rules, and how do they divide this sample?
    Tokens(RulesQuestion),
    /// What more is there to say about one of those tokens, and its neighbours?
    Details(DetailsQuestion),
    /// How does this sample go through an automaton of these rules?
    Scene(SceneQuestion),
    /// What does this regular expression or automaton convert to?
    Conversion(ConversionQuestion),
}

pub(crate) struct Playground {
    file: WatchedFile,
    /// Compiled and drawn for an earlier question, since most questions change only the sample.
    last_lexer: Option<(Lexer, Option<Drawing>)>,
}

impl Playground {
    pub(crate) fn new(path: Option<&Path>, overrides: Overrides) -> Outcome<Self> {
        Ok(Self {
            file: WatchedFile::open(path, overrides)?,
            last_lexer: None,
        })
    }

    /// The answer, as JSON.
    fn answer(&mut self, question: &Question) -> String {
        match question {
            Question::File => {
                if self.file.refresh() {
                    self.last_lexer = None;
                }
                to_json(&self.file.report())
            }
            Question::Tokens(question) => {
                let (lexer, _) = self.lexer_of(&question.rules);
                to_json(&lexer.report(question.sample.as_deref(), question.wanted_token))
            }
            Question::Details(question) => {
                let (lexer, _) = self.lexer_of(&question.rules);
                let lexed = lexer.lex(&question.sample);
                to_json(&lexed.map(|lexed| lexed.details(question.wanted_token)))
            }
            Question::Scene(question) => {
                let (lexer, drawing) = self.lexer_of(&question.rules);
                to_json(&lexer_scene::scene(lexer, question, drawing))
            }
            Question::Conversion(question) => to_json(&conversions::convert(
                question,
                &self.file.overrides().limits,
            )),
        }
    }

    fn lexer_of(&mut self, rules: &str) -> &mut (Lexer, Option<Drawing>) {
        self.last_lexer.take_if(|(lexer, _)| lexer.rules != rules);
        self.last_lexer
            .get_or_insert_with(|| (Lexer::compile(rules, &self.file), None))
    }
}

fn to_json(answer: &impl Serialize) -> String {
    serde_json::to_string(answer).expect("an answer has only texts, numbers and lists")
}
