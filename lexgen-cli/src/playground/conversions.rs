//! A regular expression or a `.fa` automaton, and what `lexgen show` converts it to.

use lexgen_cli::inspect::{Subject, WalkStep, walk};
use lexgen_compiler::automata::{Method, Regex};
use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::document::Document;
use lexgen_compiler::finding::Finding;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::limits::Limits;
use serde::{Deserialize, Serialize};

use super::construction_scenes::{elimination_scene, kleene_scene, subset_scene};
use super::findings::{self, PageFinding};
use super::narrator::Narrator;
use super::scene::{MOST_FRAMES, Picture, Scene, Stage};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ConversionQuestion {
    notation: Notation,
    source: String,
    /// Only strings of these characters count. Empty, it leaves the alphabet as it is.
    alphabet: String,
    is_complement: bool,
    conversion: Conversion,
    /// Whether to write regular expressions with `+` for union.
    writes_textbook: bool,
    /// The text to step through an automaton.
    sample: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Notation {
    Regex,
    Textbook,
    Fa,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Conversion {
    Subsets,
    Eliminate,
    Kleene,
    #[serde(untagged)]
    Automaton(Stage),
}

#[derive(Serialize)]
pub(super) struct ConversionReport {
    findings: Vec<PageFinding>,
    scene: Scene,
    texts: Texts,
}

/// The result as text: the name of each format, and the result in it.
type Texts = Vec<(&'static str, String)>;

pub(super) fn convert(question: &ConversionQuestion, limits: &Limits) -> ConversionReport {
    let report = read(question, limits)
        .and_then(|subject| report(&subject, question).map_err(|error| vec![*error]));
    report.unwrap_or_else(|errors| ConversionReport {
        findings: findings::for_page(&errors, Document::alone("", &question.source)),
        scene: Scene::of_message("There is nothing to show until the error is mended.".into()),
        texts: Vec::new(),
    })
}

fn read(question: &ConversionQuestion, limits: &Limits) -> Result<Subject, Vec<Finding>> {
    let source = &question.source;
    let size = limits.check(Limit::FileBytes, source.len());
    size.map_err(|too_big| vec![Finding::too_big(0..0, &too_big)])?;
    let as_list = |error: Box<Finding>| vec![*error];
    // A line end after a pattern is hardly meant as a part of it.
    let pattern = source.trim_end_matches('\n');
    let subject = match question.notation {
        Notation::Regex => Subject::regex(pattern, limits).map_err(as_list)?,
        Notation::Textbook => Subject::textbook(pattern, limits).map_err(as_list)?,
        Notation::Fa => Subject::automaton(source, limits)?,
    };
    let alphabet = Some(question.alphabet.as_str()).filter(|alphabet| !alphabet.is_empty());
    if alphabet.is_none() && !question.is_complement {
        return Ok(subject);
    }
    subject
        .restricted(alphabet, question.is_complement)
        .map_err(as_list)
}

fn report(
    subject: &Subject,
    question: &ConversionQuestion,
) -> Result<ConversionReport, Box<Finding>> {
    let (scene, texts) = match question.conversion {
        Conversion::Automaton(stage) => {
            let diagram = subject.diagram(stage.in_core())?;
            (
                walk_scene(&diagram, stage, &question.sample),
                as_texts(&diagram),
            )
        }
        Conversion::Subsets => {
            let nfa = subject.diagram(Stage::Enfa.in_core())?;
            let dfa = subject.diagram(Stage::Dfa.in_core())?;
            (
                subset_scene(&nfa, &dfa).unwrap_or_else(cut_down),
                as_texts(&dfa),
            )
        }
        Conversion::Eliminate => to_regex(subject, Method::Eliminate, question)?,
        Conversion::Kleene => to_regex(subject, Method::Kleene, question)?,
    };
    Ok(ConversionReport {
        findings: Vec::new(),
        scene,
        texts,
    })
}

fn to_regex(
    subject: &Subject,
    method: Method,
    question: &ConversionQuestion,
) -> Result<(Scene, Texts), Box<Finding>> {
    let write = |regex: &Regex| {
        if question.writes_textbook {
            regex.to_textbook()
        } else {
            regex.to_string()
        }
    };
    let as_result = |regex: &Regex| vec![("Regular expression", write(regex))];
    // Without steps there is a second automaton to try, which may give a shorter answer.
    let Ok(derivation) = subject.to_regex(method, true) else {
        let regex = subject.to_regex(method, false)?.regex;
        let scene = cut_down("The steps on the way to the result are too long to show.".into());
        return Ok((scene, as_result(&regex)));
    };
    let stage = if subject.has_own_states() {
        Stage::Enfa
    } else {
        Stage::Min
    };
    let scene = if method == Method::Kleene {
        kleene_scene(
            &derivation,
            stage,
            &subject.diagram(stage.in_core())?,
            write,
        )
    } else {
        elimination_scene(&derivation, stage, write)
    };
    Ok((scene.unwrap_or_else(cut_down), as_result(&derivation.regex)))
}

fn cut_down(too_big: String) -> Scene {
    let advice = "Try a part of it by itself, or give it a smaller alphabet.";
    Scene::of_message(format!("{too_big} {advice}"))
}

fn as_texts(diagram: &Diagram) -> Texts {
    /// Nobody copies a longer text out of a page.
    const MOST_EDGES: usize = 2000;
    if diagram.edges().count() > MOST_EDGES {
        return Vec::new();
    }
    vec![
        ("Table", crate::commands::show::table(diagram)),
        (".fa", diagram.to_fa()),
        ("DOT", diagram.to_dot()),
        ("Mermaid", diagram.to_mermaid()),
    ]
}

fn walk_scene(diagram: &Diagram, stage: Stage, sample: &str) -> Scene {
    let picture = match Picture::new(stage.title(), diagram) {
        Ok(picture) => picture,
        Err(too_big) => return cut_down(too_big),
    };
    let steps: Vec<WalkStep> = walk(diagram, sample.as_bytes(), 0)
        .take(MOST_FRAMES)
        .collect();
    let narrator = Narrator::new(diagram, sample);
    let mut frames = narrator.frames(&steps, None);
    let last = &steps[steps.len() - 1];
    let verdict = if !last.states.is_empty() && last.end < sample.len() {
        " The rest of the text is too long to step through."
    } else if narrator.accepts(&last.states) {
        " The text is accepted."
    } else {
        " The text is rejected."
    };
    frames[steps.len() - 1].caption += verdict;
    Scene {
        pictures: vec![picture],
        frames,
        message: None,
    }
}
