//! The widths of generated text, which are rustfmt's.

pub(super) const WIDTH: usize = 100;
pub(super) const INDENT: &str = "    ";

/// `code`, one level deeper.
pub(super) fn indented(code: &str) -> String {
    let deeper = |line: &str| match line {
        "" => "\n".into(),
        _ => format!("{INDENT}{line}\n"),
    };
    code.lines().map(deeper).collect()
}

/// Lines of `items` with `separator` between them, each as full as `room` allows.
pub(super) fn filled(items: &[impl AsRef<str>], separator: &str, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items.iter().map(AsRef::as_ref) {
        match lines.last_mut() {
            Some(line) if line.len() + separator.len() + item.len() <= room => {
                line.extend([separator, item]);
            }
            _ => lines.push(item.into()),
        }
    }
    lines
}

/// `text` as line comments, broken between words.
pub(super) fn comment(text: &str) -> String {
    let lines = filled(&Vec::from_iter(text.split(' ')), " ", WIDTH - "// ".len());
    format!("// {}\n", lines.join("\n// "))
}

/// `text`, with its end left out if it has more than `room` characters.
pub(super) fn shortened(text: &str, room: usize) -> String {
    if text.chars().count() <= room {
        return text.into();
    }
    text.chars().take(room - 1).chain(['…']).collect()
}
