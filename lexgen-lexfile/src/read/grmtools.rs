//! Reads the lines of a `.l` file of grmtools, to recognise one or to port it.
//!
//! Each of its rules is one line: `<MODES>pattern <CHANGE>"name"`. The pattern is in the regex
//! crate's syntax, and runs up to the last blank. `;` in place of the name skips the text.

use std::collections::BTreeMap;

use super::c::{self, words};
use lexgen_compiler::finding::{Finding, Place};

const HEADER: &str = "%grmtools";

/// The parts of a file.
pub struct Sections {
    pub header: Option<Header>,
    /// The lines before the first `%%`, without the blanks around them.
    pub declarations: Vec<Place>,
    /// That `%%`, with the blanks around it.
    pub marker: Place,
    /// The number and the place of each later line that is neither blank nor a comment.
    pub rule_lines: Vec<(usize, Place)>,
}

/// `%grmtools { .. }`, which must open the file.
pub struct Header {
    pub place: Place,
    /// Each flag in lower case, and whether it is turned on.
    flags: BTreeMap<String, bool>,
}

pub struct Rule<'t> {
    pub line: usize,
    /// From its `<` to its `>`. Empty if it names no mode.
    pub mode_list: Place,
    pub modes: Vec<&'t str>,
    pub pattern: Place,
    pub action: Place,
    pub change: Option<Change<'t>>,
    /// Empty for a skip.
    pub name: &'t str,
}

#[derive(Clone, Copy)]
pub enum Change<'t> {
    /// `<S>`, which also empties the stack.
    Replace(&'t str),
    /// `<+S>`.
    Push(&'t str),
    /// `<-S>`, whose mode does not matter. With an empty stack it begins `INITIAL`.
    Pop,
}

impl Sections {
    pub fn read(text: &str) -> Self {
        let mut sections = Self {
            header: Header::read(text),
            declarations: Vec::new(),
            marker: text.len()..text.len(),
            rule_lines: Vec::new(),
        };
        let takes_comments = sections.flag("allow_wholeline_comments") == Some(true);
        let mut lines = lines_from(
            text,
            sections.header.as_ref().map_or(0, |own| own.place.end),
        );
        let mut after_marker = None;
        for (number, line) in &mut lines {
            let content = text[line.clone()].trim_start_matches(is_blank);
            if let Some(rest) = content.strip_prefix("%%") {
                sections.marker = line.start..line.end - rest.trim_start_matches(is_blank).len();
                after_marker = Some((number, sections.marker.end..line.end));
                break;
            }
            sections
                .declarations
                .push(line.end - content.len()..line.end);
        }
        let is_comment = |line: &Place| takes_comments && text[line.clone()].starts_with("//");
        sections.rule_lines = (after_marker.into_iter().chain(lines))
            .take_while(|(_, line)| !text[line.clone()].starts_with("%%"))
            .filter(|(_, line)| !line.is_empty() && !is_comment(line))
            .collect();
        sections
    }

    /// Whether the header turns this flag on or off, if it does either.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.header.as_ref()?.flags.get(name).copied()
    }
}

impl Header {
    fn read(text: &str) -> Option<Self> {
        let start = text.len() - text.trim_start().len();
        text[start..].strip_prefix(HEADER)?;
        // Its names, numbers and strings are as in C.
        let tokens = c::tokenize(text, &(start + HEADER.len()..text.len()));
        let closing = tokens.iter().position(|token| &*token.text == "}")?;
        let mut flags = BTreeMap::new();
        for entry in words(&tokens[..closing]).split(|&word| word == "{" || word == ",") {
            if let [name] | ["!", name] = entry {
                flags.insert(name.to_lowercase(), entry.len() == 1);
            }
        }
        let place = start..tokens[closing].at + 1;
        Some(Self { place, flags })
    }
}

/// The number and the place of each line from `start` on, without the blanks at its end.
fn lines_from(text: &str, mut start: usize) -> impl Iterator<Item = (usize, Place)> {
    let first_number = 1 + text[..start].matches('\n').count();
    let places = text[start..].split('\n').map(move |line| {
        let place = start..start + line.trim_end_matches(is_blank).len();
        start += line.len() + 1;
        place
    });
    (first_number..).zip(places)
}

/// Whether grmtools takes `character` for white space. A no-break space belongs to a pattern.
pub fn is_blank(character: char) -> bool {
    matches!(
        character,
        '\t'..='\r' | ' ' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}'
    )
}

/// Where the file first shows that it is for grmtools, if it is.
pub(crate) fn first_grmtools_name(text: &str) -> Option<Place> {
    let Sections {
        header, rule_lines, ..
    } = Sections::read(text);
    let read = |(line, at)| read_likely_rule(text, line, at);
    let rules: Option<Vec<Rule<'_>>> = rule_lines.into_iter().map(read).collect();
    let named = rules.into_iter().flatten().find(|rule| !rule.is_flex_too());
    named
        .map(|rule| rule.action)
        .or(header.map(|own| own.place))
}

/// Whether at least half of the rules name a token as grmtools does. The others are then faulty.
pub fn is_mostly_grmtools(text: &str) -> bool {
    let sections = Sections::read(text);
    let (mut named, mut others) = (0, 0);
    for (line, at) in sections.rule_lines {
        match read_likely_rule(text, line, at) {
            Some(rule) if rule.is_flex_too() => {}
            Some(_) => named += 1,
            None => others += 1,
        }
    }
    sections.header.is_some() || (named > 0 && named >= others)
}

/// [`Rule::read`], unless the line has code or a comment after its pattern. Those can end in quotes too.
fn read_likely_rule(text: &str, line: usize, place: Place) -> Option<Rule<'_>> {
    let is_code = |word: &str| matches!(word, "return" | "{") || word.contains("//");
    let rule = Rule::read(text, line, place)?;
    let mut later_words = text[rule.pattern.clone()].split_whitespace().skip(1);
    (!later_words.any(is_code)).then_some(rule)
}

/// The error for a token that is named in grmtools' way.
pub(crate) fn grmtools_error(place: Place) -> Finding {
    Finding::error(place, "this is how grmtools names a token")
        .help("write the name without quotes, or translate the file with `lexgen port`")
}

impl<'t> Rule<'t> {
    pub fn read(text: &'t str, line: usize, place: Place) -> Option<Self> {
        let (head, action) = text[place.clone()].rsplit_once([' ', '\t'])?;
        let (change, quoted) = match action.strip_prefix('<') {
            Some(rest) => rest
                .split_once('>')
                .map(|(change, quoted)| (Some(Change::read(change)), quoted))?,
            None => (None, action),
        };
        let between = |quote: char| quoted.strip_prefix(quote)?.strip_suffix(quote);
        let name = between('"')
            .or(between('\''))
            .or((quoted == ";").then_some(""))?;
        let (modes, pattern) = match head.strip_prefix('<') {
            Some(rest) => {
                let (list, pattern) = rest.split_once('>')?;
                (
                    list.split(',')
                        .map(|mode| mode.trim_matches(is_blank))
                        .collect(),
                    pattern,
                )
            }
            None => (Vec::new(), head),
        };
        let pattern_start = place.start + head.len() - pattern.len();
        let pattern = without_last_blanks(pattern);
        let is_code = head.starts_with([' ', '\t']) || pattern.starts_with("%include");
        (!pattern.is_empty() && !is_code).then(|| Self {
            line,
            mode_list: place.start..pattern_start,
            modes,
            pattern: pattern_start..pattern_start + pattern.len(),
            action: place.end - action.len()..place.end,
            change,
            name,
        })
    }

    /// Whether it is a plain skip, which flex writes in the same way.
    fn is_flex_too(&self) -> bool {
        self.name.is_empty() && self.change.is_none()
    }
}

impl<'t> Change<'t> {
    fn read(change: &'t str) -> Self {
        match change.split_at_checked(1) {
            Some(("+", mode)) => Self::Push(mode),
            Some(("-", _)) => Self::Pop,
            _ => Self::Replace(change),
        }
    }
}

/// The first of those blanks belongs to the pattern if it is escaped.
fn without_last_blanks(pattern: &str) -> &str {
    let trimmed = pattern.trim_end_matches(is_blank);
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    let escaped = pattern[trimmed.len()..]
        .chars()
        .next()
        .filter(|_| backslashes % 2 == 1);
    &pattern[..trimmed.len() + escaped.map_or(0, char::len_utf8)]
}
