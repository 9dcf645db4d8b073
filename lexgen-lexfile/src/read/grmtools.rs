//! Reads the lines of a `.l` file of grmtools, to recognise one or to port it.
//!
//! Each of its rules is one line: `<MODES>pattern <CHANGE>"name"`. The pattern is in the regex
//! crate's syntax, and runs up to the last blank. `;` in place of the name skips the text.

use lexgen_compiler::finding::{Finding, Place};

const HEADER: &str = "%grmtools";

pub struct Rule<'t> {
    pub line: usize,
    /// With their brackets. Empty if it names none.
    pub modes: &'t str,
    pub pattern: Place,
    pub action: Place,
    /// `S`, `+S` or `-S`.
    pub change: Option<&'t str>,
    /// Empty for a skip.
    pub name: &'t str,
}

impl Rule<'_> {
    /// Whether it is a plain skip, which flex writes in the same way.
    fn is_flex_too(&self) -> bool {
        self.name.is_empty() && self.change.is_none()
    }
}

/// Where the file first shows that it is for grmtools, if it is.
pub(crate) fn first_grmtools_name(text: &str) -> Option<Place> {
    let mut first = None;
    for (line, at) in rule_lines(text) {
        let Some(rule) = read_likely_rule(text, line, at) else {
            return header(text);
        };
        first = first.or((!rule.is_flex_too()).then_some(rule.action));
    }
    first.or(header(text))
}

/// Whether at least half of the rules name a token as grmtools does. The others are then faulty.
pub fn is_mostly_grmtools(text: &str) -> bool {
    let (mut named, mut others) = (0, 0);
    for (line, at) in rule_lines(text) {
        match read_likely_rule(text, line, at) {
            Some(rule) if rule.is_flex_too() => {}
            Some(_) => named += 1,
            None => others += 1,
        }
    }
    header(text).is_some() || (named > 0 && named >= others)
}

/// [`read_rule`], unless the line has code or a comment after its pattern. Those can end in quotes too.
fn read_likely_rule(text: &str, line: usize, place: Place) -> Option<Rule<'_>> {
    let is_code = |word: &str| matches!(word, "return" | "{") || word.contains("//");
    let rule = read_rule(text, line, place)?;
    let mut later_words = text[rule.pattern.clone()].split_whitespace().skip(1);
    (!later_words.any(is_code)).then_some(rule)
}

/// The error for a token that is named in grmtools' way.
pub(crate) fn grmtools_error(place: Place) -> Finding {
    Finding::error(place, "this is how grmtools names a token")
        .help("write the name without quotes, or translate the file with `lexgen port`")
}

/// `%grmtools { .. }`, which must open the file.
pub fn header(text: &str) -> Option<Place> {
    let rest = text.trim_start();
    let start = text.len() - rest.len();
    let len = rest.strip_prefix(HEADER)?.find('}')?;
    Some(start..start + HEADER.len() + len + 1)
}

/// Where the first `%%` line starts.
pub fn marker(text: &str) -> Option<usize> {
    if text.starts_with("%%") {
        Some(0)
    } else {
        Some(text.find("\n%%")? + 1)
    }
}

/// The number and the place of each line of the second section that is neither blank nor a comment.
pub fn rule_lines(text: &str) -> impl Iterator<Item = (usize, Place)> {
    let takes_comments =
        header(text).is_some_and(|header| text[header].contains("allow_wholeline_comments"));
    let mut start = 0;
    let lines = text.split('\n').map(move |line| {
        let place = start..start + line.trim_end().len();
        start += line.len() + 1;
        (line, place)
    });
    (1..)
        .zip(lines)
        .skip_while(|(_, (line, _))| !line.starts_with("%%"))
        .skip(1)
        .take_while(|(_, (line, _))| !line.starts_with("%%"))
        .filter(move |(_, (line, place))| {
            !(place.is_empty() || takes_comments && line.starts_with("//"))
        })
        .map(|(number, (_, place))| (number, place))
}

pub fn read_rule(text: &str, line: usize, place: Place) -> Option<Rule<'_>> {
    let (head, action) = text[place.clone()].rsplit_once([' ', '\t'])?;
    let (change, quoted) = match action.strip_prefix('<') {
        Some(rest) => rest
            .split_once('>')
            .map(|(change, quoted)| (Some(change), quoted))?,
        None => (None, action),
    };
    let between = |quote: char| quoted.strip_prefix(quote)?.strip_suffix(quote);
    let name = between('"')
        .or(between('\''))
        .or((quoted == ";").then_some(""))?;
    let modes_len = if head.starts_with('<') {
        head.find('>')? + 1
    } else {
        0
    };
    let mut pattern_end = head.trim_end().len();
    let backslashes = head[..pattern_end]
        .bytes()
        .rev()
        .take_while(|&byte| byte == b'\\')
        .count();
    // The last blank belongs to the pattern if it is escaped.
    pattern_end += usize::from(backslashes % 2 == 1 && pattern_end < head.len());
    let is_code = head.starts_with([' ', '\t']) || head[modes_len..].starts_with("%include");
    (modes_len < pattern_end && head.is_char_boundary(pattern_end) && !is_code).then(|| Rule {
        line,
        modes: &head[..modes_len],
        pattern: place.start + modes_len..place.start + pattern_end,
        action: place.end - action.len()..place.end,
        change,
        name,
    })
}
