//! A regular expression or a `.fa` automaton, and what `lexgen show` converts it to.

use lexgen_cli::inspect::{Subject, WalkStep, listed_letters, walk};
use lexgen_compiler::automata::{Method, Regex};
use lexgen_compiler::diagram::Diagram;
use lexgen_compiler::document::Document;
use lexgen_compiler::finding::Finding;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::limits::Limits;
use lexgen_compiler::notation::sign_of;
use lexgen_compiler::text::{printable, quoted};
use serde::{Deserialize, Serialize};

use super::construction_scenes::{elimination_scene, kleene_scene, subset_scene};
use super::findings::{self, PageFinding};
use super::minimization_scene::minimization_scene;
use super::narrator::Narrator;
use super::scene::{MOST_FRAMES, Picture, Scene, Stage, Table};

const STEPS_TOO_LONG: &str = "The steps on the way to the result are too long to show.";
const ABOUT_NFA: &str = "Each state has the arcs of its ε-closure, and accepts if a state in it does. \
    States that only ε-arcs entered, or that lead to no acceptance, are left out.";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ConversionQuestion {
    notation: Notation,
    source: String,
    /// Only strings of these characters count. Empty, it leaves the alphabet as it is.
    alphabet: String,
    is_complement: bool,
    conversion: Conversion,
    /// Whether to write regular expressions with `+` for union, even if the source does not.
    writes_textbook: bool,
    /// The text to step through an automaton.
    sample: String,
    /// The format of the result. If the result has no such format, it comes in its first.
    format: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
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
    Rounds,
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

/// The name of each format of the result. The one that was asked for has the result in it.
type Texts = Vec<(&'static str, Option<String>)>;

impl Notation {
    /// What to say while there is no source.
    fn invitation(self) -> &'static str {
        match self {
            Self::Regex => "Type a regular expression, such as `(a|b)*abb`.",
            Self::Textbook => "Type an expression, such as `(a+b)*abb`. The empty text is `ε`.",
            Self::Fa => "Type an automaton, in lines such as `start p`, `accept q` and `p a q`.",
        }
    }
}

pub(super) fn convert(question: &ConversionQuestion, limits: &Limits) -> ConversionReport {
    if question.source.trim_matches('\n').is_empty() {
        return ConversionReport {
            findings: Vec::new(),
            scene: Scene::of_message(question.notation.invitation().into()),
            texts: Vec::new(),
        };
    }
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
    let listed = listed_letters(&question.alphabet);
    let letters = listed.as_deref().unwrap_or(&question.alphabet);
    let alphabet = Some(letters).filter(|letters| !letters.is_empty());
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
    let texts_of = |diagram: &Diagram| as_texts(diagram, question.format.as_deref());
    let (scene, texts) = match question.conversion {
        Conversion::Automaton(stage) => {
            let diagram = subject.diagram(stage.in_core())?;
            let mut scene = walk_scene(&diagram, stage, &question.sample);
            if stage == Stage::Nfa && !scene.pictures.is_empty() {
                scene.table = Some(closure_table(&diagram));
                scene.message = Some(ABOUT_NFA.into());
            }
            (scene, texts_of(&diagram))
        }
        Conversion::Subsets => {
            let nfa = subject.diagram(Stage::Enfa.in_core())?;
            let dfa = subject.diagram(Stage::Dfa.in_core())?;
            (
                subset_scene(&nfa, &dfa).unwrap_or_else(cut_down),
                texts_of(&dfa),
            )
        }
        Conversion::Rounds => {
            let minimal = subject.diagram(Stage::Min.in_core())?;
            let scene = match subject.refinement() {
                Ok(refinement) => minimization_scene(&refinement, &minimal),
                Err(_) => Err(STEPS_TOO_LONG.into()),
            };
            (scene.unwrap_or_else(cut_down), texts_of(&minimal))
        }
        Conversion::Eliminate => to_regex(subject, Method::Eliminate, question)?,
        Conversion::Kleene => to_regex(subject, Method::Kleene, question)?,
    };
    let mut findings = findings::of_remarks(&subject.remarks, &question.source);
    findings.extend(note_on_alphabet(&question.alphabet));
    Ok(ConversionReport {
        findings,
        scene,
        texts,
    })
}

/// Says so if something that could separate letters is taken for one.
fn note_on_alphabet(alphabet: &str) -> Option<PageFinding> {
    let separator = alphabet.chars().find(|letter| ", {}".contains(*letter))?;
    listed_letters(alphabet).is_none().then(|| {
        PageFinding::note(&format!(
            "in the alphabet, {} is a letter; a list has single letters, as in `0,1`",
            quoted(separator.to_string().as_bytes())
        ))
    })
}

fn to_regex(
    subject: &Subject,
    method: Method,
    question: &ConversionQuestion,
) -> Result<(Scene, Texts), Box<Finding>> {
    let write = |regex: &Regex| {
        if question.writes_textbook || question.notation == Notation::Textbook {
            regex.to_textbook()
        } else {
            regex.to_string()
        }
    };
    let as_result = |regex: &Regex| vec![("Regular expression", Some(write(regex)))];
    // Without steps there is a second automaton to try, which may give a shorter answer.
    let Ok(derivation) = subject.to_regex(method, true) else {
        let regex = subject.to_regex(method, false)?.regex;
        let scene = cut_down(STEPS_TOO_LONG.into());
        return Ok((scene, as_result(&regex)));
    };
    let stage = if subject.has_own_states() {
        Stage::Enfa
    } else {
        Stage::Min
    };
    let source = subject.diagram(stage.in_core())?;
    let scene = if method == Method::Kleene {
        kleene_scene(&derivation, stage, &source, write)
    } else {
        elimination_scene(&derivation, stage, &source, write)
    };
    Ok((scene.unwrap_or_else(cut_down), as_result(&derivation.regex)))
}

fn cut_down(too_big: String) -> Scene {
    let advice = "Try a part of it by itself, or give it a smaller alphabet.";
    Scene::of_message(format!("{too_big} {advice}"))
}

fn as_texts(diagram: &Diagram, wanted: Option<&str>) -> Texts {
    type Write = fn(&Diagram) -> String;
    let formats: [(&str, Write); 4] = [
        ("Table", crate::commands::show::table),
        (".fa", Diagram::to_fa),
        ("DOT", Diagram::to_dot),
        ("Mermaid", Diagram::to_mermaid),
    ];
    let mut names = formats.iter().map(|(name, _)| *name);
    let chosen = names
        .find(|&name| Some(name) == wanted)
        .unwrap_or(formats[0].0);
    let text_in = |(name, write): (_, Write)| (name, (name == chosen).then(|| write(diagram)));
    formats.map(text_in).into()
}

fn closure_table(diagram: &Diagram) -> Table {
    let rows = diagram.states.iter().map(|state| {
        let closure = format!("{{{}}}", state.members.join(", "));
        vec![printable(&state.name), printable(&closure)]
    });
    Table {
        head: vec!["State".into(), "Its ε-closure in the ε-NFA".into()],
        rows: rows.collect(),
        changed: Vec::new(),
    }
}

/// What is meant by `typed`. A last Enter is no part of it, and `ε` is the empty text, as is a
/// look-alike of it that the automaton does not know as a letter.
fn text_to_read<'t>(typed: &'t str, diagram: &Diagram) -> &'t str {
    let text = typed.strip_suffix('\n').unwrap_or(typed);
    let is_letter = |sign: char| {
        let mut read = diagram
            .edges()
            .filter_map(|(_, edge)| edge.symbols.as_ref());
        sign != 'ε' && read.any(|symbols| symbols.contains(sign.into()))
    };
    match text.parse() {
        Ok(sign) if sign_of(sign) == Some('ε') && !is_letter(sign) => "",
        _ => text,
    }
}

fn walk_scene(diagram: &Diagram, stage: Stage, typed: &str) -> Scene {
    let sample = text_to_read(typed, diagram);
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
    let text = if sample.is_empty() {
        "empty text"
    } else {
        "text"
    };
    let verdict = if !last.states.is_empty() && last.end < sample.len() {
        " The rest of the text is too long to step through.".into()
    } else if narrator.accepts(&last.states) {
        format!(" The {text} is accepted.")
    } else {
        format!(" The {text} is rejected.")
    };
    frames[steps.len() - 1].caption += &verdict;
    Scene {
        pictures: vec![picture],
        frames,
        ..Scene::default()
    }
}
