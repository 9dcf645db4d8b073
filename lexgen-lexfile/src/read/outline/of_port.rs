//! Reduces a flex file and its port to what can be compared: patterns, and outlines of actions.

use std::collections::BTreeMap;

use super::{Outline, TextMove, name_of, of_c};
use crate::read::c::{Returned, SharedCode, TokenNames};
use crate::read::{Body, LexFile};
use lexgen_compiler::finding::Place;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{Effect, ModeId, Rule, Spec, Trigger};

/// Both lexers with an outline in place of each action, and what that leaves unsaid.
pub struct PortOutlines {
    /// The flex file's rules.
    pub original: Spec,
    /// The port's rules.
    pub port: Spec,
    /// How many rules of the port are still `todo!`. They count as doing what the original does.
    pub unfinished: usize,
    /// The flex rules of which the same holds because one side calls code that cannot be followed.
    pub opaque: Vec<Place>,
    /// The flex rules whose outline leaves out a condition, or how much text they move.
    pub partly_known: Vec<Place>,
    /// The rules of the port that return an error. They count as returning nothing there.
    pub failing: Vec<Place>,
    /// Whether either has code that runs before each action, or before the first rule.
    pub has_shared_code: bool,
}

impl PortOutlines {
    /// Outlines a flex file and its port.
    pub fn new(original: &LexFile, port: &LexFile) -> Self {
        let mut shared = SharedCode::read(original);
        // The port tells which names are tokens, as `--tokens` may have told it.
        let returns = port
            .actions
            .iter()
            .flat_map(|action| &action.outline.returns);
        shared.token_names = TokenNames::Sure(returns.map(name_of).collect());
        let outline = |action| of_c::outline(&shared, action);
        let meant: Vec<Outline> = original.actions.iter().map(outline).collect();
        let mut outlines = Self {
            original: outlined(original, &meant),
            port: outlined(port, port.actions.iter().map(|action| &action.outline)),
            unfinished: 0,
            opaque: Vec::new(),
            partly_known: Vec::new(),
            failing: Vec::new(),
            has_shared_code: has_shared_code(original)
                || has_shared_code(port)
                || ["YY_USER_ACTION", "YY_USER_INIT"]
                    .iter()
                    .any(|hook| shared.is_macro(hook)),
        };
        outlines.pair_rules(original, &meant, port);
        outlines.drop_added_rules(original, &shared, port);
        outlines
    }

    /// Gives each rule of the port that cannot be judged the effect of its original.
    fn pair_rules(&mut self, original: &LexFile, outlines: &[Outline], port: &LexFile) {
        let line_of = original.line_numbers();
        let (mut by_line, mut by_pattern) = (BTreeMap::new(), BTreeMap::new());
        for (action, outline) in original.actions.iter().zip(outlines) {
            if matches!(action.body, Body::Echo) {
                continue;
            }
            by_line.insert(line_of(&action.code), outline);
            for &id in &action.rules {
                let key = key_of(&original.spec, original.spec.rule(id));
                by_pattern.entry(key).or_insert((id, outline));
            }
        }
        for action in &port.actions {
            let unfinished = action
                .outline
                .unfinished_line
                .and_then(|line| by_line.get(&line));
            for &id in &action.rules {
                let ported = &mut self.port.rules[id.0];
                if action.outline.returns_error {
                    self.failing.push(ported.place.clone());
                }
                if let Some(meant) = unfinished {
                    ported.effect = meant.as_effect(None, &ported.trigger, &original.spec);
                    self.unfinished += 1;
                } else if let Some(&(twin, meant)) = by_pattern.get(&key_of(&port.spec, ported)) {
                    let twin = self.original.rule(twin);
                    if meant.is_opaque()
                        || action.outline.is_opaque()
                        || action.outline.computes_character_of(meant)
                    {
                        ported.effect = twin.effect.clone();
                        self.opaque.push(twin.place.clone());
                    } else if meant.leaves_something_out() || action.outline.does_more_in_rust {
                        self.partly_known.push(twin.place.clone());
                    }
                }
            }
        }
    }

    /// Drops the rules for things that flex does outside its rules.
    fn drop_added_rules(&mut self, original: &LexFile, shared: &SharedCode<'_>, port: &LexFile) {
        // If the port has its own rule for unmatched text, the original is read without the rule
        // that echoes such text. So the port must lose that rule too, in its other modes.
        if !port.echoes_unmatched() {
            let echoes = port
                .actions
                .iter()
                .filter(|action| matches!(action.body, Body::Echo));
            for id in echoes.flat_map(|action| &action.rules) {
                self.port.rules[id.0].modes.clear();
            }
        }
        let is_in_flex = |rule: &Rule| !matches!(rule.trigger, Trigger::Entry | Trigger::Unmatched);
        self.original.rules.retain(is_in_flex);
        self.port.rules.retain(is_in_flex);
        if shared.is_macro("yyterminate") {
            let without_rule = original.spec.modes_without_end_rule();
            let names: Vec<_> = without_rule
                .iter()
                .map(|mode| &original.spec.modes[mode.0].name)
                .collect();
            let Spec { rules, modes, .. } = &mut self.port;
            for rule in rules
                .iter_mut()
                .filter(|rule| matches!(rule.trigger, Trigger::End { .. }))
            {
                rule.modes
                    .retain(|mode| !names.contains(&&modes[mode.0].name));
            }
        }
    }
}

fn has_shared_code(file: &LexFile) -> bool {
    let is_entry = |rule: &Rule| matches!(rule.trigger, Trigger::Entry);
    file.user_action.is_some()
        || file.spec.rules.iter().any(is_entry)
        || !file.c_words(file.blocks_before_rules()).is_empty()
}

/// A rule's pattern and the names of its modes, which a port leaves as they are.
fn key_of(spec: &Spec, rule: &Rule) -> (String, Vec<String>) {
    let modes = rule
        .modes
        .iter()
        .map(|mode| spec.modes[mode.0].name.clone());
    (rule.text.clone(), modes.collect())
}

fn outlined<'o>(file: &LexFile, outlines: impl IntoIterator<Item = &'o Outline>) -> Spec {
    let mut spec = file.spec.clone();
    for (action, outline) in file.actions.iter().zip(outlines) {
        for id in &action.rules {
            let rule = &mut spec.rules[id.0];
            rule.effect = outline.as_effect(rule.effect.mode_change, &rule.trigger, &file.spec);
        }
    }
    spec.reports_every_match = false;
    spec
}

impl Outline {
    fn is_opaque(&self) -> bool {
        self.returns.contains(&Returned::Unknown) || self.calls_mode_changer || self.lends_scanner
    }

    /// Whether this returns `Char` with a value that cannot be told, where `original` returns a character.
    fn computes_character_of(&self, original: &Self) -> bool {
        let is_character = |returned: &Returned| {
            matches!(returned, Returned::Character(_) | Returned::FirstCharacter)
        };
        let char_token = Returned::Token("Char".into());
        original.returns.iter().any(is_character)
            && self.returns.contains(&char_token)
            && !original.returns.contains(&char_token)
    }

    /// Whether two actions in C could have this outline, and still give other tokens.
    fn leaves_something_out(&self) -> bool {
        let outcomes = self.returns.len() + usize::from(self.may_scan_on);
        let reads_on = self.moves_on && !self.returns.contains(&Returned::End);
        outcomes > 1
            || reads_on
            || self.changes.len() > self.sure_changes.len()
            || self.text_moves.contains(&TextMove::GivesBack)
    }

    /// An effect that holds nothing but this outline, and then a rule's own `change`. All but its
    /// tokens stands as text in the place of its code, where it is compared and shown.
    fn as_effect(
        &self,
        change: Option<ModeChange<ModeId>>,
        trigger: &Trigger,
        spec: &Spec,
    ) -> Effect {
        let is_at_end = matches!(trigger, Trigger::End { .. });
        let tokens = self
            .returns
            .iter()
            .filter(|&token| !is_at_end || *token != Returned::End);
        let names: Vec<String> = tokens.map(name_of).collect();
        let mut code = String::new();
        for text_move in &self.text_moves {
            code += match text_move {
                TextMove::GivesBack => " [gives text back]",
                TextMove::Keeps => " [keeps its text]",
                TextMove::Rejects => " [rejects]",
            };
        }
        let after_code = change.map(|change| change.map(Some));
        for change in self.changes.iter().copied().chain(after_code) {
            let named = change.map(|mode| mode.map_or("?", |mode| &spec.modes[mode.0].name));
            code += &format!(" -> {named}");
        }
        Effect {
            token: (!names.is_empty()).then(|| names.join("|")),
            hides_mode_change: !self.changes.is_empty() || change.is_some(),
            may_reject: self.text_moves.contains(&TextMove::Rejects),
            code: (!code.is_empty()).then_some(code),
            ..Effect::default()
        }
    }
}
