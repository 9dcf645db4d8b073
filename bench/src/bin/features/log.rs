//! A web server's log in the "combined" format, lexed into nine fields. Each contender sums their
//! lengths. The log is made up, from the kinds of line that such a log has.

use std::fmt::Write;
use std::hint::black_box;

use fastrand::Rng;
use lexgen::Lexer;
use lexgen_bench::timing::{Contender, Timings};

/// Gives the derive and the regex crate the same pattern.
macro_rules! with_pattern {
    ($pattern:literal) => {
        const PATTERN: &str = $pattern;

        #[derive(Lexer)]
        enum Line<'src> {
            #[regex($pattern)]
            Request {
                client: &'src str,
                user: &'src str,
                time: &'src str,
                method: &'src str,
                path: &'src str,
                status: &'src str,
                size: Option<&'src str>,
                referrer: &'src str,
                agent: &'src str,
            },
        }
    };
}

with_pattern!(
    r#"(?<client>[^ \n]+) [^ \n]+ (?<user>[^ \n]+) \[(?<time>[^\]\n]+)\] "(?<method>[A-Z]+) (?<path>[^ \n]+) HTTP/[0-9.]+" (?<status>[0-9]{3}) (?:-|(?<size>[0-9]+)) "(?<referrer>[^"\n]*)" "(?<agent>[^"\n]*)"\n"#
);

pub fn measure(rounds: usize) {
    let text: &'static str = made_up_log().leak();
    // Anchored, the regex crate takes its quickest engine for groups, the one-pass DFA.
    let anchored = regex::Regex::new(&format!("^{PATTERN}")).unwrap();
    let plain = regex::Regex::new(PATTERN).unwrap();
    let mut contenders = vec![
        Contender {
            name: "lexgen",
            run: Box::new(|| with_lexgen(black_box(text))),
        },
        Contender {
            name: "regex",
            run: Box::new(move || with_regex(&plain, black_box(text))),
        },
        Contender {
            name: "regex with ^",
            run: Box::new(move || with_regex(&anchored, black_box(text))),
        },
    ];
    contenders.extend(with_re2c(text));
    let sums: Vec<u64> = contenders
        .iter_mut()
        .map(|contender| (contender.run)())
        .collect();
    assert!(
        sums.iter().all(|&sum| sum == sums[0]),
        "the fields differ: {sums:?}"
    );
    let timings = Timings::measure(contenders, rounds);
    println!("| log into fields | MB/s | lexgen against it |\n|---|--:|--:|");
    for name in ["lexgen", "regex", "regex with ^", "re2c"] {
        if let Some(ratio) = timings.ratio("lexgen", &[name]) {
            println!(
                "| {name} | {:.0} | {ratio:.2} |",
                timings.megabytes_per_second(name, text.len())
            );
        }
    }
    println!();
}

#[inline(never)]
fn with_lexgen(text: &str) -> u64 {
    let lengths = Line::lexer(text).map(|line| {
        let Line::Request {
            client,
            user,
            time,
            method,
            path,
            status,
            size,
            referrer,
            agent,
        } = line.unwrap();
        let fields = [
            client,
            user,
            time,
            method,
            path,
            status,
            size.unwrap_or_default(),
            referrer,
            agent,
        ];
        fields.map(str::len).iter().sum::<usize>()
    });
    lengths.sum::<usize>() as u64
}

#[inline(never)]
fn with_regex(regex: &regex::Regex, mut text: &str) -> u64 {
    let (mut locations, mut sum) = (regex.capture_locations(), 0);
    while let Some(line) = regex.captures_read(&mut locations, text) {
        let fields = (1..locations.len()).filter_map(|group| locations.get(group));
        sum += fields.map(|(start, end)| end - start).sum::<usize>();
        text = &text[line.end()..];
    }
    sum as u64
}

#[cfg(has_re2c)]
fn with_re2c(text: &str) -> Option<Contender> {
    #[link(name = "log", kind = "static")]
    unsafe extern "C" {
        fn re2c_log(text: *const u8) -> u64;
    }
    let padded = [text.as_bytes(), &[0]].concat();
    // SAFETY: the text has its NUL, at which the lexer stops.
    let run = Box::new(move || unsafe { re2c_log(black_box(padded.as_ptr())) });
    Some(Contender { name: "re2c", run })
}

#[cfg(not(has_re2c))]
fn with_re2c(_: &str) -> Option<Contender> {
    eprintln!("note: skipping re2c, which was not installed when this was built");
    None
}

fn made_up_log() -> String {
    const WORDS: [&str; 8] = [
        "blog",
        "images",
        "api",
        "v2",
        "presentations",
        "search",
        "a",
        "2024-report",
    ];
    const AGENTS: [&str; 5] = [
        "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
        "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Safari/537.36",
        "Mozilla/5.0 (compatible; ExampleBot/2.1; +https://example.org/bot)",
        "curl/8.5.0",
        "-",
    ];
    let (mut random, mut log) = (Rng::with_seed(1), String::new());
    let path = |random: &mut Rng| {
        let folders: String = (0..random.usize(1..5))
            .map(|_| format!("/{}", random.choice(WORDS).unwrap()))
            .collect();
        folders
            + random
                .choice(["/", ".html", ".png", "?q=lexer&page=2"])
                .unwrap()
    };
    for second in 0..40_000 {
        let client = [(); 4].map(|()| random.u8(..).to_string()).join(".");
        let user = random.choice(["-", "-", "-", "admin"]).unwrap();
        let time = format!(
            "17/May/2024:{:02}:{:02}:{:02} +0000",
            second / 3600,
            second / 60 % 60,
            second % 60
        );
        let request = format!(
            "{} {} HTTP/1.1",
            random
                .choice(["GET", "GET", "GET", "POST", "HEAD"])
                .unwrap(),
            path(&mut random)
        );
        let answer = match random.u8(..8) {
            0 => "304 -".into(),
            digits => format!("200 {}", random.u32(..10u32.pow(digits.into()))),
        };
        let referrer = if random.bool() {
            "-".into()
        } else {
            format!("https://example.com{}", path(&mut random))
        };
        let agent = random.choice(AGENTS).unwrap();
        writeln!(
            log,
            "{client} - {user} [{time}] \"{request}\" {answer} \"{referrer}\" \"{agent}\""
        )
        .unwrap();
    }
    log
}
