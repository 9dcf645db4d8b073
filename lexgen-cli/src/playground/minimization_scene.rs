//! Minimization, with a frame for each block that a symbol splits.

use lexgen_cli::inspect::{Block, Refinement, Split, block_numbers};
use lexgen_compiler::automata::SymbolSet;
use lexgen_compiler::diagram::{Diagram, shorten};
use lexgen_compiler::text::printable;

use super::scene::{Frame, Picture, Scene, Stage, Table, View};
use crate::commands::show::rounds::{braced, conclusion, describe_split, preliminaries};

const LONGEST_HEADING: usize = 20;
/// A cell only recalls a block, so this many of its states will do.
const MOST_IN_CELL: usize = 5;

/// The scene, or a sentence that says why it would be too big.
pub(super) fn minimization_scene(
    refinement: &Refinement,
    minimal: &Diagram,
) -> Result<Scene, String> {
    let pictures = vec![
        Picture::new(Stage::Dfa.title(), &refinement.dfa)?,
        Picture::new(Stage::Min.title(), minimal)?,
    ];
    let rounds = &refinement.rounds;
    let mut frames = vec![opening(refinement)];
    for (number, (before, round)) in (1..).zip(rounds.iter().zip(&rounds[1..])) {
        for split in &round.splits {
            frames.push(split_frame(refinement, split, number, &before.blocks));
        }
    }
    let blocks = refinement.final_blocks();
    frames.push(Frame {
        caption: format!(
            "Round {}: no symbol splits a block. The blocks are {}.",
            rounds.len(),
            listed(refinement, blocks)
        ),
        views: vec![View::new(0, &[], &[])],
        table: Some(table(refinement, blocks, None)),
        ..Frame::default()
    });
    frames.push(Frame {
        caption: conclusion(refinement),
        views: vec![View::new(1, &[], &[])],
        ..Frame::default()
    });
    Ok(Scene {
        pictures,
        frames,
        ..Scene::default()
    })
}

fn opening(refinement: &Refinement) -> Frame {
    let blocks = &refinement.rounds[0].blocks;
    let mut sentences = preliminaries(refinement);
    sentences.push(format!(
        "Round 0: states are told apart by whether they accept. The blocks are {}.",
        listed(refinement, blocks)
    ));
    Frame {
        caption: sentences.join(" "),
        views: vec![View::new(0, &[], &[])],
        table: Some(table(refinement, blocks, None)),
        ..Frame::default()
    }
}

fn split_frame(refinement: &Refinement, split: &Split, round: usize, before: &[Block]) -> Frame {
    let dfa = &refinement.dfa;
    // The added state is not in the picture.
    let mut states = split.block.clone();
    states.retain(|&state| state < dfa.states.len());
    let symbols = &refinement.symbols[split.symbol].symbols;
    let reads_them = |own: &SymbolSet| !own.intersection(symbols).is_empty();
    Frame {
        caption: format!(
            "Round {round}: {}.",
            describe_split(refinement, split, before)
        ),
        views: vec![View::new(0, &states, &dfa.edges_from(&states, reads_them))],
        table: Some(table(refinement, before, Some(split))),
        ..Frame::default()
    }
}

fn listed(refinement: &Refinement, blocks: &[Block]) -> String {
    let blocks = blocks
        .iter()
        .map(|block| braced(refinement, block, usize::MAX));
    blocks.collect::<Vec<_>>().join(" ")
}

/// The block into which each symbol leads each state, or only the states that `split` divides.
fn table(refinement: &Refinement, blocks: &[Block], split: Option<&Split>) -> Table {
    let block_of = block_numbers(blocks);
    let block_cell = |&state: &usize| braced(refinement, &blocks[block_of[state]], MOST_IN_CELL);
    let row = |state: &usize| {
        let own = [printable(&refinement.names[*state]), block_cell(state)];
        own.into_iter()
            .chain(refinement.next[*state].iter().map(block_cell))
            .collect()
    };
    let mut head = vec!["State".to_owned(), "Block".to_owned()];
    let first_symbol = head.len();
    for class in &refinement.symbols {
        head.push(format!(
            "{} leads into",
            shorten(&class.label, LONGEST_HEADING)
        ));
    }
    let states = split.map_or_else(|| blocks.concat(), |split| split.block.clone());
    let marked = |row| Some([row, first_symbol + split?.symbol]);
    Table {
        head,
        rows: states.iter().map(row).collect(),
        changed: (0..states.len()).filter_map(marked).collect(),
    }
}
