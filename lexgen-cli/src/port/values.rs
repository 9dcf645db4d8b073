//! The common ways in which C makes a token's value from `yytext`.

use super::languages::Texts;
use lexgen_lexfile::read::c::{
    SharedCode, any_call, assignment, call, character, is_first_character, is_name, is_yylval,
    unwrapped,
};
use lexgen_lexfile::read::outline::FIRST_CHARACTER;

const DECIMAL: &str = "[-+]?[0-9]+";
const FLOAT: &str = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?";

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Value {
    pub(super) kind: ValueKind,
    /// In Rust.
    pub(super) expression: String,
    pub(super) source: Source,
}

/// Where a value comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Literal,
    /// A copy of the text, or what Rust's own functions make of it.
    Text,
    /// What the port's `strtol` or `strtoul` makes of the text.
    CInteger,
    /// In C it points into flex's buffer, so that later changes to `yytext` show in it.
    Pointer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ValueKind {
    Text,
    Character,
    Signed,
    Unsigned,
    Float,
    Boolean,
}

impl ValueKind {
    pub(super) fn rust_type(self, reads_bytes: bool) -> &'static str {
        match (self, reads_bytes) {
            (Self::Text, false) => "&'src str",
            (Self::Text, true) => "&'src [u8]",
            (Self::Character, false) => "char",
            (Self::Character, true) => "u8",
            (Self::Signed, _) => "i64",
            (Self::Unsigned, _) => "u64",
            (Self::Float, _) => "f64",
            (Self::Boolean, _) => "bool",
        }
    }
}

/// `yytext` without some bytes at each end.
#[derive(Clone, Copy)]
struct Part {
    first: usize,
    last: usize,
}

/// Reads expressions at one point of an action.
pub(super) struct Values<'a> {
    pub(super) shared: &'a SharedCode<'a>,
    pub(super) texts: &'a Texts<'a>,
    pub(super) reads_bytes: bool,
    /// How many bytes before its end the action has put a NUL into `yytext`.
    pub(super) cut: usize,
    /// Whether `yyless` has shortened the text, so that the pattern no longer describes it.
    pub(super) is_shortened: bool,
}

impl Values<'_> {
    /// What `statement` puts in `yylval`, if that is all that it does.
    pub(super) fn assigned(&self, statement: &[&str]) -> Option<Value> {
        if let Some(("sscanf", arguments)) = call(statement) {
            let [text, [format], ["&", target @ ..]] = arguments[..] else {
                return None;
            };
            return self
                .scanned(self.string(text)?, format)
                .filter(|_| is_yylval(target));
        }
        // That is how a parser in C++ takes a value under `api.value.type variant`.
        if let Some((["yylval", "." | "->", "emplace" | "build", ..], arguments)) =
            any_call(statement)
        {
            let [value] = arguments[..] else { return None };
            return self.value(value);
        }
        let (target, value) = assignment(statement)?;
        self.value(value).filter(|_| is_yylval(target))
    }

    pub(super) fn value(&self, value: &[&str]) -> Option<Value> {
        let value = without_cast(value);
        let value = value.strip_prefix(&["new"]).unwrap_or(value);
        if let Some(part) = self.string(value) {
            let text = new(ValueKind::Text, self.slice(part)?);
            return Some(text.with_source(Source::Pointer));
        }
        if is_first_character(value) {
            return Some(new(ValueKind::Character, self.first_character()?));
        }
        if let [literal] = value {
            return Some(self.literal(literal)?.with_source(Source::Literal));
        }
        let (function, arguments) = call(value)?;
        self.converted(function, &arguments)
            .filter(|_| !self.shared.defines_function(function))
    }

    fn literal(&self, literal: &str) -> Option<Value> {
        if matches!(literal, "true" | "false") {
            return Some(new(ValueKind::Boolean, literal));
        }
        if let Some(byte) = character(literal).filter(u8::is_ascii) {
            return Some(new(ValueKind::Character, self.character_literal(byte)));
        }
        let number = self
            .shared
            .number(&[literal])
            .filter(|_| !is_name(literal))?;
        Some(new(
            ValueKind::Signed,
            i64::try_from(number).ok()?.to_string(),
        ))
    }

    pub(super) fn first_character(&self) -> Option<&'static str> {
        let is_there = self.cut == 0 && !self.is_shortened && self.texts.matches_end_in(".+");
        is_there.then_some(FIRST_CHARACTER[usize::from(self.reads_bytes)])
    }

    pub(super) fn character_literal(&self, byte: u8) -> String {
        if self.reads_bytes {
            format!("b'{}'", byte.escape_ascii())
        } else {
            format!("{:?}", char::from(byte))
        }
    }

    /// The `n` of `yyleng - n`.
    pub(super) fn short_of_length(&self, value: &[&str]) -> Option<usize> {
        let rest = match unwrapped(value) {
            ["yyleng", rest @ ..] | ["YYLeng", "(", ")", rest @ ..] => rest,
            ["strlen", "(", "yytext", ")", rest @ ..] if self.cut == 0 => rest,
            _ => return None,
        };
        match rest {
            [] => Some(0),
            ["-", number @ ..] => self.shared.number(number),
            _ => None,
        }
    }

    fn converted(&self, function: &str, arguments: &[&[&str]]) -> Option<Value> {
        let part = self.string(arguments.first()?)?;
        let text = |part| Some(new(ValueKind::Text, self.slice(part)?));
        let ignores_end = |end: &[&str]| matches!(without_cast(end), ["NULL" | "0" | "nullptr"]);
        match (function, &arguments[1..]) {
            ("strdup" | "_strdup" | "xstrdup" | "g_strdup" | "pstrdup" | "string", []) => {
                text(part)
            }
            ("strndup" | "xstrndup" | "g_strndup" | "pnstrdup" | "string", [len]) => {
                let last = self.short_of_length(len)?.checked_sub(part.first)?;
                text(Part { last, ..part }).filter(|_| last >= self.cut)
            }
            ("atoi" | "atol" | "atoll", []) => {
                let parsed = self.parsed(ValueKind::Signed, part, DECIMAL);
                parsed.or_else(|| self.leading_integer(ValueKind::Signed, part, &["10"]))
            }
            ("strtol" | "strtoll", [end, radix]) if ignores_end(end) => {
                self.leading_integer(ValueKind::Signed, part, radix)
            }
            ("strtoul" | "strtoull", [end, radix]) if ignores_end(end) => {
                self.leading_integer(ValueKind::Unsigned, part, radix)
            }
            // These throw where C's functions give 0, so the text must be a number.
            ("stoi" | "stol" | "stoll", []) => self.parsed(ValueKind::Signed, part, DECIMAL),
            ("stoul" | "stoull", []) => self.parsed(ValueKind::Unsigned, part, "[0-9]+"),
            ("atof" | "stod", []) => self.float(part),
            ("strtod", [end]) if ignores_end(end) => self.float(part),
            _ => None,
        }
    }

    fn scanned(&self, part: Part, format: &str) -> Option<Value> {
        match format.trim_matches('"') {
            "%d" | "%ld" | "%lld" => self.parsed(ValueKind::Signed, part, DECIMAL),
            "%u" | "%lu" | "%llu" => self.parsed(ValueKind::Unsigned, part, "[0-9]+"),
            "%lf" | "%lg" => self.parsed(ValueKind::Float, part, FLOAT),
            _ => None,
        }
    }

    /// Rust's `parse` reads all of a text, and C only its start. They agree on what `form` matches.
    fn parsed(&self, kind: ValueKind, part: Part, form: &str) -> Option<Value> {
        let text = self.text_in_form(part, form)?;
        Some(new(kind, format!("{text}.parse()?")))
    }

    fn float(&self, part: Part) -> Option<Value> {
        self.parsed(ValueKind::Float, part, FLOAT).or_else(|| {
            let text = self.text_in_form(part, &format!("{FLOAT}[fFlL]?"))?;
            let number = format!("{text}.trim_end_matches(['f', 'F', 'l', 'L']).parse()?");
            Some(new(ValueKind::Float, number))
        })
    }

    /// A `&str` for `part`, if that always matches `form`.
    fn text_in_form(&self, part: Part, form: &str) -> Option<String> {
        let pattern = format!(".{{{}}}{form}.{{{}}}", part.first, part.last);
        let text = if self.reads_bytes {
            "lex.utf8()?"
        } else {
            "lex.slice()"
        };
        let is_ascii = self.texts.all_match(r"[\x00-\x7f]*");
        let is_in_form = !self.is_shortened && is_ascii && self.texts.all_match(&pattern);
        is_in_form.then(|| format!("{text}{}", range(part)))
    }

    fn leading_integer(&self, kind: ValueKind, part: Part, radix: &[&str]) -> Option<Value> {
        let radix = self
            .shared
            .number(radix)
            .filter(|radix| matches!(radix, 0 | 2..=36))?;
        let function = if kind == ValueKind::Signed {
            "strtol"
        } else {
            "strtoul"
        };
        let call = format!("{function}({}, {radix})", self.slice(part)?);
        Some(new(kind, call).with_source(Source::CInteger))
    }

    /// The part of `yytext` that a pointer into it stands for.
    fn string(&self, value: &[&str]) -> Option<Part> {
        let first = match without_cast(value) {
            ["yytext"] | ["YYText", "(", ")"] => 0,
            ["yytext", "+", offset @ ..] | ["&", "yytext", "[", offset @ .., "]"] => {
                self.shared.number(offset)?
            }
            _ => return None,
        };
        Some(Part {
            first,
            last: self.cut,
        })
    }

    fn slice(&self, part: Part) -> Option<String> {
        if (part.first, part.last) == (0, 0) {
            return self.texts.exist().then(|| "lex.slice()".into());
        }
        let cannot_panic = !self.is_shortened && self.texts.can_lose(part.first, part.last);
        cannot_panic.then(|| format!("&lex.slice(){}", range(part)))
    }
}

fn new(kind: ValueKind, expression: impl Into<String>) -> Value {
    Value {
        kind,
        expression: expression.into(),
        source: Source::Text,
    }
}

impl Value {
    fn with_source(self, source: Source) -> Self {
        Self { source, ..self }
    }
}

fn range(Part { first, last }: Part) -> String {
    match (first, last) {
        (0, 0) => String::new(),
        (_, 0) => format!("[{first}..]"),
        (0, _) => format!("[..lex.slice().len() - {last}]"),
        _ => format!("[{first}..lex.slice().len() - {last}]"),
    }
}

/// Drops a cast to a pointer to `char`, which changes nothing.
fn without_cast<'a, 'w>(value: &'a [&'w str]) -> &'a [&'w str] {
    match unwrapped(value) {
        ["(", "char", "*", ")", rest @ ..]
        | ["(", "char", "*", "*", ")", rest @ ..]
        | ["(", "const", "char", "*", ")", rest @ ..] => unwrapped(rest),
        other => other,
    }
}
