//! The slice scanner, the streaming scanner and the oracle give the same tokens.

use fastrand::Rng;

use super::random::{self, Features};
use super::{Case, Item, oracle, rule, seeds, spec};
use lexgen_compiler::automata::SymbolSet;
use lexgen_compiler::interpreter::Fired;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{ModeId, RuleId, Spec};
use lexgen_runtime::__private::KeywordSlots;
use lexgen_runtime::{ErrorKind, Scanner};

fn check(case: &Case, input: &str, random: &mut Rng) {
    let context = || {
        format!(
            "\n{}bytes: {}, input: {input:?}",
            case.describe(),
            case.spec.reads_bytes
        )
    };
    let mut expected = oracle::tokenize(&case.spec, input);
    let is_plain_skip = |item: &Item| {
        item.0
            .is_ok_and(|id| case.spec.rule(id).effect == Default::default())
    };
    expected.retain(|item| case.spec.reports_every_match || !is_plain_skip(item));
    let sliced = case.lex_slice(input);
    let items: Vec<Item> = sliced.iter().map(|(item, _)| item.clone()).collect();
    assert!(
        items == expected,
        "found and expected: {:?}{}",
        first_difference(&items, &expected),
        context()
    );
    if case.spec.reports_every_match {
        let end = items
            .iter()
            .try_fold(0, |at, (_, span)| (span.start == at).then_some(span.end));
        assert_eq!(
            end,
            Some(input.len()),
            "spans must tile the input{}",
            context()
        );
    }
    let longest_read = *random.choice(&[1, 3, 40, 3000]).unwrap();
    let streamed = case.lex_stream(input, || random.usize(1..=longest_read));
    assert!(
        streamed == sliced,
        "streamed and sliced: {:?}{}",
        first_difference(&streamed, &sliced),
        context()
    );
}

fn first_difference<'a, T: PartialEq>(a: &'a [T], b: &'a [T]) -> Option<(&'a T, &'a T)> {
    a.iter().zip(b).find(|(a, b)| a != b)
}

#[test]
fn on_short_inputs_of_every_length() {
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let features = Features::some(&mut random);
        let case = random::case(&mut random, features);
        for len in (seed as usize % 10..100).step_by(10) {
            check(&case, &random::input(&mut random, len), &mut random);
        }
    }
}

#[test]
fn on_long_inputs() {
    for seed in seeds(40) {
        let mut random = Rng::with_seed(seed);
        let features = Features {
            modes: seed % 4 == 0,
            bounded_context: seed % 5 == 0,
            ..Features::default()
        };
        let case = random::case(&mut random, features);
        let len = random.usize(300..3000);
        check(&case, &random::input(&mut random, len), &mut random);
    }
}

/// Letters of two bytes are skipped eight at a time, for as long as they lie in one range.
#[test]
fn on_words_of_other_alphabets() {
    let patterns = [
        r"\w+",
        r"\p{Lu}\p{Ll}*",
        "[а-я]+",
        "[α-ω]{2,}",
        "[ÿ-ӿ]+x?",
        r"[^ я]+я",
        "да",
        "(?s:.)",
    ];
    // Each holds the ends of some range, and the characters just outside it.
    let alphabets = [
        "Яабюяѐ",
        "ϿЀҁ҂",
        "ΰαωϊ",
        "þÿĀӿԀ",
        "\u{80}ߺ\u{7ff}\u{800}",
        "дада",
    ];
    for seed in seeds(40) {
        let mut random = Rng::with_seed(seed);
        let rules = (0..3)
            .map(|_| rule(random.choice(patterns).unwrap()))
            .collect();
        let case = Case::new(spec(rules, 1)).unwrap();
        let mut input = String::new();
        for _ in 0..12 {
            let letters: Vec<char> = random.choice(alphabets).unwrap().chars().collect();
            for _ in 0..random.usize(1..4) {
                let letter = random.choice(&letters).unwrap().to_string();
                input += &letter.repeat(random.usize(1..12));
            }
            input += random.choice([" ", "", "x", "漢"]).unwrap();
        }
        check(&case, &input, &mut random);
    }
}

#[test]
fn with_hashed_keywords() {
    let lengths = [1, 2, 2, 3, 4, 7, 8, 9, 15, 16, 17];
    let hashed = with_keywords(250, 12, &lengths, |slots| !slots.keys.is_empty());
    assert!(hashed > 100, "{hashed}");
}

#[test]
fn with_listed_keywords() {
    let lengths = [2, 3, 16, 17, 17, 17, 18, 18, 19, 30, 64, 65];
    let listed = with_keywords(16, 240, &lengths, |slots| !slots.long.long_text.is_empty());
    assert!(listed > 4, "{listed}");
}

/// Checks lexers with keywords of these `lengths`, and counts those whose tables pass `is_counted`.
fn with_keywords(
    cases: u64,
    word_count: usize,
    lengths: &[usize],
    is_counted: fn(KeywordSlots<'_>) -> bool,
) -> usize {
    let hosts = [
        "[a-zA-Z_]+",
        r"\w+",
        "[a-s]+|_",
        r"[^ ]+",
        r"(?i)[a-z]{1,20}",
        r"[a-z]+(?-u:\b)",
    ];
    let letters = ["a", "b", "k", "s", "a", "b", "k", "s", "S", "_", "é"];
    let mut counted = 0;
    for seed in seeds(cases) {
        let mut random = Rng::with_seed(seed);
        let mut word = || {
            let len = *random.choice(lengths).unwrap();
            // Otherwise nearly every long word would have some letter that rules out a keyword.
            let letters = &letters[..random.choice([8, 8, letters.len()]).unwrap()];
            (0..len)
                .map(|_| *random.choice(letters).unwrap())
                .collect::<String>()
        };
        let words: Vec<String> = (0..word_count).map(|_| word()).collect();
        let mut rules = vec![
            rule(" "),
            rule(random.choice(hosts).unwrap()),
            rule(random.choice(hosts).unwrap()),
        ];
        for pair in words.chunks(2) {
            let flags = random
                .choice(["", "", "(?i)", "(?i-u)"])
                .filter(|_| pair.concat().is_ascii());
            let mut keyword = rule(&format!(
                "{}{}",
                flags.unwrap_or("(?i)"),
                pair[..random.usize(1..3)].join("|")
            ));
            keyword.priority = usize::from(random.u8(..8) > 0);
            rules.push(keyword);
        }
        for rule in &mut rules {
            rule.effect.token.take_if(|_| random.u8(..8) == 0);
            rule.modes = random
                .choice([&[0, 1][..], &[0, 1], &[0], &[1]])
                .unwrap()
                .iter()
                .copied()
                .map(ModeId)
                .collect();
            rule.effect.mode_change =
                (random.u8(..6) == 0).then(|| ModeChange::Begin(ModeId(random.usize(..2))));
        }
        let case = Case::new(Spec {
            reads_bytes: seed % 4 == 0,
            ..spec(rules, 2)
        })
        .unwrap();
        counted += usize::from(is_counted(case.compiled.layout.tables().keywords));
        let mut input = String::new();
        for _ in 0..random.usize(..40) {
            for letter in random.choice(&words).unwrap().chars() {
                let folded = [
                    letter.to_ascii_uppercase(),
                    if letter == 'k' { '\u{212a}' } else { 'ſ' },
                ];
                input.push(*folded.get(random.usize(..16)).unwrap_or(&letter));
            }
            input += random.choice([" ", " ", " ", " ", "a ", "\0", ""]).unwrap();
        }
        check(&case, &input, &mut random);
    }
    counted
}

#[test]
fn with_more_classes_than_one_byte_can_number() {
    let characters: Vec<char> = ('一'..).take(300).collect();
    let pair = |character: &char| rule(&format!("{character}+a"));
    let case = Case::new(spec(
        characters.iter().map(pair).chain([rule(r"\w")]).collect(),
        1,
    ))
    .unwrap();
    assert!(case.compiled.layout.tables().characters.leaves.is_empty());
    let input: String = characters
        .iter()
        .step_by(7)
        .flat_map(|&character| [character, character, 'a', character])
        .collect();
    check(&case, &input, &mut Rng::with_seed(0));
}

#[test]
fn on_every_character() {
    let classes = [
        r"\p{Lu}",
        r"\w",
        r"[\u{7ff}\u{800}\u{ffff}\u{10000}\u{10ffff}\u{d7ff}\u{e000}]",
        r"\p{Cn}",
    ];
    let case = Case::new(spec(classes.map(rule).into(), 1)).unwrap();
    let mut expected = vec![Err(ErrorKind::Unmatched); char::MAX as usize + 1];
    for (index, class) in classes.iter().enumerate().rev() {
        SymbolSet::parse(class)
            .unwrap()
            .symbols()
            .for_each(|symbol| expected[symbol as usize] = Ok(RuleId(index)));
    }
    let input: String = ('\0'..=char::MAX).collect();
    let found = case
        .lex_slice(&input)
        .into_iter()
        .map(|((rule, _), _)| rule);
    assert!(found.eq(input.chars().map(|character| expected[character as usize])));
}

#[test]
fn where_matches_run_into_a_character_and_back_out() {
    for seed in seeds(20) {
        let mut random = Rng::with_seed(seed);
        // `è` and `漣` start as `é` and `漢` do.
        let patterns = [
            ["[aé漢]+", "aé(?:bb)?", "(?:é|漢)+c{4}"],
            ["[è漣]", "(?s:.)", "[^a]{2}"],
            [" +", "c[^c]*c", "b+"],
        ];
        let mut spec = spec(
            patterns
                .map(|choices| rule(random.choice(choices).unwrap()))
                .into(),
            1,
        );
        spec.reads_bytes = seed % 4 == 0;
        let input: String = (0..1000)
            .map(|_| {
                *random
                    .choice(&["a", "é", "é", "è", "漢", "漣", "b", "c", "cccccc", " "])
                    .unwrap()
            })
            .collect();
        check(&Case::new(spec).unwrap(), &input, &mut random);
    }
}

#[test]
fn with_more_states_than_sixteen_bits_can_number() {
    let case = Case::new(spec(
        vec![rule("(?:a{1000}){70}b"), rule("a+"), rule("b")],
        1,
    ))
    .unwrap();
    assert!(!case.compiled.layout.tables().wide.is_empty());
    let input = "a".repeat(70_000) + "baab";
    let spans: Vec<_> = case
        .lex_slice(&input)
        .into_iter()
        .map(|((rule, span), _)| (rule.unwrap().0, span))
        .collect();
    assert_eq!(
        spans,
        [(0, 0..70_001), (1, 70_001..70_003), (2, 70_003..70_004)]
    );
}

#[test]
fn peeking_changes_nothing() {
    for seed in seeds(100) {
        let mut random = Rng::with_seed(seed);
        let features = Features::some(&mut random);
        let case = random::case(&mut random, features);
        let (input, program) = (random::input(&mut random, 2000), case.program());
        if case.spec.reads_bytes {
            continue;
        }
        let mut lex = Scanner::<Fired<'_, str>>::with_extras(&input, program);
        for ((expected, span), _) in case.lex_slice(&input) {
            if random.bool() {
                let before = (lex.span(), lex.mode());
                assert_eq!(
                    lex.peek()
                        .unwrap()
                        .as_ref()
                        .map(|fired| fired.0)
                        .map_err(|error| error.kind()),
                    expected
                );
                assert_eq!((lex.span(), lex.mode()), before);
            }
            assert_eq!(
                (
                    lex.next()
                        .unwrap()
                        .map(|fired| fired.0)
                        .map_err(|error| error.kind()),
                    lex.span()
                ),
                (expected, span)
            );
        }
        assert!(lex.peek().is_none() && lex.next().is_none());
    }
}
