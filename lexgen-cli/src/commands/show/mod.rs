//! `lexgen show`.

pub(crate) mod rounds;

use lexgen_cli::inspect;
use lexgen_cli::inspect::{Derivation, DerivationStep, Refinement, RegexArc};
use lexgen_compiler::automata::{self, Regex};
use lexgen_compiler::diagram::{Diagram, Node};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::text::printable;
use serde_json::{Value, json};

use crate::arguments::{Method, Show, Stage, StageFormat};
use crate::console::{self, Outcome, Stop};
use crate::picture;
use crate::sources::Source;
use crate::table::aligned;

pub(crate) fn run(arguments: &Show) -> Outcome {
    let stage = match arguments.stage {
        Stage::Enfa => Some(inspect::Stage::EpsilonNfa),
        Stage::Nfa => Some(inspect::Stage::Nfa),
        Stage::Dfa => Some(inspect::Stage::Dfa),
        Stage::Min => Some(inspect::Stage::Minimal),
        Stage::Regex => None,
    };
    let is_text = matches!(arguments.format, StageFormat::Table | StageFormat::Json);
    if arguments.steps && !matches!(arguments.stage, Stage::Min | Stage::Regex) {
        return Err(Stop::Unable(
            "`--steps` goes with `--as regex` or `--as min`".into(),
        ));
    }
    if !is_text && (stage.is_none() || arguments.steps) {
        let what = if stage.is_none() {
            "a regular expression"
        } else {
            "steps"
        };
        return Err(Stop::Unable(format!(
            "{what} can be printed only as `--format table` or `json`"
        )));
    }
    let source = Source::load(&arguments.source, &arguments.reading.overrides())?;
    let (origin, mut subject) = source.into_subject(arguments.mode.as_deref(), &arguments.rule)?;
    let refuse = |error: Box<Finding>| origin.refuse(&[*error]);
    if let Some(letters) = arguments
        .alphabet
        .as_deref()
        .and_then(inspect::listed_letters)
    {
        console::warning(&format!(
            "each character of `--alphabet` is a letter, commas, blanks and braces too; \
             did you mean `--alphabet {letters}`?"
        ));
    }
    if arguments.complement || arguments.alphabet.is_some() {
        subject = subject
            .restricted(arguments.alphabet.as_deref(), arguments.complement)
            .map_err(refuse)?;
    }
    let Some(stage) = stage else {
        let method = if arguments.method == Method::Kleene {
            automata::Method::Kleene
        } else {
            automata::Method::Eliminate
        };
        return console::print(&derivation(
            &subject.to_regex(method, arguments.steps).map_err(refuse)?,
            arguments,
        ));
    };
    let diagram = subject.diagram(stage).map_err(refuse)?;
    if arguments.steps {
        let refinement = subject.refinement().map_err(refuse)?;
        return console::print(&minimization(&refinement, &diagram, arguments.format));
    }
    if arguments.format == StageFormat::Mermaid
        && let Some(excess) = diagram.excess_in_mermaid()
    {
        console::note(&format!(
            "{excess}; cut the picture down with `--rule` or `--mode`, or use `--format svg`"
        ));
    }
    console::print(&match arguments.format {
        StageFormat::Table => table(&diagram),
        StageFormat::Fa => diagram.to_fa(),
        StageFormat::Dot => diagram.to_dot(),
        StageFormat::Mermaid => diagram.to_mermaid(),
        StageFormat::Svg => picture::best_svg(&diagram)?,
        StageFormat::Json => console::json(&diagram_json(&diagram), true) + "\n",
    })
}

/// The DFA, the rounds of refinement, and the `minimal` DFA that they end in.
fn minimization(refinement: &Refinement, minimal: &Diagram, format: StageFormat) -> String {
    if format == StageFormat::Json {
        let mut fields = diagram_json(minimal);
        fields["steps"] = rounds::json(refinement);
        return console::json(&fields, true) + "\n";
    }
    [
        table(&refinement.dfa),
        rounds::text(refinement),
        table(minimal),
    ]
    .join("\n")
}

pub(crate) fn table(diagram: &Diagram) -> String {
    let has_rules = diagram.states.iter().any(|state| state.rule.is_some());
    let optional = |rule: String, members: String| {
        has_rules
            .then_some(rule)
            .into_iter()
            .chain(diagram.members_are.map(|_| members))
    };
    let header = optional(
        "accepts".into(),
        diagram.members_are.unwrap_or_default().into(),
    );
    let mut rows = vec![
        ["".into(), "state".into()]
            .into_iter()
            .chain(header)
            .chain(["arcs".into()])
            .collect(),
    ];
    for (index, state) in diagram.states.iter().enumerate() {
        let is_start = diagram.starts.iter().any(|start| start.1 == index);
        let marks = format!(
            "{}{}",
            if is_start { "→" } else { " " },
            if state.is_accepting { "*" } else { "" }
        );
        let arcs: Vec<String> = state
            .edges
            .iter()
            .map(|edge| format!("{} → {}", edge.label, diagram.states[edge.target].name))
            .collect();
        let details = optional(
            state.rule.clone().unwrap_or_default(),
            format!("{{{}}}", state.members.join(",")),
        );
        rows.push(
            [marks, state.name.clone()]
                .into_iter()
                .chain(details)
                .chain([arcs.join("   ")])
                .map(|cell| printable(&cell))
                .collect(),
        );
    }
    let starts = diagram.starts.iter().filter_map(|(mode, state)| {
        Some(format!(
            "{} starts in {}\n",
            mode.as_ref()?,
            diagram.states[*state].name
        ))
    });
    starts.chain([aligned(&rows)]).collect()
}

fn diagram_json(diagram: &Diagram) -> Value {
    let name = |index: usize| &diagram.states[index].name;
    let state = |state: &Node| {
        let arcs: Vec<Value> = state
            .edges
            .iter()
            .map(|edge| json!({ "on": edge.label, "to": name(edge.target) }))
            .collect();
        let mut fields = json!({ "name": state.name, "accepting": state.is_accepting, "rule": state.rule, "arcs": arcs });
        if let Some(title) = diagram.members_are {
            fields[title.trim_start_matches("ε-")] = json!(state.members);
        }
        fields
    };
    let starts: Vec<Value> = diagram
        .starts
        .iter()
        .map(|(mode, state)| json!({ "mode": mode, "state": name(*state) }))
        .collect();
    json!({ "starts": starts, "states": diagram.states.iter().map(state).collect::<Vec<_>>() })
}

fn derivation(Derivation { regex, steps }: &Derivation, arguments: &Show) -> String {
    let write = |regex: &Regex| {
        if arguments.textbook {
            regex.to_textbook()
        } else {
            regex.to_string()
        }
    };
    if arguments.format == StageFormat::Json {
        let arc = |RegexArc { from, to, regex }: &RegexArc| json!({ "from": from, "to": to, "regex": write(regex) });
        let steps: Vec<Value> = steps
            .iter()
            .map(|DerivationStep { state, arcs }| json!({ "state": state, "arcs": arcs.iter().map(arc).collect::<Vec<_>>() }))
            .collect();
        return console::json(&json!({ "regex": write(regex), "steps": steps }), true) + "\n";
    }
    let mut text = String::new();
    for (k, DerivationStep { state, arcs }) in steps.iter().enumerate() {
        let heading = match (arguments.method, state) {
            (Method::Eliminate, None) => "the generalized NFA".into(),
            (Method::Eliminate, Some(state)) => format!("eliminate {state}"),
            (Method::Kleene, None) => "k = 0".into(),
            (Method::Kleene, Some(state)) => format!("k = {k}: paths may pass through {state}"),
        };
        let row = |RegexArc { from, to, regex }: &RegexArc| {
            let (from, to) = (
                printable(from.as_deref().unwrap_or("start")),
                printable(to.as_deref().unwrap_or("accept")),
            );
            vec![
                if arguments.method == Method::Kleene {
                    format!("  R({from},{to},{k})")
                } else {
                    format!("  {from} → {to}")
                },
                write(regex),
            ]
        };
        text += &format!(
            "{}\n{}\n",
            printable(&heading),
            aligned(&arcs.iter().map(row).collect::<Vec<_>>())
        );
    }
    text + &write(regex) + "\n"
}
