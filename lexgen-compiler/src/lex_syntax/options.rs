//! `%option`.

use super::Overrides;
use super::lines::Lines;
use crate::finding::{Finding, Place, Warning};
use crate::limits::Limit;
use crate::spec::Spec;
use crate::text::unknown;

/// Where a generated file gets its scanner from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Runtime {
    /// The file holds a copy, and needs no crate.
    #[default]
    Embedded,
    /// The file uses the package `lexgen-rs`, of the generator's version.
    Crate,
    /// The file holds the scanner of the textbook, which is short and has only the basic features.
    Minimal,
}

impl Runtime {
    /// Reads its name in `%option runtime=..` and `--runtime`.
    #[doc(hidden)]
    pub fn from_name(name: &str) -> Result<Self, String> {
        match name {
            "embedded" => Ok(Self::Embedded),
            "crate" => Ok(Self::Crate),
            "minimal" => Ok(Self::Minimal),
            _ => Err(unknown("run time", name, ["embedded", "crate", "minimal"])),
        }
    }
}

/// The options that a later stage acts on.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub ignores_case: bool,
    pub(crate) ascii_only: bool,
    /// Whether `\d`, `\s` and the like are plain letters.
    pub flex_escapes: bool,
    /// Whether `$` also matches before `\r\n`, and `.` does not match `\r`.
    pub(super) crlf: bool,
    pub(super) lex_compat: bool,
    pub(super) posix_compat: bool,
    /// Whether unmatched input is echoed, if the file says.
    pub default_rule: Option<bool>,
    /// `%option yylineno`, which matters only to what a flex file's C means.
    pub counts_lines: bool,
    pub rejects: bool,
    pub main: bool,
    pub is_interactive: bool,
    /// Where `incremental` stands, if it is on.
    pub incremental: Option<Place>,
    pub safe: bool,
    pub no_std: bool,
    pub no_alloc: bool,
    pub no_reader: bool,
    pub kinds: bool,
    pub runtime: Runtime,
    pub token_type: Option<Place>,
    pub token_derive: Option<Place>,
    pub error_type: Option<Place>,
    pub extra_type: Option<Place>,
    /// Each option or directive that means nothing outside C, with its value.
    pub only_for_c: Vec<Place>,
    /// Each option that is written, without any `no`, and where.
    places: Vec<(String, Place)>,
}

const SWITCHES: &str = "caseless case-insensitive caseful case-sensitive 7bit 8bit default \
    lex-compat posix-compat reject main warn safe std alloc reader incremental crlf flex-escapes \
    interactive always-interactive kinds";
/// Switches about C, or for what is always there and costs nothing unless used.
const IDLE_SWITCHES: &str = "yylineno stack yywrap yymore debug array pointer batch \
    never-interactive read stdinit align ecs meta-ecs full fast tables-verify reentrant \
    bison-bridge bison-locations c++ stdout line unistd verbose backup perf-report input unput \
    yyinput yyunput yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes \
    yy_scan_string yyalloc yyrealloc yyfree yyget_debug yyset_debug yyget_extra yyset_extra \
    yyget_lineno yyset_lineno yyget_in yyset_in yyget_out yyset_out yyget_lval yyset_lval \
    yyget_lloc yyset_lloc yyget_leng yyget_text yyget_column yyset_column ansi-definitions \
    ansi-prototypes";
const VALUED: &str =
    "token-type token-derive error-type extra-type allow bom runtime columns tab line-ends";
const IDLE_VALUED: &str = "tables-file yyclass prefix outfile header header-file";

impl Options {
    /// Reads the rest of a `%option` line.
    pub(super) fn read(
        &mut self,
        lines: &mut Lines<'_>,
        spec: &mut Spec,
        findings: &mut Vec<Finding>,
    ) {
        lines.skip_comments(findings);
        while !lines.at_line_end() && !super::is_hopeless(findings) {
            let (name, spelling) = read_name(lines);
            let value = lines.eat("=").then(|| read_value(lines));
            let bare = spelling.trim_start_matches("no");
            self.places.push((bare.into(), name.clone()));
            let mut idle = words(IDLE_SWITCHES).chain(words(IDLE_VALUED));
            if idle.any(|known| known == bare) || spelling == "extra-type" {
                let len = lines.text[name.start..lines.at].trim_end().len();
                self.only_for_c.push(name.start..name.start + len);
            }
            let result = match value {
                Some(None) => Err("this value has no closing quote".into()),
                Some(Some(value)) => {
                    self.set_value(&spelling, &lines.text[value.clone()], value, spec)
                }
                None => self.set_switch(&spelling, &name, spec),
            };
            findings.extend(result.err().map(|message| Finding::error(name, message)));
            lines.skip_comments(findings);
        }
    }

    pub(super) fn apply(&mut self, overrides: &Overrides, spec: &mut Spec) {
        spec.reads_bytes |= overrides.reads_bytes;
        self.ascii_only &= !overrides.reads_bytes;
        spec.allowed.extend(&overrides.allowed);
        self.runtime = overrides.runtime.unwrap_or(self.runtime);
        self.flex_escapes |= overrides.flex_escapes;
        self.default_rule = self
            .default_rule
            .or(overrides.echoes_unmatched.then_some(true));
        self.safe |= overrides.safe;
        self.no_alloc |= overrides.no_alloc;
        self.no_std |= overrides.no_std || self.no_alloc;
    }

    /// Where the file last has this option, with or without a `no` before it.
    pub fn place_of(&self, option: &str) -> Option<Place> {
        let written = self.places.iter().rfind(|(name, _)| name == option);
        written.map(|(_, place)| place.clone())
    }

    /// The types that it names for the token, the error and the extras.
    pub fn types(&self) -> impl Iterator<Item = &Place> {
        let types = [&self.token_type, &self.error_type, &self.extra_type];
        types.into_iter().flatten()
    }

    pub fn echoes_unmatched(&self) -> bool {
        self.default_rule.unwrap_or(self.main)
    }

    fn set_switch(&mut self, spelling: &str, place: &Place, spec: &mut Spec) -> Result<(), String> {
        let name = spelling.trim_start_matches("no");
        // As in flex, each `no` turns the switch over.
        let negations = (spelling.len() - name.len()) / "no".len();
        let on = negations.is_multiple_of(2);
        match name {
            "caseless" | "case-insensitive" => self.ignores_case = on,
            "caseful" | "case-sensitive" => self.ignores_case = !on,
            "8bit" | "7bit" => {
                spec.reads_bytes = on == (name == "8bit");
                self.ascii_only = !spec.reads_bytes;
            }
            "default" => {
                self.default_rule = Some(on);
                spec.must_match_all = (!on).then(|| place.clone());
            }
            "lex-compat" => self.lex_compat = on,
            "posix-compat" => self.posix_compat = on,
            "flex-escapes" => self.flex_escapes = on,
            "yylineno" => self.counts_lines = on,
            "crlf" => self.crlf = on,
            "incremental" => self.incremental = on.then(|| place.clone()),
            // flex passes over a `no` that ends its line.
            "" => {}
            "kinds" => self.kinds = on,
            "reject" => self.rejects = on,
            "main" => self.main = on,
            "interactive" | "always-interactive" => self.is_interactive = on,
            "warn" => spec.allowed.extend(Warning::all().filter(|_| !on)),
            "safe" => self.safe = on,
            "std" => self.no_std = !on,
            "alloc" => self.no_alloc = !on,
            "reader" => self.no_reader = !on,
            _ if words(IDLE_SWITCHES).any(|known| known == name) => {}
            _ if name.starts_with("limit-")
                || words(VALUED)
                    .chain(words(IDLE_VALUED))
                    .any(|known| known == name) =>
            {
                return Err(format!("this option needs a value: `{name}=\"..\"`"));
            }
            _ => {
                let prefix = &spelling[..spelling.len() - name.len()];
                let known: Vec<_> = words(SWITCHES)
                    .chain(words(IDLE_SWITCHES))
                    .map(|known| format!("{prefix}{known}"))
                    .collect();
                return Err(unknown(
                    "option",
                    spelling,
                    known.iter().map(String::as_str).chain(words(VALUED)),
                ));
            }
        }
        Ok(())
    }

    fn set_value(
        &mut self,
        name: &str,
        value: &str,
        place: Place,
        spec: &mut Spec,
    ) -> Result<(), String> {
        match name {
            "token-type" => self.token_type = Some(place),
            "token-derive" => self.token_derive = Some(place),
            "error-type" => self.error_type = Some(place),
            "extra-type" => self.extra_type = Some(place),
            "runtime" => self.runtime = Runtime::from_name(value)?,
            "columns" | "tab" | "line-ends" => {
                crate::spec::set_counting(&mut spec.counting, name, value)?
            }
            "bom" => spec.keeps_mark = keeps_bom(value)?,
            "allow" => {
                for warning in value.split([',', ' ']).filter(|word| !word.is_empty()) {
                    spec.allowed.push(Warning::from_name(warning)?);
                }
            }
            _ if words(IDLE_VALUED).any(|known| known == name) => {}
            _ if words(SWITCHES)
                .chain(words(IDLE_SWITCHES))
                .any(|known| known == name) =>
            {
                return Err(format!(
                    "this option takes no value; write `{name}` or `no{name}`"
                ));
            }
            _ => set_limit(name, value, spec)?,
        }
        Ok(())
    }
}

fn keeps_bom(value: &str) -> Result<bool, String> {
    match value {
        "keep" => Ok(true),
        "skip" => Ok(false),
        _ => Err(unknown(
            "way to treat a byte-order mark",
            value,
            ["keep", "skip"],
        )),
    }
}

/// Takes `option` for `limit-NAME`, since it is no other that has a value.
fn set_limit(option: &str, value: &str, spec: &mut Spec) -> Result<(), String> {
    let Some(name) = option.strip_prefix("limit-") else {
        return Err(unknown(
            "option",
            option,
            words(VALUED).chain(words(IDLE_VALUED)),
        ));
    };
    let Ok(size) = value.replace('_', "").parse() else {
        return Err("a limit must be a whole number".into());
    };
    let limit = Limit::from_name(name)?;
    if limit == Limit::FileBytes {
        return Err(
            "a file cannot set the limit on its own size; use `--limit file-bytes=..`".into(),
        );
    }
    spec.limits.set_if_unset(limit, size);
    Ok(())
}

fn words(list: &str) -> impl Iterator<Item = &str> {
    list.split_whitespace()
}

/// The place of an option's name, and its usual spelling. As in flex, a `no` may stand apart.
fn read_name(lines: &mut Lines<'_>) -> (Place, String) {
    let (start, mut spelling) = (lines.at, String::new());
    loop {
        let word =
            lines.take_while(|character| !character.is_ascii_whitespace() && character != '=');
        lines.skip_blanks();
        let lower_case = lines.text[word.clone()].to_lowercase();
        // The derive writes `line_ends`.
        let with_dashes = lower_case.replace('_', "-");
        spelling += words(VALUED)
            .find(|&known| known == with_dashes)
            .unwrap_or(&lower_case);
        if lower_case != "no" || lines.at_line_end() {
            return (start..word.end, spelling);
        }
    }
}

/// A word, or what is between quotes.
fn read_value(lines: &mut Lines<'_>) -> Option<Place> {
    lines.skip_blanks();
    if !lines.eat("\"") {
        return Some(lines.take_while(|character| !character.is_ascii_whitespace()));
    }
    let value = lines.take_while(|character| !matches!(character, '"' | '\n'));
    lines.eat("\"").then_some(value)
}
