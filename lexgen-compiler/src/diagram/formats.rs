//! Writes a diagram as DOT, Mermaid or `.fa`. Each has its own escapes, so names stay text.

use super::{Diagram, Edge, Node};
use crate::notation::sign_of;
use crate::text::printable;

/// A longer label would make a picture too wide to read.
const LONGEST_LABEL: usize = 60;

impl Diagram {
    /// Graphviz's DOT.
    pub fn to_dot(&self) -> String {
        let escape = |text: &str| {
            shorten(text, LONGEST_LABEL)
                .replace('\\', r"\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
        };
        let mut lines = vec![
            "digraph automaton {".into(),
            "  rankdir=LR;".into(),
            "  node [shape=circle];".to_owned(),
        ];
        for (index, (mode, state)) in self.starts.iter().enumerate() {
            lines.push(format!(
                "  start{index} [shape=none, label=\"{}\"];",
                escape(mode.as_deref().unwrap_or_default())
            ));
            lines.push(format!("  start{index} -> s{state};"));
        }
        for (index, state) in self.states.iter().enumerate() {
            let label: Vec<_> = self
                .captions(state)
                .iter()
                .map(|line| escape(line))
                .collect();
            let shape = if state.is_accepting {
                ", shape=doublecircle"
            } else {
                ""
            };
            lines.push(format!(
                "  s{index} [label=\"{}\"{shape}];",
                label.join("\\n")
            ));
            lines.extend(state.edges.iter().map(|Edge { label, target, .. }| {
                format!("  s{index} -> s{target} [label=\"{}\"];", escape(label))
            }));
        }
        lines.join("\n") + "\n}\n"
    }

    /// A Mermaid flowchart, with a comment if it is more than Mermaid draws.
    pub fn to_mermaid(&self) -> String {
        let comment = self
            .excess_in_mermaid()
            .map(|excess| format!("  %% {excess}\n"));
        self.flowchart() + &comment.unwrap_or_default()
    }

    /// Which of Mermaid's limits the flowchart passes, if any. A chart cannot raise them itself.
    pub fn excess_in_mermaid(&self) -> Option<String> {
        let sizes = [
            (
                self.starts.len() + self.edges().count(),
                500,
                "edges",
                "maxEdges",
            ),
            (
                self.flowchart().encode_utf16().count(),
                50_000,
                "characters",
                "maxTextSize",
            ),
        ];
        let (size, most, unit, setting) = sizes.into_iter().find(|(size, most, ..)| size > most)?;
        Some(format!(
            "this chart has {size} {unit}, and Mermaid draws at most {most} unless its `{setting}` is raised"
        ))
    }

    fn flowchart(&self) -> String {
        let escape = |text: &str| -> String {
            let entity = |character: char| {
                if character.is_ascii_punctuation() {
                    format!("#{};", u32::from(character))
                } else {
                    character.into()
                }
            };
            shorten(text, LONGEST_LABEL).chars().map(entity).collect()
        };
        let mut lines = vec!["flowchart LR".to_owned()];
        for (index, (mode, state)) in self.starts.iter().enumerate() {
            lines.push(format!(
                "  start{index}[\"{}\"] --> s{state}",
                escape(mode.as_deref().unwrap_or("start"))
            ));
        }
        for (index, state) in self.states.iter().enumerate() {
            let label: Vec<_> = self
                .captions(state)
                .iter()
                .map(|line| escape(line))
                .collect();
            let (open, close) = if state.is_accepting {
                ("(((", ")))")
            } else {
                ("((", "))")
            };
            // Beside a tag such as `<br>`, Mermaid would decode the entities and then read them as markup.
            lines.push(format!("  s{index}{open}\"{}\"{close}", label.join("\n")));
            lines.extend(state.edges.iter().map(|Edge { label, target, .. }| {
                format!("  s{index} -->|\"{}\"| s{target}", escape(label))
            }));
        }
        lines.join("\n") + "\n"
    }

    /// A `.fa` file, which starts where the first mode does.
    pub fn to_fa(&self) -> String {
        let mut lines: Vec<_> = self
            .starts
            .iter()
            .take(1)
            .map(|start| format!("start {}", printable(&self.states[start.1].name)))
            .collect();
        let accepting: String = self
            .states
            .iter()
            .filter(|state| state.is_accepting)
            .map(|state| format!(" {}", printable(&state.name)))
            .collect();
        if !accepting.is_empty() {
            lines.push(format!("accept{accepting}"));
        }
        for state in &self.states {
            let arc = |edge: &Edge| {
                format!(
                    "{} {} {}",
                    printable(&state.name),
                    label_in_fa(edge),
                    printable(&self.states[edge.target].name)
                )
            };
            lines.extend(state.edges.iter().map(arc));
        }
        lines.join("\n") + "\n"
    }

    /// The lines inside a state. Members help only in a small picture of no lexer.
    pub fn captions(&self, state: &Node) -> Vec<String> {
        const MOST_MEMBERS: usize = 6;
        let is_lexer = self.starts.iter().any(|start| start.0.is_some());
        let shows_members = !is_lexer
            && self.members_are != Some("ε-closure")
            && (1..=MOST_MEMBERS).contains(&state.members.len());
        let members = shows_members.then(|| format!("{{{}}}", state.members.join(",")));
        [Some(state.name.clone()), state.rule.clone(), members]
            .into_iter()
            .flatten()
            .collect()
    }
}

/// A letter that looks like ε is escaped, so that the file reads back with no warning.
fn label_in_fa(edge: &Edge) -> String {
    match edge.label.parse() {
        Ok(letter) if edge.symbols.is_some() && sign_of(letter) == Some('ε') => {
            letter.escape_unicode().collect()
        }
        _ => edge.label.clone(),
    }
}

/// `text` made printable, and cut with an ellipsis after `longest` characters.
pub fn shorten(text: &str, longest: usize) -> String {
    let text = printable(text);
    match text.char_indices().nth(longest) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}
