//! Reads a `.rules` file.

pub struct Grammar {
    pub name: String,
    /// The earlier wins a tie.
    pub rules: Vec<Rule>,
}

pub struct Rule {
    /// In the regex crate's syntax.
    pub pattern: String,
    /// The token's number, or `None` for a skip.
    pub kind: Option<usize>,
}

impl Grammar {
    pub fn read(name: &str, text: &str) -> Self {
        let mut rules = Vec::new();
        let mut kinds = 0..;
        for (head, rest) in text
            .lines()
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| line.split_once(' '))
        {
            let patterns = match head {
                "words" => rest.split(' ').map(regex_syntax::escape).collect(),
                "caseless" => rest
                    .split(' ')
                    .map(|word| format!("(?i-u:{word})"))
                    .collect(),
                _ => vec![rest.to_owned()],
            };
            rules.extend(patterns.into_iter().map(|pattern| Rule {
                pattern,
                kind: (head != "skip").then(|| kinds.next().unwrap()),
            }));
        }
        Self {
            name: name.into(),
            rules,
        }
    }
}
