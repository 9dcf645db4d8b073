//! `lexgen explain`.

use lexgen_cli::inspect::{Gaps, RuleReport, Wins, explain};
use lexgen_compiler::groups::NamedGroup;
use lexgen_compiler::spec::{ModeId, Rule, RuleId, Spec, Trigger};
use lexgen_compiler::text::{printable, quoted};
use lexgen_lexfile::driver::LoadOptions;

use crate::arguments::Explain;
use crate::console::{self, Outcome};
use crate::rules_file::Derived;
use crate::sources::Lexer;

const MOST_TAKERS: usize = 12;

pub(crate) fn run(arguments: &Explain) -> Outcome {
    let lexer = Lexer::load(
        &arguments.file,
        &arguments.reading.overrides(),
        LoadOptions::default(),
    )?;
    let spec = &lexer.file.spec;
    let asked = arguments.name.as_ref().map_or_else(
        || Ok(spec.rule_ids().collect()),
        |name| lexer.rules_named(name),
    )?;
    let explanation = explain(spec, &asked).map_err(|error| lexer.origin.refuse(&[*error]))?;
    let line_of = lexer.file.line_names();
    let cite = |id: RuleId| {
        format!(
            "{} ({})",
            spec.rule(id).name(),
            line_of(&spec.rule(id).place)
        )
    };
    let most_takers = if arguments.name.is_some() {
        usize::MAX
    } else {
        MOST_TAKERS
    };
    let mut paragraphs = Vec::new();
    for RuleReport { rule: id, wins } in &explanation.rules {
        if !matches!(spec.rule(*id).trigger, Trigger::Entry) {
            paragraphs.push(describe_rule(&lexer, *id, wins, most_takers, &cite));
        }
    }
    if arguments.name.is_none() {
        let modes = spec.modes.iter().zip(spec.rules_for_unmatched());
        for ((mode, taker), gaps) in modes.zip(&explanation.gaps) {
            paragraphs.push(describe_gaps(&mode.name, gaps, taker.map(cite)));
        }
    }
    let paragraphs: Vec<String> = paragraphs
        .iter()
        .map(|lines| lines.iter().map(|line| printable(line) + "\n").collect())
        .collect();
    console::print(&paragraphs.join("\n"))
}

/// `cite` gives a rule's name with its line.
fn describe_rule(
    lexer: &Lexer,
    id: RuleId,
    wins: &[(Vec<ModeId>, Wins)],
    most_takers: usize,
    cite: &impl Fn(RuleId) -> String,
) -> Vec<String> {
    let spec = &lexer.file.spec;
    let rule = spec.rule(id);
    let mut heading = cite(id);
    // A rule with no token is already cited by its pattern.
    if rule.effect.token.is_some() {
        heading += &format!(": {}", rule.text);
    }
    for qualifier in lexer
        .derived
        .iter()
        .flat_map(|derived| derived.qualifiers(id))
    {
        heading += &format!(", {qualifier}");
    }
    let remark = match &rule.trigger {
        Trigger::End { .. } => Some("fires at the end of input"),
        Trigger::Unmatched => Some("takes the longest stretch at which no other rule matches"),
        Trigger::Pattern(pattern) if pattern.trailing.is_some() => {
            Some("the texts below include its trailing context")
        }
        Trigger::Pattern(pattern)
            if pattern.followed_by.is_some() || pattern.not_followed_by.is_some() =>
        {
            Some("wins the texts below only where its look-ahead holds")
        }
        Trigger::Pattern(_) | Trigger::Entry => None,
    };
    let mut lines = vec![heading];
    lines.extend(remark.map(|remark| format!("  {remark}")));
    if lexer.has_callback(id) {
        let deed = rule.hidden_in_code().unwrap_or(Derived::POWER_OF_CALLBACKS);
        lines.push(format!("  its callback may {deed}"));
    }
    lines.extend(describe_groups(rule));
    for (modes, wins) in wins {
        if spec.modes.len() > 1 {
            lines.push(format!("  in {}", mode_list(spec, modes)));
        }
        lines.extend(describe_wins(wins, most_takers, cite));
    }
    lines
}

fn mode_list(spec: &Spec, modes: &[ModeId]) -> String {
    if modes.len() == spec.modes.len() {
        return "every mode".into();
    }
    modes
        .iter()
        .map(|mode| spec.modes[mode.0].name.as_str())
        .collect::<Vec<_>>()
        .join(", ")
}

fn describe_wins(
    Wins {
        shortest,
        regex,
        takers,
    }: &Wins,
    most_takers: usize,
    cite: &impl Fn(RuleId) -> String,
) -> Vec<String> {
    let wins = match (regex, shortest) {
        (Some(regex), _) => regex,
        (None, None) => "nothing",
        (None, Some(_)) if takers.is_empty() => "all that its pattern matches",
        (None, Some(_)) => "all that its pattern matches, but for what it loses",
    };
    let mut lines: Vec<String> = shortest
        .iter()
        .map(|text| format!("    shortest  {}", quoted(text)))
        .collect();
    lines.push(format!("    wins      {wins}"));
    lines.extend(
        takers
            .iter()
            .take(most_takers)
            .map(|(taker, text)| format!("    loses     {} to {}", quoted(text), cite(*taker))),
    );
    if takers.len() > most_takers {
        let more = takers.len() - most_takers;
        lines.push(format!(
            "              and to {more} more; name this rule to list them"
        ));
    }
    lines
}

fn describe_groups(rule: &Rule) -> Option<String> {
    let describe =
        |group: NamedGroup| group.name + if group.is_optional { " (optional)" } else { "" };
    let groups: Vec<String> = rule.groups().into_iter().map(describe).collect();
    (!groups.is_empty()).then(|| format!("    groups    {}", groups.join(", ")))
}

/// `taker` is the mode's rule for unmatched text.
fn describe_gaps(
    mode: &str,
    Gaps { never, unfinished }: &Gaps,
    taker: Option<String>,
) -> Vec<String> {
    let mut lines = vec![format!("mode {mode}")];
    lines.extend(never.iter().map(|(class, example)| {
        format!("    nothing matches {class}, such as {}", quoted(example))
    }));
    lines.extend(unfinished.iter().map(|(class, example)| {
        format!(
            "    nothing matches {class} unless a longer token goes on from it, such as {} alone",
            quoted(example)
        )
    }));
    if lines.len() == 1 {
        lines.push("    some rule matches any input".into());
    } else if let Some(taker) = taker {
        lines.push(format!("    {taker} takes that text"));
    }
    lines
}
