//! A keystroke in the middle of a large file, against lexing all of it again.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lexgen::{Keepable, Lexer, Tokens};
use lexgen_bench::timing::{Contender, Timings};

use crate::grammars::c::Token;

/// Each round types a character and deletes it, this often.
const REPEATS: usize = 100;

/// The manual's recipe for interpolation, in which every `{` pushes a mode.
#[derive(Lexer, Clone)]
#[lexer(modes(Str), skip " +")]
enum Interpolated {
    #[regex("[a-z]+")]
    Name,
    #[token("{", push = Initial)]
    #[token("${", mode = Str, push = Initial)]
    Open,
    #[token("}", pop)]
    Close,
    #[token("\"", push = Str)]
    #[token("\"", mode = Str, pop)]
    Quote,
    #[regex(r#"([^"$\\]|\\.)+|\$"#, mode = Str)]
    Text,
}

pub fn measure(text: &str, rounds: usize) {
    let whole: &'static str = text.to_owned().leak();
    let held_before = HELD.load(Relaxed);
    let tokens = Tokens::<Token>::new(whole);
    let bytes_per_token = (HELD.load(Relaxed) - held_before) as f64 / tokens.len() as f64;
    let contenders = vec![
        Contender {
            name: "afresh",
            run: Box::new(move || Token::lexer(black_box(whole)).count() as u64),
        },
        Contender {
            name: "new",
            run: Box::new(move || Tokens::<Token>::new(black_box(whole)).len() as u64),
        },
        typist::<Token>("once", text.into(), "x"),
        typist::<Token>("ten times", text.repeat(10), "x"),
        typist::<Interpolated>(
            "brace",
            r#"f { "a ${ x } b"  return y } "#.repeat(100_000),
            "{",
        ),
    ];
    let timings = Timings::measure(contenders, rounds);
    let keystrokes = (2 * REPEATS) as f64;
    let microseconds = |name| timings.seconds(name) * 1e6;
    let ratio = |ours, rival| timings.ratio(ours, &[rival]).unwrap();
    println!("| sqlite3.c, {} tokens | |\n|---|--:|", tokens.len());
    println!("| Lexing afresh | {:.0} µs |", microseconds("afresh"));
    println!("| `Tokens::new` | {:.0} µs |", microseconds("new"));
    println!(
        "| A keystroke | {:.1} µs |",
        microseconds("once") / keystrokes
    );
    println!(
        "| Times as cheap as lexing afresh | {:.0} |",
        ratio("once", "afresh") * keystrokes
    );
    println!(
        "| Times as costly in ten copies of the file | {:.2} |",
        ratio("once", "ten times")
    );
    println!(
        "| Typing `{{` where it pushes a mode, among as many tokens | {:.1} µs |",
        microseconds("brace") / keystrokes
    );
    println!("| Bytes for each token | {bytes_per_token:.1} |\n");
}

/// Types `key` in the first `return` after the middle of `text`. Both versions of the text are ready, since
/// moving its bytes is the editor's work.
fn typist<T>(name: &'static str, text: String, key: &'static str) -> Contender
where
    T: Keepable<Text = str, State: Default> + 'static,
{
    let middle = (text.len() / 2..)
        .find(|&at| text.is_char_boundary(at))
        .unwrap();
    let at = middle + text[middle..].find("  return ").unwrap() + "  ret".len();
    let typed = [&text[..at], key, &text[at..]].concat();
    let mut tokens = Tokens::<T>::new(&text);
    let run = move || {
        let type_and_delete = |_| {
            tokens.edit(&typed, at..at, key.len()).len()
                + tokens.edit(&text, at..at + key.len(), 0).len()
        };
        (0..REPEATS).map(type_and_delete).sum::<usize>() as u64
    };
    Contender {
        name,
        run: Box::new(run),
    }
}

static HELD: AtomicUsize = AtomicUsize::new(0);

/// Counts the bytes that are allocated. The benchmark has one thread.
struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.store(HELD.load(Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises are the system's too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.store(HELD.load(Relaxed) - layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;
