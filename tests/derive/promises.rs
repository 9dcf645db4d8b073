//! Constant stack, bounded memory, and no read outside the input.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::panic::{RefUnwindSafe, UnwindSafe};

use lexgen::{Lexer, Scanner, Skip};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"\s+", skip r"/\*[^*]*\*/", skip("#", |_| Skip))]
enum Token {
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    #[regex("[a-z]+")]
    Word,
    #[token(";")]
    End,
}

#[test]
fn the_stack_does_not_grow() {
    let lex = || {
        for skipped in ["/* a */", "#"] {
            assert_eq!(
                Token::lexer(&(skipped.repeat(1_000_000) + ";")).collect::<Vec<_>>(),
                [Ok(Token::End)]
            );
        }
        for inside in ["\\n", "漢"] {
            assert_eq!(
                Token::lexer(&format!("\"{}\"", inside.repeat(1_000_000))).collect::<Vec<_>>(),
                [Ok(Token::Text)]
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(lex)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn every_way_to_consume_gives_the_same() {
    let text = "abc; \"d e\" /* f */ # ? ghi;;\n".repeat(2000);
    let mut lex = Token::lexer(&text);
    let one_by_one: Vec<_> = std::iter::from_fn(|| Some((lex.next()?, lex.span()))).collect();
    let mut folded = Vec::new();
    Token::lexer(&text)
        .spanned()
        .for_each(|item| folded.push(item));
    assert!(folded == one_by_one && folded.len() == 7 * 2000);
    let (mut lex, mut filled, mut errors) = (Token::lexer(&text), Vec::new(), 0);
    while lex.fill(&mut filled).is_err() {
        errors += 1;
    }
    assert!(
        errors == 2000
            && filled.into_iter().eq(one_by_one
                .into_iter()
                .filter_map(|(item, span)| Some((item.ok()?, span))))
    );
}

thread_local!(static ALLOCATED: Cell<(usize, usize)> = const { Cell::new((0, 0)) });

thread_local!(static FREED: Cell<usize> = const { Cell::new(0) });

/// Counts each thread's allocations, and their bytes.
struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (count, bytes) = ALLOCATED.get();
        ALLOCATED.set((count + 1, bytes + layout.size()));
        // SAFETY: the caller's promises are the system's too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        FREED.set(FREED.get() + layout.size());
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The bytes that this thread holds. Only the difference between two answers means anything.
pub fn bytes_in_use() -> isize {
    ALLOCATED.get().1.wrapping_sub(FREED.get()) as isize
}

fn allocated_by(work: impl FnOnce()) -> (usize, usize) {
    ALLOCATED.set((0, 0));
    work();
    ALLOCATED.get()
}

#[test]
fn tokens_allocate_nothing() {
    let text = "abc \"d\";\n".repeat(100_000);
    assert_eq!(
        allocated_by(|| assert_eq!(Token::lexer(&text[..90]).count(), 30)).0,
        0
    );
    assert!(allocated_by(|| assert_eq!(Token::lexer(&text).count(), 300_000)).0 <= 5);
}

#[test]
fn making_cloning_morphing_and_peeking_allocate_nothing() {
    #[derive(Lexer)]
    #[lexer(modes(Inner))]
    enum Other {
        #[regex("(?s).", mode = *, push = Inner)]
        Any,
    }
    let text = "abc \"d\";\n".repeat(10_000);
    let work = || {
        let mut lex = Token::lexer(&text);
        while lex.peek().is_some() {
            assert_eq!(lex.clone().next(), lex.next());
            assert!(lex.position().line > 0);
            let mut other = lex.morph::<Other>();
            other.next();
            lex = other.morph();
        }
    };
    assert_eq!(allocated_by(work), (0, 0));
}

#[test]
fn a_scanner_is_small_and_can_go_anywhere() {
    fn can_go_anywhere<T: Send + Sync + UnwindSafe + RefUnwindSafe + Unpin>() {}
    #[derive(Lexer)]
    enum Borrowing<'src> {
        #[regex("[a-z]+")]
        Name(#[allow(dead_code)] &'src str),
    }
    can_go_anywhere::<Scanner<'_, Token>>();
    can_go_anywhere::<Scanner<'_, Borrowing<'_>>>();
    assert!(size_of::<Scanner<'_, Token>>() <= 160);
    assert!(size_of::<Scanner<'_, Borrowing<'_>>>() <= 160);
}

#[cfg(feature = "std")]
#[test]
fn a_stream_keeps_little_in_memory() {
    let text = "abc \"d\"; # /* e */\n".repeat(250_000);
    let (_, bytes) = allocated_by(|| {
        let mut reader = Token::reader(text.as_bytes());
        assert_eq!(
            std::iter::from_fn(|| reader.next_token().unwrap()).count(),
            750_000
        );
    });
    assert!(bytes < 1 << 20, "{bytes}");
}

#[cfg(unix)]
#[test]
fn nothing_is_read_past_either_end() {
    const ROOM: usize = 1 << 16;
    // SAFETY: this maps fresh memory, opens only its middle third, and never unmaps it.
    let room = unsafe {
        let all = libc::mmap(
            std::ptr::null_mut(),
            3 * ROOM,
            libc::PROT_NONE,
            libc::MAP_PRIVATE | libc::MAP_ANON,
            -1,
            0,
        );
        assert!(
            all != libc::MAP_FAILED
                && libc::mprotect(all.add(ROOM), ROOM, libc::PROT_READ | libc::PROT_WRITE) == 0
        );
        std::slice::from_raw_parts_mut(all.add(ROOM).cast::<u8>(), ROOM)
    };
    for unit in ["a", " ", "\"", "ab; \"cd ef\"    /* g */", "/* unclosed"] {
        let text = unit.repeat(ROOM / unit.len());
        for len in (0..80).chain(380..470).chain(6840..6920) {
            let expected: Vec<_> = Token::lexer(&text[..len]).spanned().collect();
            for start in [0, ROOM - len] {
                room[start..][..len].copy_from_slice(&text.as_bytes()[..len]);
                assert!(
                    Token::lexer(str::from_utf8(&room[start..][..len]).unwrap())
                        .spanned()
                        .eq(expected.iter().cloned())
                );
            }
        }
    }
}

#[test]
fn finding_groups_allocates_nothing() {
    #[derive(Lexer)]
    enum Setting<'src> {
        #[regex("(?<key>[a-z]+)=(?<value>[0-9]+)?;")]
        Pair { key: &'src str, value: Option<u32> },
    }
    let work = || {
        let mut lex = Setting::lexer("a=1;bc=;");
        while let Some(Ok(Setting::Pair { key, value })) = lex.next() {
            assert_eq!(
                (lex.group("key"), lex.group("value").is_some()),
                (Some(key), value.is_some())
            );
        }
        assert_eq!(lex.span(), 8..8);
    };
    assert_eq!(allocated_by(work), (0, 0));
}

#[cfg(all(feature = "std", not(feature = "forbid_unsafe")))]
#[test]
fn a_stream_or_a_store_frees_the_text_that_it_keeps() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip("[a-z][0-9]+", |lex| lex.unput(lex.keep(lex.slice().to_uppercase()))))]
    enum Shouted<'src> {
        // It starts in the text that was put back, and ends in the input.
        #[regex("[A-Z][0-9]+!")]
        Word(&'src str),
    }
    fn still_held_after(work: impl FnOnce()) -> usize {
        FREED.set(0);
        allocated_by(work).1 - FREED.get()
    }
    let text: String = (0..50_000).map(|number| format!("x{number}!")).collect();
    let mut reader = Shouted::reader(text.as_bytes());
    let held = still_held_after(|| {
        for number in 0..50_000 {
            assert_eq!(
                reader.next_token().unwrap(),
                Some(Ok(Shouted::Word(&format!("X{number}!"))))
            );
        }
    });
    assert!(held < 400_000, "{held}");
    let held = still_held_after(|| {
        let store = lexgen::TextStore::new();
        let last = Shouted::lexer(&text).keeping_in(&store).last();
        assert_eq!(last, Some(Ok(Shouted::Word("X49999!"))));
    });
    assert_eq!(held, 0);
}
