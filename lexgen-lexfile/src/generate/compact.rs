//! Lays formatted Rust out again for wider lines, so that a generated file is short.
//!
//! A formatter's indentation tells the structure, so nothing is parsed here. A *group* is a line,
//! the deeper lines after it, and the lines that close them.

/// `code`, with each group on one line if that fits `width`, or else its head on one. A line that
/// `stands_alone` is joined with no other.
pub(super) fn compact(code: &str, width: usize, stands_alone: impl Fn(&str) -> bool) -> String {
    // A comment or an unfinished string would swallow what followed it.
    let is_fixed = |line: &&str| line.contains("//") || line.ends_with('\\') || stands_alone(line);
    let lines: Vec<&str> = code.lines().collect();
    let (mut compacted, mut at) = (String::new(), 0);
    while at < lines.len() {
        let group = group_at(&lines[at..]);
        let width = if is_attribute(group[0]) {
            usize::MAX
        } else {
            width
        };
        let joined = |lines: &[&str]| {
            let text_len: usize = lines.iter().map(|line| line.trim_start().len()).sum();
            let may_fit = text_len <= width && !lines.iter().any(is_fixed);
            let line = may_fit.then(|| join(lines))?;
            (line.len() <= width).then_some((line, lines.len()))
        };
        let (line, count) = joined(group)
            .or_else(|| joined(head_of(group)))
            .unwrap_or_else(|| (group[0].into(), 1));
        compacted.extend([&line, "\n"]);
        at += count;
    }
    compacted
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

pub(super) fn is_attribute(line: &str) -> bool {
    line.trim_start().starts_with("#[")
}

/// The group that `lines` start with.
pub(super) fn group_at<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    let depth = indent(lines[0]);
    let belongs = |line: &&&str| {
        let text = line.trim_start();
        let continues = text.starts_with(['}', ')', ']', '>']) || text == "where" || text == "{";
        !text.is_empty() && (indent(line) > depth || (indent(line) == depth && continues))
    };
    &lines[..1 + lines[1..].iter().take_while(belongs).count()]
}

/// A signature or a condition: the lines up to the group's own opening brace.
fn head_of<'a>(group: &'a [&'a str]) -> &'a [&'a str] {
    let opens_body = |line: &&str| indent(line) == indent(group[0]) && line.ends_with('{');
    &group[..=group.iter().position(opens_body).unwrap_or(0)]
}

/// `lines` as one.
pub(super) fn join(lines: &[&str]) -> String {
    let mut joined = lines[0].to_owned();
    for (index, line) in lines.iter().enumerate().skip(1) {
        let text = line.trim_start();
        let drops_comma = if text.starts_with(')') {
            let opening = lines[..index]
                .iter()
                .rfind(|other| indent(other) == indent(line));
            opening.is_some_and(|opening| opens_arguments(opening))
        } else {
            text.starts_with(['}', ']', '>']) || text == "{"
        };
        if drops_comma && joined.ends_with(',') {
            joined.pop();
        }
        let is_method = text.starts_with('.') && !text.starts_with("..");
        if !(is_method || joined.ends_with(['(', '[', '<']) || text.starts_with([')', ']', '>'])) {
            joined.push(' ');
        }
        joined.push_str(text);
    }
    joined
}

/// Whether the line's last `(` is a call's or a signature's. In any other, a comma may make a tuple.
fn opens_arguments(line: &str) -> bool {
    let before = line.strip_suffix('(').unwrap_or_default();
    before.ends_with(|last: char| last.is_alphanumeric() || last == '!' || last == '>')
}

#[cfg(test)]
mod tests {
    use super::compact;

    #[test]
    fn comments_and_tuples_keep_their_meaning() {
        let code =
            "fn f(\n    a: (\n        u8,\n    ),\n) {\n    // Why.\n    g(a)\n        .h();\n}\n";
        assert_eq!(
            compact(code, 30, |_| false),
            "fn f(a: (u8,)) {\n    // Why.\n    g(a).h();\n}\n"
        );
        assert_eq!(compact(code, 5, |_| false), code);
    }
}
