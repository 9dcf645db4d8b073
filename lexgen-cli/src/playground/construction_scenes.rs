//! The subset construction, state elimination and Kleene's recurrence, a step to each frame.
//!
//! Each function gives a scene, or a sentence that says why it would be too big.

use lexgen_cli::inspect::{
    Derivation, DerivationStep, GeneralizedNfa, SubsetStep, generalized_nfas, subset_steps,
};
use lexgen_compiler::automata::Regex;
use lexgen_compiler::diagram::{Diagram, shorten};
use lexgen_compiler::text::printable;

use super::scene::{Frame, Picture, Scene, Stage, Table, View, set_of};
use crate::picture::edge_name;

/// Each step has a picture or a table of its own, so these scenes take fewer states than others.
const MOST_ELIMINATED: usize = 20;
const MOST_IN_TABLE: usize = 12;
const LONGEST_CELL: usize = 200;

pub(super) fn subset_scene(nfa: &Diagram, dfa: &Diagram) -> Result<Scene, String> {
    let pictures = vec![
        Picture::new(Stage::Enfa.title(), nfa)?,
        Picture::new(Stage::Dfa.title(), dfa)?,
    ];
    let (first_subset, steps) = subset_steps(nfa, dfa);
    let start = dfa.starts[0].1;
    let opening = Frame {
        caption: format!(
            "The ε-closure of the start is {}. That subset is the DFA's start, {}.",
            set_of(nfa, &first_subset),
            dfa.states[start].name,
        ),
        views: vec![
            View::new(0, &first_subset, &[]),
            hiding(View::new(1, &[start], &[]), dfa, &steps),
        ],
        ..Frame::default()
    };
    let frame = |(done, step): (usize, &SubsetStep)| {
        let from = &dfa.states[step.edge.state];
        let edge = &from.edges[step.edge.index];
        let target = &dfa.states[edge.target];
        let kind = match (step.is_new, target.is_accepting) {
            (true, true) => "a new, accepting state:",
            (true, false) => "a new state:",
            (false, _) => "the known state",
        };
        let caption = format!(
            "From the subset of {}, {} leads to {}. Its ε-closure, {}, is {kind} {}.",
            from.name,
            shorten(&edge.label, LONGEST_CELL),
            set_of(nfa, &step.reached),
            set_of(nfa, &step.closure),
            target.name,
        );
        let dfa_view = View::new(1, &[edge.target], &[step.edge]);
        Frame {
            caption,
            views: vec![
                View::new(0, &step.closure, &step.followed),
                hiding(dfa_view, dfa, &steps[done + 1..]),
            ],
            ..Frame::default()
        }
    };
    let frames = [opening]
        .into_iter()
        .chain(steps.iter().enumerate().map(frame));
    Ok(Scene {
        pictures,
        frames: frames.collect(),
        ..Scene::default()
    })
}

/// Hides the parts of `dfa` that only `later_steps` find.
fn hiding(mut view: View, dfa: &Diagram, later_steps: &[SubsetStep]) -> View {
    for step in later_steps {
        view.hidden_edges.push(edge_name(step.edge));
        if step.is_new {
            let edge = &dfa.states[step.edge.state].edges[step.edge.index];
            view.hidden_states.push(edge.target);
        }
    }
    view
}

/// `source` is the automaton that the steps start from, and `stage` says which that is.
pub(super) fn elimination_scene(
    derivation: &Derivation,
    stage: Stage,
    source: &Diagram,
    write: impl Fn(&Regex) -> String,
) -> Result<Scene, String> {
    check_size(derivation, MOST_ELIMINATED)?;
    let steps = &derivation.steps;
    let mut scene = Scene::default();
    for (done, automaton) in generalized_nfas(steps, |regex| in_step(regex, &write))
        .iter()
        .enumerate()
    {
        let GeneralizedNfa { diagram, changed } = automaton;
        let next = steps.get(done + 1).and_then(|step| step.state.as_deref());
        let mut caption = match steps[done].state.as_deref().map(printable) {
            None => format!(
                "{}To the {}, add the states start and accept, \
                 and let each arc carry a regular expression.",
                left_out(derivation, source),
                if stage == Stage::Min {
                    "minimal DFA"
                } else {
                    "automaton"
                },
            ),
            Some(gone) => format!("Eliminate {gone}: each path through it becomes one arc."),
        };
        caption += &match next {
            Some(next) => format!(" The next to go is {}.", printable(next)),
            None => format!(" The answer is {}", in_step(&derivation.regex, &write)),
        };
        // The added start comes first, and a state of the user's may have the same name.
        let is_next = |&state: &usize| Some(diagram.states[state].name.as_str()) == next;
        let marked = Vec::from_iter((1..diagram.states.len()).find(is_next));
        let changed = if done == 0 { &[] } else { &changed[..] };
        scene
            .pictures
            .push(Picture::new("Generalized NFA", diagram)?);
        scene.frames.push(Frame {
            caption,
            views: vec![View::new(done, &marked, changed)],
            table: (done > 0).then(|| arc_table(&steps[done], &write)),
            reading: None,
        });
    }
    Ok(scene)
}

fn arc_table(step: &DerivationStep, write: impl Fn(&Regex) -> String) -> Table {
    let mut rows = Vec::new();
    for arc in &step.arcs {
        rows.push(vec![
            printable(arc.from.as_deref().unwrap_or("start")),
            printable(arc.to.as_deref().unwrap_or("accept")),
            in_step(&arc.regex, &write),
        ]);
    }
    Table {
        head: vec!["From".into(), "To".into(), "Now carries".into()],
        rows,
        changed: Vec::new(),
    }
}

/// `diagram` is the automaton that the tables are about, and `stage` says which that is.
pub(super) fn kleene_scene(
    derivation: &Derivation,
    stage: Stage,
    diagram: &Diagram,
    write: impl Fn(&Regex) -> String,
) -> Result<Scene, String> {
    check_size(derivation, MOST_IN_TABLE)?;
    let steps = &derivation.steps;
    let names: Vec<String> = steps
        .iter()
        .filter_map(|step| step.state.as_deref().map(printable))
        .collect();
    let mut frames: Vec<Frame> = Vec::new();
    for (k, step) in steps.iter().enumerate() {
        let mut table = Table {
            head: [format!("R(i,j,{k})")]
                .into_iter()
                .chain(names.clone())
                .collect(),
            rows: Vec::new(),
            changed: Vec::new(),
        };
        for (name, arcs) in names.iter().zip(step.arcs.chunks(names.len().max(1))) {
            let cells = arcs.iter().map(|arc| in_step(&arc.regex, &write));
            table
                .rows
                .push([name.clone()].into_iter().chain(cells).collect());
        }
        if let Some(before) = frames.last().and_then(|frame| frame.table.as_ref()) {
            table.changed = differences(before, &table);
        }
        let mut caption = kleene_caption(k, &names);
        if k == 0 {
            caption.insert_str(0, &left_out(derivation, diagram));
        }
        if k == names.len() {
            let answer = in_step(&derivation.regex, &write);
            caption += &format!(
                ". The answer is {}{answer}",
                cells_of_answer(diagram, &names)
            );
        }
        let is_passed =
            |&state: &usize| names[..k].contains(&printable(&diagram.states[state].name));
        let passed: Vec<usize> = (0..diagram.states.len()).filter(is_passed).collect();
        frames.push(Frame {
            caption,
            views: vec![View::new(0, &passed, &[])],
            table: Some(table),
            ..Frame::default()
        });
    }
    Ok(Scene {
        pictures: vec![Picture::new(stage.title(), diagram)?],
        frames,
        ..Scene::default()
    })
}

/// A sentence on the states of `source` that the steps do without, if there are any.
fn left_out(derivation: &Derivation, source: &Diagram) -> String {
    let is_used = |name: &String| {
        derivation
            .steps
            .iter()
            .any(|step| step.state.as_ref() == Some(name))
    };
    let states = 0..source.states.len();
    let unused: Vec<usize> = states
        .filter(|&state| !is_used(&source.states[state].name))
        .collect();
    if unused.is_empty() {
        return String::new();
    }
    format!(
        "No path from the start to acceptance passes through {}, which is left out. ",
        set_of(source, &unused)
    )
}

/// Such as `R(p,q,3) ∪ R(p,r,3) = `: the start's cells for the accepting states among `names`.
fn cells_of_answer(diagram: &Diagram, names: &[String]) -> String {
    let start = printable(&diagram.states[diagram.starts[0].1].name);
    let accepting = diagram.states.iter().filter(|state| state.is_accepting);
    let cells: Vec<String> = accepting
        .map(|state| printable(&state.name))
        .filter(|name| names.contains(name))
        .map(|name| format!("R({start},{name},{})", names.len()))
        .collect();
    if cells.is_empty() {
        return String::new();
    }
    cells.join(" ∪ ") + " = "
}

fn kleene_caption(k: usize, names: &[String]) -> String {
    let Some(before) = k.checked_sub(1) else {
        return "k = 0: the cell in row i and column j has the direct arcs from i to j".into();
    };
    let state = &names[before];
    format!(
        "k = {k}: paths may pass through {state}, so R(i,j,{k}) = R(i,j,{before}) ∪ \
         R(i,{state},{before}) R({state},{state},{before})* R({state},j,{before})"
    )
}

fn differences(before: &Table, after: &Table) -> Vec<[usize; 2]> {
    let rows = 0..after.rows.len();
    let cells = rows.flat_map(|row| (0..after.head.len()).map(move |column| [row, column]));
    cells
        .filter(|&[row, column]| before.rows[row][column] != after.rows[row][column])
        .collect()
}

/// An expression as a step shows it. Even in the regex crate's syntax, ε and ∅ read best as such.
fn in_step(regex: &Regex, write: impl Fn(&Regex) -> String) -> String {
    match regex.to_textbook() {
        constant if constant == "ε" || constant == "∅" => constant,
        _ => shorten(&write(regex), LONGEST_CELL),
    }
}

fn check_size(derivation: &Derivation, most_states: usize) -> Result<(), String> {
    let states = derivation
        .steps
        .iter()
        .filter(|step| step.state.is_some())
        .count();
    if states > most_states {
        return Err(format!(
            "This automaton has {states} states, and steps are shown for at most {most_states}."
        ));
    }
    Ok(())
}
