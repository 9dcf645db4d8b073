//! A cursor over a `.lex` file, with the moves that both of its sections need.

use super::code::{Language, Opaque, block_comment_len, opaque_at, quoted_len};
use crate::finding::{Finding, Place};

pub const BLANKS: [char; 2] = [' ', '\t'];

pub struct Lines<'t> {
    pub text: &'t str,
    pub at: usize,
    pub language: Language,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str, language: Language) -> Self {
        Self {
            text,
            at: 0,
            language,
        }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.rest().bytes().next(), None | Some(b'\n'))
    }

    pub fn at_section_end(&self) -> bool {
        self.rest().is_empty() || self.rest().starts_with("%%")
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> Place {
        let start = self.at;
        self.at += self
            .rest()
            .find(|character| !test(character))
            .unwrap_or(self.rest().len());
        start..self.at
    }

    pub fn skip_blanks(&mut self) -> bool {
        !self
            .take_while(|character| character != '\n' && character.is_ascii_whitespace())
            .is_empty()
    }

    /// A flex name: of a definition, a start condition or an option.
    pub fn name(&mut self) -> Option<Place> {
        let len = name_len(self.rest());
        self.at += len;
        (len > 0).then(|| self.at - len..self.at)
    }

    /// Moves to the end of the line, and returns what was left of it, less trailing blanks.
    pub fn rest_of_line(&mut self) -> Place {
        let line = self.take_while(|character| character != '\n');
        line.start..line.start + self.text[line].trim_ascii_end().len()
    }

    pub fn next_line(&mut self) {
        self.rest_of_line();
        self.eat("\n");
    }

    /// Skips blanks, and the comments that start on this line. As in flex, these do not nest.
    pub fn skip_comments(&mut self, findings: &mut Vec<Finding>) {
        loop {
            self.skip_blanks();
            if self.rest().starts_with("//") {
                self.rest_of_line();
            } else if self.rest().starts_with("/*") {
                let len = block_comment_len(self.rest().as_bytes(), false).unwrap_or_else(|| {
                    findings.push(Finding::error(
                        self.at..self.at + 2,
                        "this comment is never closed",
                    ));
                    self.rest().len()
                });
                self.at += len;
            } else {
                return;
            }
        }
    }

    /// Reads the string literal that comes next, if one does, with its quotes.
    pub(super) fn string_literal(&mut self, findings: &mut Vec<Finding>) -> Option<Place> {
        let (start, rest) = (self.at, self.rest());
        if !rest.starts_with('"') {
            return None;
        }
        let Some(len) = quoted_len(rest.as_bytes(), true) else {
            findings.push(Finding::error(
                self.rest_of_line(),
                "this string has no closing quote",
            ));
            return None;
        };
        self.at += len;
        Some(start..self.at)
    }

    /// Reads `%include "path"` if that is all of the line, and returns the place of the path. With
    /// anything else after it, `%include` can be a rule's pattern.
    pub fn include_directive(&mut self) -> Option<Place> {
        let line = self.rest().split('\n').next()?;
        let opened = line
            .strip_prefix("%include")?
            .trim_start_matches(BLANKS)
            .strip_prefix('"')?;
        let (path, after) = opened.split_once('"')?;
        let after = after.trim();
        if !(after.is_empty()
            || after.starts_with("//")
            || (after.starts_with("/*") && after.ends_with("*/")))
        {
            return None;
        }
        let start = self.at + line.len() - opened.len();
        self.at += line.len();
        Some(start..start + path.len())
    }

    /// Moves past the first `%%` line, if there is one.
    pub(super) fn skip_declarations(&mut self) {
        let rest = self.rest();
        let marker = if rest.starts_with("%%") {
            Some(0)
        } else {
            rest.find("\n%%").map(|at| at + 1)
        };
        if let Some(marker) = marker {
            self.at += marker;
            self.next_line();
        }
    }

    /// Reads `%{ .. %}`, whose end is the first `%}` outside a comment or literal, or else the
    /// first that opens a line. Returns what is inside.
    pub fn percent_block(&mut self, findings: &mut Vec<Finding>) -> Place {
        let opening = self.at..self.at + 2;
        let mut end = opening.end;
        while end < self.text.len() && !self.text.as_bytes()[end..].starts_with(b"%}") {
            let len_within_block = |opaque: Opaque| {
                self.text[end..end + opaque.len]
                    .find("\n%}")
                    .map_or(opaque.len, |len| len + 1)
            };
            end += opaque_at(self.text, end, self.language).map_or(1, len_within_block);
        }
        self.at = end;
        if !self.eat("%}") {
            findings.push(Finding::error(opening.clone(), "this `%{` has no `%}`"));
        }
        opening.end..end
    }

    /// Reads code up to the first line end outside all brackets.
    pub fn code_to_line_end(&mut self, findings: &mut Vec<Finding>) -> Place {
        self.code_until(findings, |next, _| next == b'\n')
    }

    /// Reads from an opening bracket to just after the one that closes it.
    pub(super) fn bracketed(&mut self, findings: &mut Vec<Finding>) -> Place {
        self.code_until(findings, |_, len| len > 0)
    }

    /// Outside all brackets, asks `is_end` with the next byte and the length so far.
    fn code_until(
        &mut self,
        findings: &mut Vec<Finding>,
        is_end: impl Fn(u8, usize) -> bool,
    ) -> Place {
        let (start, bytes) = (self.at, self.text.as_bytes());
        // C's preprocessor lets parentheses go unbalanced, so there, as in flex, only braces count.
        let is_rust = self.language == Language::Rust || bytes.get(start) == Some(&b'(');
        let mut open = Vec::new();
        let mut at = start;
        while let Some(&byte) = bytes
            .get(at)
            .filter(|&&byte| !(open.is_empty() && is_end(byte, at - start)))
        {
            if let Some(opaque) = opaque_at(self.text, at, self.language) {
                if !opaque.is_closed {
                    open = vec![at];
                }
                at += opaque.len;
                continue;
            }
            match byte {
                b'\n' if bytes[at..].starts_with(b"\n%%") => break,
                b'{' => open.push(at),
                b'(' | b'[' if is_rust => open.push(at),
                b'}' => while open.pop().is_some_and(|opener| bytes[opener] != b'{') {},
                b')' | b']' if open.last().is_some_and(|&opener| bytes[opener] != b'{') => {
                    open.pop();
                }
                _ => {}
            }
            at += 1;
        }
        self.at = at;
        if let Some(&opener) = open.last() {
            findings.push(Finding::error(
                opener..opener + 1,
                "what opens here is never closed",
            ));
        }
        start..at
    }

    /// Reads the indented lines that start here, with the blank ones between them.
    pub fn indented_code(&mut self, findings: &mut Vec<Finding>) -> Place {
        let start = self.at;
        loop {
            let end = self.code_to_line_end(findings).end;
            let following = self.rest().trim_start_matches('\n');
            let is_directive = |start| following.trim_start().starts_with(start);
            if !following.starts_with(BLANKS) || is_directive("%{") || is_directive("%include") {
                return start..end;
            }
            self.at = self.text.len() - following.len();
        }
    }
}

pub fn name_len(text: &str) -> usize {
    if !text.starts_with(|first: char| first == '_' || first.is_ascii_alphabetic()) {
        return 0;
    }
    text.bytes()
        .take_while(|&byte| byte == b'_' || byte == b'-' || byte.is_ascii_alphanumeric())
        .count()
}
