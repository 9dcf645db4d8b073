//! Rules, a NUL and an input. Read whole, it takes the fast path; read a byte at a time, the
//! slow one. Both must give the same tokens, and those must tile the input.

#![no_main]

use std::io::{self, Read};

use lexgen_compiler::interpreter::interpret;
use lexgen_compiler::spec::ModeId;
use lexgen_lexfile::driver::{LoadOptions, Loaded};

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((rules, unit)) = text
        .split_once('\0')
        .filter(|(_, unit)| !unit.is_empty() && !unit.starts_with('\u{feff}'))
    else {
        return;
    };
    let lists_skips = unit.len() % 2 == 0;
    let options = LoadOptions {
        reports_every_match: lists_skips,
        ..LoadOptions::default()
    };
    let Loaded { file, compiled, .. } = Loaded::new(
        format!("%x S\n%%\n{rules}").as_bytes(),
        &lexgen_fuzz::overrides(),
        options,
    );
    let Some(compiled) = compiled else { return };
    let input = unit.repeat(
        1 + if rules.len() % 16 == 0 && compiled.stats.not_linear.is_empty() {
            7200
        } else {
            600
        } / unit.len(),
    );
    let lex = |input: &mut dyn Read| {
        let mut items = Vec::new();
        let result = interpret(&file.spec, &compiled.layout, ModeId(0), input, |lexeme| {
            items.push((lexeme.rule, lexeme.span, lexeme.position));
            Ok(())
        });
        result.map(|()| items).unwrap()
    };
    let items = lex(&mut input.as_bytes());
    assert_eq!(items, lex(&mut Trickle(input.as_bytes())));
    if lists_skips {
        assert_eq!(
            items
                .iter()
                .try_fold(0, |at, item| (item.1.start == at).then_some(item.1.end)),
            Some(input.len())
        );
    }
});
