//! Breaks the lines of comments anew, where indenting the run time has made them too long.

const WIDTH: usize = 100;

pub(super) fn refill_comments(code: &str) -> String {
    let lines: Vec<&str> = code.lines().collect();
    let mut refilled = String::with_capacity(code.len());
    for paragraph in lines.chunk_by(|first, second| {
        prose(first)
            .zip(prose(second))
            .is_some_and(|(a, b)| a.0 == b.0)
    }) {
        let is_too_long = paragraph.iter().any(|line| line.chars().count() > WIDTH);
        match prose(paragraph[0]).filter(|_| is_too_long) {
            Some((prefix, _)) => {
                let texts = paragraph.iter().filter_map(|line| prose(line));
                fill(
                    prefix,
                    texts.flat_map(|(_, text)| text.split(' ')),
                    &mut refilled,
                );
            }
            None => refilled.extend(paragraph.iter().flat_map(|line| [line, "\n"])),
        }
    }
    refilled
}

/// A comment's indentation and slashes, and its text, unless that is a table, a list or a heading.
fn prose(line: &str) -> Option<(&str, &str)> {
    let after_slashes = line
        .trim_start()
        .strip_prefix("//")?
        .trim_start_matches('/');
    let text = after_slashes
        .strip_prefix(' ')
        .filter(|text| !text.starts_with(['|', '-', '#', ' ']))?;
    Some((&line[..line.len() - after_slashes.len()], text))
}

fn fill<'w>(prefix: &str, words: impl Iterator<Item = &'w str>, code: &mut String) {
    let mut column = 0;
    for word in words {
        let width = 1 + word.chars().count();
        if column > 0 && column + width > WIDTH {
            code.push('\n');
            column = 0;
        }
        if column == 0 {
            code.push_str(prefix);
            column = prefix.len();
        }
        code.extend([" ", word]);
        column += width;
    }
    code.push('\n');
}

#[cfg(test)]
mod tests {
    use super::refill_comments;

    #[test]
    fn only_prose_that_is_too_long_is_refilled() {
        let words = |count| vec!["nine_wide"; count].join(" ");
        let kept = format!(
            "// short\n// lines\n//\n// | {} |\nlet {};\n",
            words(11),
            words(11)
        );
        let long = format!("    /// {}\n    /// end\n", words(10));
        let refilled = format!("    /// {}\n    /// nine_wide end\n", words(9));
        assert_eq!(refill_comments(&(kept.clone() + &long)), kept + &refilled);
    }
}
