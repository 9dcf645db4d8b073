//! One automaton of a lexer, with the sample stepping through it token by token.

use std::ops::Range;

use lexgen_cli::inspect::{Subject, WalkStep, walk};
use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::spec::{ModeId, RuleId, Spec};
use lexgen_compiler::text::printable;
use lexgen_runtime::ErrorKind;
use serde::Deserialize;

use super::lexer::Lexer;
use super::narrator::Narrator;
use super::sample::{LONGEST_SAMPLE, too_long};
use super::scene::{Frame, MOST_FRAMES, Picture, Scene, Stage, View};
use super::tokens::{Lexed, Token, describe, excerpt};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SceneQuestion {
    pub(super) rules: String,
    sample: String,
    part: Part,
    stage: Stage,
    /// The token that the frames must include.
    wanted_token: usize,
}

/// The part of the lexer to draw.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Part {
    Mode(usize),
    Rule(usize),
}

/// An automaton and its picture, which take long enough to make to be worth keeping.
pub(super) struct Drawing {
    part: Part,
    stage: Stage,
    /// The automaton and its picture, or why there is none.
    result: Result<(Diagram, Picture), String>,
}

/// `last` is what was drawn last of this lexer, and becomes what is drawn now.
pub(super) fn scene(
    lexer: &mut Lexer,
    question: &SceneQuestion,
    last: &mut Option<Drawing>,
) -> Scene {
    let SceneQuestion {
        sample,
        part,
        stage,
        ..
    } = question;
    let Some(lexed) = lexer.lex(sample) else {
        return Scene::of_message("The rules have errors, so there is no automaton.".into());
    };
    last.take_if(|last| (last.part, last.stage) != (*part, *stage));
    let drawing = last.get_or_insert_with(|| Drawing {
        part: *part,
        stage: *stage,
        result: draw(lexed.spec, *part, *stage),
    });
    let (diagram, picture) = match &drawing.result {
        Ok(drawn) => drawn,
        Err(message) => return Scene::of_message(message.clone()),
    };
    let mut scene = Scene {
        pictures: vec![picture.clone()],
        ..Scene::default()
    };
    if sample.len() > LONGEST_SAMPLE {
        scene.message = Some(too_long());
        return scene;
    }
    let story = Story {
        lexed: &lexed,
        part: *part,
        narrator: Narrator::new(diagram, sample),
    };
    let batch = lexed.batch_around(question.wanted_token);
    scene.frames = story.frames(batch.clone());
    scene.tokens = [batch.start, batch.end];
    if batch.len() < lexed.tokens.len() {
        let (first, last, all) = (batch.start + 1, batch.end, lexed.tokens.len());
        scene.message = Some(format!(
            "These steps cover the tokens {first} to {last} of {all}. Step past either end for more."
        ));
    }
    if scene.frames.is_empty() {
        scene.message = Some("Type a sample to step through this automaton.".into());
    }
    scene
}

fn draw(spec: &Spec, part: Part, stage: Stage) -> Result<(Diagram, Picture), String> {
    let subject = match part {
        Part::Mode(mode) if mode < spec.modes.len() => {
            Subject::lexer(spec, Some(ModeId(mode)), None)
        }
        Part::Rule(rule) if rule < spec.rules.len() => {
            Subject::lexer(spec, None, Some(&[RuleId(rule)]))
        }
        _ => return Err("The rules have no such part.".into()),
    };
    let diagram = subject.and_then(|subject| subject.diagram(stage.in_core()));
    let diagram =
        diagram.map_err(|error| format!("There is no picture: {}.", printable(&error.message)))?;
    let picture = Picture::new(stage.title(), &diagram)
        .map_err(|too_big| format!("{too_big} {}", how_to_cut_down(part, stage)))?;
    Ok((diagram, picture))
}

fn how_to_cut_down(part: Part, stage: Stage) -> &'static str {
    match (part, stage) {
        (Part::Mode(_), Stage::Min) => "Choose one rule in place of the whole mode.",
        (Part::Mode(_), _) => "Choose one rule in place of the whole mode, or the minimal DFA.",
        (Part::Rule(_), Stage::Min) => "Split the rule, or try a part of its pattern by itself.",
        (Part::Rule(_), _) => "Choose the minimal DFA, or try a part of the pattern by itself.",
    }
}

struct Story<'a> {
    lexed: &'a Lexed<'a>,
    part: Part,
    narrator: Narrator<'a>,
}

/// Why a token does not go through the automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bypass {
    OtherMode(ModeId),
    RuleCannotStart,
    EndOfInput,
}

impl Story<'_> {
    /// The frames of the tokens with these numbers. Those that bypass the automaton share a frame.
    fn frames(&self, numbers: Range<usize>) -> Vec<Frame> {
        let tokens = self.lexed.tokens;
        let bypasses: Vec<_> = numbers
            .map(|number| (number, self.bypass(&tokens[number])))
            .collect();
        let mut frames = Vec::new();
        for run in bypasses.chunk_by(|one, next| one.1.is_some() && one.1 == next.1) {
            let ((first, bypass), (last, _)) = (run[0], run[run.len() - 1]);
            let span = tokens[first].span.start..tokens[last].span.end;
            match bypass {
                Some(bypass) => frames.push(self.bypass_frame(bypass, span, first)),
                None => frames.extend(self.frames_of(&tokens[first], first)),
            }
        }
        frames
    }

    fn walk_from(&self, token: &Token) -> impl Iterator<Item = WalkStep> {
        walk(
            self.narrator.diagram,
            self.lexed.sample.as_bytes(),
            token.span.start,
        )
    }

    fn bypass(&self, token: &Token) -> Option<Bypass> {
        let is_refused_at_once = || {
            self.walk_from(token)
                .nth(1)
                .is_none_or(|step| step.states.is_empty())
        };
        match self.part {
            _ if token.span.start == self.lexed.sample.len() => Some(Bypass::EndOfInput),
            Part::Mode(mode) if token.mode != ModeId(mode) => Some(Bypass::OtherMode(token.mode)),
            Part::Mode(_) => None,
            Part::Rule(rule) => {
                let applies = self.lexed.spec.rules[rule].modes.contains(&token.mode);
                (!applies || is_refused_at_once()).then_some(Bypass::RuleCannotStart)
            }
        }
    }

    fn bypass_frame(&self, bypass: Bypass, span: Range<usize>, first_token: usize) -> Frame {
        let text = excerpt(self.lexed.sample, span.clone());
        let caption = match bypass {
            Bypass::OtherMode(mode) => format!(
                "{text} is read in the mode {}. Click it in the sample to see that automaton.",
                printable(&self.lexed.spec.modes[mode.0].name)
            ),
            Bypass::RuleCannotStart => format!("Pass over {text}, where this rule cannot start."),
            Bypass::EndOfInput => {
                "The rule for the end of the input fires, and reads nothing.".into()
            }
        };
        Frame {
            caption,
            views: vec![View::new(0, &[], &[])],
            table: None,
            reading: Some(
                self.narrator
                    .reading(span.clone(), span.end, Some(first_token)),
            ),
        }
    }

    fn frames_of(&self, token: &Token, number: usize) -> Vec<Frame> {
        let steps: Vec<WalkStep> = self.walk_from(token).take(MOST_FRAMES).collect();
        let mut frames = self.narrator.frames(&steps, Some(number));
        frames.push(self.last_frame(token, number, &steps));
        frames
    }

    /// The frame that backs up to the end of the match, and says what came of it.
    fn last_frame(&self, token: &Token, number: usize, steps: &[WalkStep]) -> Frame {
        let start = token.span.start;
        let (match_end, verdict) = self.outcome(token);
        let mut live_steps = steps.iter().rev().filter(|step| !step.states.is_empty());
        let furthest = live_steps.clone().next().unwrap_or(&steps[0]);
        let end = match_end.unwrap_or(start);
        let final_step = live_steps.find(|step| step.end <= end).unwrap_or(&steps[0]);
        let caption = if steps.len() == MOST_FRAMES {
            format!("The rest of this token is too long to step through. {verdict}")
        } else if furthest.end > end {
            let given_back = excerpt(self.narrator.sample, end..furthest.end);
            format!("Back up over {given_back}. {verdict}")
        } else {
            verdict
        };
        let mut frame = self
            .narrator
            .frame(caption, final_step, start, furthest.end, Some(number));
        frame.views[0].edges.clear();
        frame.views[0].is_stuck = match_end.is_none();
        frame
    }

    /// Where this part's match at `token` ends, if it has one, and a sentence about that.
    fn outcome(&self, token: &Token) -> (Option<usize>, String) {
        let text_to = |end| excerpt(self.narrator.sample, token.span.start..end);
        let text = text_to(token.span.end);
        let winner = match &token.rule {
            Ok(winner) => *winner,
            Err(error) => {
                let has_matched = error.kind() == ErrorKind::EmptyStack;
                let verdict = format!("{text} is an error: {}.", describe(error));
                return (has_matched.then_some(token.span.end), verdict);
            }
        };
        let rule = self.lexed.spec.rule(winner);
        let name = match &rule.effect.token {
            Some(token) => printable(token),
            None => format!("the rule `{}`", printable(&rule.text)),
        };
        match self.part {
            Part::Rule(own) if own != winner.0 => {
                match self
                    .lexed
                    .losers(token)
                    .iter()
                    .find(|loser| loser.rule.0 == own)
                {
                    Some(loser) => {
                        let matched = text_to(loser.end);
                        (
                            Some(loser.end),
                            format!("This rule matches {matched}, but loses to {name}."),
                        )
                    }
                    None => (None, format!("This rule does not match here; {name} does.")),
                }
            }
            _ if rule.pattern().is_none() => (
                None,
                format!("No rule matches here, so {name} takes {text}."),
            ),
            _ if rule.effect.only_skips() => (Some(token.span.end), format!("{text} is skipped.")),
            _ if rule.effect.token.is_none() => (
                Some(token.span.end),
                format!("{text} goes to the code of {name}."),
            ),
            _ => (
                Some(token.span.end),
                format!("The token is {name}, {text}."),
            ),
        }
    }
}
