//! `lexgen check`.

use std::time::{Duration, Instant};

use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::pipeline::{Compiled, Stats};
use lexgen_lexfile::driver::{LoadOptions, Loaded, render};
use lexgen_lexfile::read::LexFile;
use serde_json::{Value, json};

use super::notes;
use crate::arguments::{Check, FindingFormat};
use crate::console::{self, Outcome, Stop, count};
use crate::rules_file::RulesFile;
use crate::sources::{for_file, name_of, read};
use crate::table::aligned;

pub(crate) fn run(arguments: &Check) -> Outcome {
    let source = RulesFile::named(&arguments.file);
    let overrides = Overrides {
        allowed: arguments.warnings.allow.clone(),
        ..for_file(&source.path, &arguments.reading.overrides())
    };
    let (bytes, name) = (read(&source.path, &overrides)?, name_of(&source.path));
    let started = Instant::now();
    let Loaded {
        file,
        findings,
        compiled,
    } = source.load(&bytes, &overrides, LoadOptions::CHECK).0;
    let time = started.elapsed();
    let measured = compiled.as_ref().filter(|_| arguments.stats);
    let printed = if arguments.format == FindingFormat::Json {
        let findings: Vec<Value> = findings
            .iter()
            .map(|finding| finding_json(&file, finding))
            .collect();
        let stats = measured.map(|compiled| stats_json(&file, compiled, time));
        console::json(
            &json!({ "file": name, "findings": findings, "stats": stats }),
            true,
        ) + "\n"
    } else {
        console::message(&render(&findings, file.document(&name)));
        if compiled.is_some() {
            notes::on_code_taken_for_c(&arguments.file, &file);
            notes::on_unfinished_port(&file);
        }
        measured
            .map(|compiled| stats_table(&file, compiled, time))
            .unwrap_or_default()
    };
    let printed = console::print(&printed);
    if compiled.is_none() || (arguments.warnings.deny_warnings && !findings.is_empty()) {
        Err(Stop::Faulty)
    } else {
        printed
    }
}

fn finding_json(file: &LexFile, finding: &Finding) -> Value {
    let located = |place: &Place, mut fields: Value| {
        let location = file.document("").locate(place.start);
        if file.included_at(place).is_some() {
            fields["file"] = json!(location.file);
        }
        fields["line"] = json!(location.line);
        fields["column"] = json!(location.column);
        fields
    };
    let related: Vec<Value> = finding
        .related
        .iter()
        .map(|(place, part)| located(place, json!({ "message": part })))
        .collect();
    let fields = json!({
        "severity": if finding.is_error() { "error" } else { "warning" },
        "name": finding.warning.map(|warning| warning.name()),
        "message": finding.message,
        "help": finding.help,
        "related": related,
    });
    located(&finding.place, fields)
}

/// Why lexing may take more than linear time.
fn exceptions(file: &LexFile, stats: &Stats) -> Vec<String> {
    let line_of = file.line_names();
    let mut reasons: Vec<_> = stats
        .not_linear
        .iter()
        .map(|(rule, why)| {
            format!(
                "the rule on {}: {why}",
                line_of(&file.spec.rule(*rule).place)
            )
        })
        .collect();
    reasons.extend(
        (file.lacks_allocator() && stats.remembered_states > 0)
            .then(|| "`noalloc` leaves nowhere to remember failed scans".into()),
    );
    reasons
}

fn stats_json(file: &LexFile, compiled: &Compiled, time: Duration) -> Value {
    let Compiled { layout, stats, .. } = compiled;
    let exceptions = exceptions(file, stats);
    json!({
        "rules": file.spec.rules.len(),
        "modes": file.spec.modes.len(),
        "nfa_states": stats.nfa_states,
        "dfa_states": stats.dfa_states,
        "minimal_states": compiled.minimal(&file.spec).state_count(),
        "classes": layout.classes(),
        "table_bytes": layout.bytes(),
        "milliseconds": time.as_secs_f64() * 1e3,
        "remembered_states": stats.remembered_states,
        "linear": exceptions.is_empty(),
        "not_linear_because": exceptions,
    })
}

fn stats_table(file: &LexFile, compiled: &Compiled, time: Duration) -> String {
    let Compiled { layout, stats, .. } = compiled;
    let exceptions = exceptions(file, stats);
    let linear = match (exceptions.is_empty(), stats.remembered_states) {
        (false, _) => "not promised".into(),
        (true, 0) => "yes".into(),
        (true, states) => format!(
            "yes, by remembering failed scans in {}",
            count(states, "state")
        ),
    };
    let rows = [
        ("rules", file.spec.rules.len().to_string()),
        ("modes", file.spec.modes.len().to_string()),
        ("ε-NFA states", stats.nfa_states.to_string()),
        ("DFA states", stats.dfa_states.to_string()),
        (
            "minimal DFA states",
            compiled.minimal(&file.spec).state_count().to_string(),
        ),
        (
            if file.spec.reads_bytes {
                "byte classes"
            } else {
                "character classes"
            },
            layout.classes().to_string(),
        ),
        ("table bytes", layout.bytes().to_string()),
        ("time", format!("{:.1} ms", time.as_secs_f64() * 1e3)),
        ("linear time", linear),
    ];
    let rows = rows
        .into_iter()
        .chain(exceptions.into_iter().map(|reason| ("", reason)));
    aligned(
        &rows
            .map(|(name, value)| vec![name.into(), value])
            .collect::<Vec<_>>(),
    )
}
