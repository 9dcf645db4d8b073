//! Writes the rounds of a minimization.

use lexgen_cli::inspect::{Block, Part, Refinement, Round, Split};
use lexgen_compiler::text::printable;
use serde_json::{Value, json};

/// A block that a part leads into is only being recalled, so this many of its states will do.
const MOST_RECALLED: usize = 8;

/// What the rounds start from, in sentences.
pub(crate) fn preliminaries(refinement: &Refinement) -> Vec<String> {
    let mut sentences = Vec::new();
    if !refinement.unreachable.is_empty() {
        sentences.push(format!(
            "No text leads to {{{}}}, which is left out.",
            printable(&refinement.unreachable.join(","))
        ));
    }
    if let Some(dead) = refinement.added_state() {
        sentences.push(format!("Each missing arc leads to an added state, {dead}."));
    }
    sentences
}

/// What becomes of the last round's blocks, in sentences.
pub(crate) fn conclusion(refinement: &Refinement) -> String {
    let mut text = "Each block becomes one state.".to_owned();
    if let Some(block) = refinement.dropped_block() {
        let block = braced(refinement, block, usize::MAX);
        text += &format!(" Nothing is accepted from {block}, so it is left out.");
    }
    text
}

/// Such as `b splits {A,B,C}: it leads {A,B} into {A,B,C}, and {C} into {D}`.
pub(crate) fn describe_split(refinement: &Refinement, split: &Split, before: &[Block]) -> String {
    let describe = |Part { states, target }: &Part| {
        let target = braced(refinement, &before[*target], MOST_RECALLED);
        format!("{} into {target}", braced(refinement, states, usize::MAX))
    };
    let parts: Vec<String> = split.parts.iter().map(describe).collect();
    format!(
        "{} splits {}: it leads {}",
        refinement.symbols[split.symbol].label,
        braced(refinement, &split.block, usize::MAX),
        parts.join(", and ")
    )
}

pub(crate) fn braced(refinement: &Refinement, block: &Block, most: usize) -> String {
    let names = block
        .iter()
        .take(most)
        .map(|&state| printable(&refinement.names[state]));
    let names: Vec<String> = names
        .chain((block.len() > most).then(|| "…".into()))
        .collect();
    format!("{{{}}}", names.join(","))
}

pub(super) fn text(refinement: &Refinement) -> String {
    let blocks_of = |round: &Round| {
        let blocks = round.blocks.iter();
        let blocks: Vec<_> = blocks
            .map(|block| braced(refinement, block, usize::MAX))
            .collect();
        format!("  blocks: {}", blocks.join(" "))
    };
    let rounds = &refinement.rounds;
    let mut lines = preliminaries(refinement);
    lines.push("round 0: states are told apart by what they accept".into());
    lines.push(blocks_of(&rounds[0]));
    for (number, (before, round)) in (1..).zip(rounds.iter().zip(&rounds[1..])) {
        lines.push(format!("round {number}"));
        for split in &round.splits {
            lines.push(format!(
                "  {}",
                describe_split(refinement, split, &before.blocks)
            ));
        }
        lines.push(blocks_of(round));
    }
    lines.push(format!("round {}: no symbol splits a block", rounds.len()));
    lines.push(conclusion(refinement));
    lines.join("\n") + "\n"
}

pub(super) fn json(refinement: &Refinement) -> Value {
    let names = |block: &Block| Value::from_iter(block.iter().map(|&own| &*refinement.names[own]));
    let part = |part: &Part| json!({ "states": names(&part.states), "into": part.target });
    let split = |split: &Split| {
        json!({
            "block": names(&split.block),
            "on": refinement.symbols[split.symbol].label,
            "parts": Value::from_iter(split.parts.iter().map(part)),
        })
    };
    let round = |round: &Round| {
        json!({
            "splits": Value::from_iter(round.splits.iter().map(split)),
            "blocks": Value::from_iter(round.blocks.iter().map(names)),
        })
    };
    refinement.rounds.iter().map(round).collect()
}
