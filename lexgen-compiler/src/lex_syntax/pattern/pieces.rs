//! Cuts a pattern into operators and operands, expanding definitions and applying flags.

use super::reader::{Atom, Reader};
use super::sets::fold_case;
use super::{Failure, Patterns, class, fail, slips};
use crate::automata::{Symbol, SymbolSet};
use crate::finding::{Finding, Place};
use crate::lex_syntax::code::block_comment_len;
use crate::lex_syntax::lines::name_len;
use crate::limits::Limit;
use crate::text::unknown;

#[derive(Debug, PartialEq)]
pub(super) enum Piece {
    /// One symbol from each set: a character, a string, `.` or an escape.
    Text(Vec<SymbolSet>),
    /// `[..]`.
    Class(SymbolSet),
    /// `{-}`.
    Without,
    /// `{+}`.
    With,
    Open,
    /// `(?<name>`.
    OpenNamed(String),
    /// `(?~`.
    OpenAbsent,
    Close,
    Or,
    /// `*`, `+` or `?`.
    Postfix(u8),
    Count(u32, Option<u32>),
    Slash,
    LineStart,
    /// A `$`, which is an anchor only if nothing follows it.
    Dollar,
}

#[derive(Clone, Copy)]
struct Flags {
    ignores_case: bool,
    dot_takes_newline: bool,
    ignores_blanks: bool,
}

/// The pieces of the pattern that `room` starts with, and where it ends.
pub(super) fn cut(
    patterns: &mut Patterns<'_, '_>,
    room: Place,
    findings: &mut Vec<Finding>,
) -> (Vec<(Piece, Place)>, usize) {
    let flags = Flags {
        ignores_case: patterns.options.ignores_case,
        dot_takes_newline: false,
        ignores_blanks: false,
    };
    let mut reader = Reader {
        at: room.start,
        end: room.end,
    };
    let mut cutter = Cutter {
        patterns,
        findings,
        pieces: Vec::new(),
        flags,
        outer_flags: Vec::new(),
        expanding: Vec::new(),
    };
    if let Err(mut too_big) = cutter.read_all(&mut reader) {
        too_big.place = room.start..reader.at;
        cutter.findings.push(*too_big);
    }
    (cutter.pieces, reader.at)
}

struct Cutter<'c, 'a, 't> {
    patterns: &'c mut Patterns<'a, 't>,
    findings: &'c mut Vec<Finding>,
    pieces: Vec<(Piece, Place)>,
    flags: Flags,
    outer_flags: Vec<Flags>,
    /// The definitions that are being expanded, outermost first.
    expanding: Vec<&'t str>,
}

impl Cutter<'_, '_, '_> {
    /// Reads up to the first blank that counts. It fails only on a limit, and reports other faults.
    fn read_all(&mut self, reader: &mut Reader) -> Result<(), Failure> {
        loop {
            let (start, rest) = (reader.at, reader.rest(self.patterns));
            let result = match rest {
                _ if crate::lex_syntax::is_hopeless(self.findings) => return Ok(()),
                [] | [b'\n', b'%', b'%', ..] => return Ok(()),
                [blank, ..] if blank.is_ascii_whitespace() && !self.flags.ignores_blanks => {
                    return Ok(());
                }
                _ => self.piece(reader, rest),
            };
            match result {
                Ok(Some(piece)) => self.pieces.push((piece, start..reader.at)),
                Ok(None) => {}
                Err(error) if error.limit.is_some() => return Err(error),
                Err(error) => self.findings.push(*error),
            }
            self.patterns.charge(1);
            self.patterns.check_expansion(start..reader.at)?;
            let depth = self.outer_flags.len() + self.expanding.len();
            self.check_depth(depth, start..reader.at)?;
        }
    }

    /// Reads one piece, or something that gives none, such as a comment. It moves on even if it fails.
    fn piece(&mut self, reader: &mut Reader, rest: &[u8]) -> Result<Option<Piece>, Failure> {
        let start = reader.at;
        let (piece, len) = match rest {
            [blank, ..] if blank.is_ascii_whitespace() => (None, 1),
            [b'/', b'*', ..] if self.flags.ignores_blanks => {
                (None, block_comment_len(rest, false).unwrap_or(rest.len()))
            }
            [b'(', b'?', b'#', ..] => {
                let closing = rest.iter().position(|&byte| byte == b')');
                (None, closing.map_or(rest.len(), |at| at + 1))
            }
            [b'(', ..] => return self.open_group(reader).map(Some),
            [b')', ..] => {
                self.flags = self.outer_flags.pop().unwrap_or(self.flags);
                (Some(Piece::Close), 1)
            }
            [b'"', ..] => return self.string(reader).map(Some),
            [b'[', ..] => {
                let ignores_case = self.flags.ignores_case;
                let set = class::bracketed(self.patterns, reader, ignores_case, self.findings)?;
                return Ok(Some(Piece::Class(set)));
            }
            [b'{', b'-', b'}', ..] => (Some(Piece::Without), 3),
            [b'{', b'+', b'}', ..] => (Some(Piece::With), 3),
            [b'{', b'0'..=b'9', ..] => return self.count(reader).map(Some),
            [b'{', ..] if name_len_in_braces(rest).is_some() => {
                return self.definition(reader).map(|()| None);
            }
            [brace @ (b'{' | b'}'), ..] => {
                reader.at += 1;
                let brace = char::from(*brace);
                let message = format!(
                    "this `{brace}` is not part of `{{name}}` or `{{n,m}}`; \
                     write `\"{brace}\"` for the character"
                );
                return fail(start..reader.at, message);
            }
            [b'|', ..] => (Some(Piece::Or), 1),
            [operator @ (b'*' | b'+' | b'?'), ..] => (Some(Piece::Postfix(*operator)), 1),
            [b'/', ..] => (Some(Piece::Slash), 1),
            [b'^', ..] if self.pieces.is_empty() => (Some(Piece::LineStart), 1),
            [b'$', ..] => (Some(Piece::Dollar), 1),
            [b'.', ..] => (Some(Piece::Text(vec![self.dot()])), 1),
            _ => {
                let atom = reader.atom(self.patterns, false)?;
                return Ok(Some(Piece::Text(self.sets_of(atom))));
            }
        };
        self.patterns.charge(len - 1);
        reader.at += len;
        Ok(piece)
    }

    /// What `.` matches.
    fn dot(&self) -> SymbolSet {
        let left_out = match (self.flags.dot_takes_newline, self.patterns.options.crlf) {
            (true, _) => "",
            (false, true) => "\r\n",
            (false, false) => "\n",
        };
        self.patterns
            .all_symbols()
            .difference(&SymbolSet::of_characters(left_out))
    }

    fn check_depth(&self, depth: usize, place: Place) -> Result<(), Failure> {
        let within_limit = self.patterns.limits.check(Limit::Nesting, depth);
        within_limit.map_err(|too_big| Finding::too_big(place, &too_big).into())
    }

    fn sets_of(&self, atom: Atom) -> Vec<SymbolSet> {
        let set_of = |symbol: Symbol| {
            let set = SymbolSet::single(symbol);
            if self.flags.ignores_case {
                fold_case(self.patterns, &set)
            } else {
                set
            }
        };
        match atom {
            Atom::Symbol(symbol) => vec![set_of(symbol)],
            Atom::Bytes(bytes) => bytes.into_iter().map(set_of).collect(),
            Atom::Class(set) => vec![set],
        }
    }

    fn open_group(&mut self, reader: &mut Reader) -> Result<Piece, Failure> {
        let start = reader.at;
        self.outer_flags.push(self.flags);
        reader.at += 1;
        let Some(letters) = reader.rest(self.patterns).strip_prefix(b"?") else {
            return Ok(Piece::Open);
        };
        if letters.starts_with(b"<=") || letters.starts_with(b"<!") {
            reader.at += "?<=".len();
            return fail(
                start..reader.at,
                "a pattern cannot look behind its token; use a mode",
            );
        }
        if let [sign @ (b'=' | b'!'), ..] = letters {
            reader.at += "?=".len();
            let help = match sign {
                b'=' => "write trailing context: `a/b` matches `a` only before `b`",
                _ => {
                    "write trailing context: `a/[^b]` matches `a` only before another character than `b`"
                }
            };
            let error = Finding::error(start..reader.at, "a pattern has no look-ahead groups");
            return Err(error.help(help).into());
        }
        if letters.starts_with(b"~") {
            reader.at += "?~".len();
            return Ok(Piece::OpenAbsent);
        }
        if let Some(name) = letters.strip_prefix(b"<").or(letters.strip_prefix(b"P<")) {
            reader.at += 1 + letters.len() - name.len();
            return self.group_name(reader, start);
        }
        let mut on = true;
        for (index, letter) in letters.iter().enumerate() {
            match letter.to_ascii_lowercase() {
                b'i' => self.flags.ignores_case = on,
                b's' => self.flags.dot_takes_newline = on,
                b'x' => self.flags.ignores_blanks = on,
                b'-' if on => on = false,
                b':' => {
                    reader.at += index + 2;
                    return Ok(Piece::Open);
                }
                _ => break,
            }
        }
        fail(
            start..start + 2,
            "expected a group such as `(?<name>..)`, or `(?i:..)` with flags from `i`, `s` and `x`",
        )
    }

    /// Reads what follows the `(?<` at `start`.
    fn group_name(&self, reader: &mut Reader, start: usize) -> Result<Piece, Failure> {
        let len = reader.count(self.patterns, |byte| {
            byte == b'_' || byte.is_ascii_alphanumeric()
        });
        let name = &self.patterns.text[reader.at..reader.at + len];
        reader.at += len;
        if name_len(name) == 0 || !reader.rest(self.patterns).starts_with(b">") {
            return fail(
                start..reader.at,
                "expected a name and `>`, as in `(?<key>..)`",
            );
        }
        reader.at += 1;
        Ok(Piece::OpenNamed(name.into()))
    }

    fn string(&mut self, reader: &mut Reader) -> Result<Piece, Failure> {
        let start = reader.at;
        reader.at += 1;
        let mut sets = Vec::new();
        loop {
            self.patterns.charge(1);
            self.patterns.check_expansion(start..reader.at)?;
            match reader.rest(self.patterns) {
                [b'"', ..] => break,
                _ if crate::lex_syntax::is_hopeless(self.findings) => return Ok(Piece::Text(sets)),
                [] | [b'\n', ..] => {
                    reader.at = start + 1;
                    let error =
                        Finding::error(start..reader.at, "this string has no closing quote");
                    let help = r#"to match a quote, write `\"`, as in `\"[^"]*\"`"#;
                    return Err(error.help(help).into());
                }
                _ => match reader.atom(self.patterns, true) {
                    Ok(atom) => sets.extend(self.sets_of(atom)),
                    Err(error) => self.findings.push(*error),
                },
            }
        }
        reader.at += 1;
        Ok(Piece::Text(sets))
    }

    fn count(&mut self, reader: &mut Reader) -> Result<Piece, Failure> {
        let start = reader.at;
        reader.at += 1;
        reader.at += reader.count(self.patterns, |byte| byte.is_ascii_digit() || byte == b',');
        let inside = &self.patterns.text[start + 1..reader.at];
        if !reader.rest(self.patterns).starts_with(b"}") {
            return fail(start..reader.at, "expected `{n}`, `{n,}` or `{n,m}`");
        }
        reader.at += 1;
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        match (
            least.parse(),
            (!most.is_empty()).then(|| most.parse()).transpose(),
        ) {
            (Ok(0), Ok(None | Some(0))) => fail(
                start..reader.at,
                "flex's counts must allow a positive number; write `*` for `{0,}`",
            ),
            (Ok(least), Ok(most)) if most.is_none_or(|most| least <= most) => {
                Ok(Piece::Count(least, most))
            }
            (Ok(_), Ok(_)) => fail(start..reader.at, "the least count is above the greatest"),
            _ => fail(
                start..reader.at,
                "expected `{n}`, `{n,}` or `{n,m}`, with numbers that fit in 32 bits",
            ),
        }
    }

    /// Reads `{name}`, and adds the pieces of that definition.
    fn definition(&mut self, reader: &mut Reader) -> Result<(), Failure> {
        let name_len = name_len_in_braces(reader.rest(self.patterns)).unwrap_or(0);
        let place = reader.at..reader.at + "{}".len() + name_len;
        reader.at = place.end;
        let (text, definitions) = (self.patterns.text, &self.patterns.declared.definitions);
        let name = &text[place.start + 1..place.end - 1];
        let Some(definition) = definitions.get(name) else {
            return fail(
                place,
                unknown("definition", name, definitions.keys().copied()),
            );
        };
        if let Some(first) = self.expanding.iter().position(|&open| open == name) {
            let circle = self.expanding[first..].join(" → ");
            return fail(
                place,
                format!("the definition `{name}` uses itself: {circle} → {name}"),
            );
        }
        self.patterns.used.insert(name);
        self.expanding.push(name);
        self.check_depth(self.expanding.len(), place.clone())?;
        let end = self.expand(definition.pattern.clone(), place)?;
        self.expanding.pop();
        (self.findings).extend(slips::wrong_quotes(
            self.patterns,
            definition.pattern.start..end,
        ));

        let left_over = text[end..definition.pattern.end].trim_start();
        let is_comment = left_over.starts_with("//")
            || (left_over.starts_with("/*") && left_over.ends_with("*/"));
        if left_over.is_empty() || is_comment {
            return Ok(());
        }
        let message = "a blank ends a pattern, so this is not part of it; write `\" \"` or `[ ]` to match one";
        fail(end..definition.pattern.end, message)
    }

    /// Adds the pieces of the pattern that `room` starts with, and returns where it ends. They get
    /// parentheses, unless the pattern has an anchor, which would be a plain character inside them.
    fn expand(&mut self, room: Place, used_at: Place) -> Result<usize, Failure> {
        let mut reader = Reader {
            at: room.start,
            end: room.end,
        };
        if self.patterns.options.lex_compat || reader.rest(self.patterns).starts_with(b"^") {
            self.read_all(&mut reader)?;
            return Ok(reader.at);
        }
        let opening = self.pieces.len();
        self.pieces.push((Piece::Open, used_at.clone()));
        self.read_all(&mut reader)?;
        if matches!(self.pieces.last(), Some((Piece::Dollar, dollar)) if dollar.end == reader.at) {
            self.pieces.remove(opening);
        } else {
            self.pieces.push((Piece::Close, used_at));
        }
        Ok(reader.at)
    }
}

fn name_len_in_braces(rest: &[u8]) -> Option<usize> {
    let inside = rest.strip_prefix(b"{")?;
    let len = inside
        .iter()
        .position(|&byte| !byte.is_ascii_graphic() || matches!(byte, b'{' | b'}'))?;
    (inside[len] == b'}' && len > 0 && name_len(std::str::from_utf8(&inside[..len]).ok()?) == len)
        .then_some(len)
}
