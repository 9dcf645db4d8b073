//! Readers and feeders against the model, with input that is cut, held up and broken at random.

use std::io::{self, Read};

use fastrand::Rng;

use super::journal::{Journal, Notes};
use super::real_scanner::{self, Token};
use super::script::{Allowed, Item, Steer};
use super::slow_scanner::Model;
use super::{FUEL, Lexicon, MOST_ITEMS, allowed, compare, compare_notes, for_each_seed};
use crate::{Case, random, rule, spec};
use lexgen_compiler::interpreter::Fired;
use lexgen_compiler::spec::{ModeChange, ModeId};
use lexgen_runtime::{FeedError, Feeder, Position, Reader, Span, StreamError, steps};

/// How the input reaches the scanner.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Delivery {
    Read,
    ReadOrWouldBlock,
    Fed,
    FedByteByByte,
}

enum Real<'a, X: Journal, const ENTRY: bool> {
    Reader(Reader<Unreliable<'a>, Token<X, ENTRY>>),
    Feeder(Feeder<Token<X, ENTRY>>, Unreliable<'a>),
}

macro_rules! either {
    ($real:expr, $stream:ident => $call:expr) => {
        match $real {
            Real::Reader($stream) => $call,
            Real::Feeder($stream, _) => $call,
        }
    };
}

#[test]
fn on_readers_that_wait_inside_actions() {
    for_each_seed(500, |random| check_with_extras(random, Delivery::Read));
}

#[test]
fn on_feeders() {
    for_each_seed(400, |random| check_with_extras(random, Delivery::Fed));
}

#[test]
fn on_feeders_with_a_cut_at_every_byte() {
    for_each_seed(400, |random| {
        check_with_extras(random, Delivery::FedByteByByte)
    });
}

/// The extras note each action, so they show one that runs twice and is not undone.
fn check_with_extras(random: &mut Rng, delivery: Delivery) -> Result<(), String> {
    let mut allowed = allowed(random);
    allowed.sources &= !cfg!(feature = "forbid_unsafe");
    let extras = Notes::new(FUEL);
    let notes = if random.u8(..5) == 0 {
        check_stream::<_, true>(random, allowed, delivery, extras)?
    } else {
        check_stream::<_, false>(random, allowed, delivery, extras)?
    };
    notes.map_or(Ok(()), |(real, model)| {
        compare_notes(&real.notes, &model, "each action runs once")
    })
}

#[test]
fn on_streams_whose_actions_are_undone_and_run_again() {
    for_each_seed(400, |random| {
        let allowed = Allowed {
            going_back: false,
            ..allowed(random)
        };
        if random.u8(..5) == 0 {
            check_stream::<_, true>(random, allowed, Delivery::ReadOrWouldBlock, ()).map(drop)
        } else {
            check_stream::<_, false>(random, allowed, Delivery::ReadOrWouldBlock, ()).map(drop)
        }
    });
}

#[test]
fn a_token_that_is_fed_a_byte_at_a_time_is_scanned_once() {
    const LEN: usize = 20_000;
    // The second has to go back over nearly all that it has read, and the third fails at the end.
    for patterns in [&["(?:aa)+"][..], &["a", "(?:aa)*b"], &["(?:aa)+b"]] {
        let rules = patterns.iter().map(|pattern| rule(pattern)).collect();
        let case = Case::new(spec(rules, 1)).unwrap();
        let program = case.program();
        let mut feeder = Feeder::<Fired<'_, str>>::with_extras(program);
        let steps = steps::count(|| {
            for _ in 0..LEN {
                feeder.feed(b"a");
                assert!(feeder.next_token().unwrap().is_none());
            }
        });
        assert!((LEN..3 * LEN).contains(&steps), "{steps} for {patterns:?}");
        feeder.finish();
        let steps = steps::count(|| while feeder.next_token().unwrap().is_some() {});
        assert!(steps < 100 * LEN, "{steps} for {patterns:?}");
        assert_eq!(feeder.span().end, LEN);
    }
}

/// Returns the stream's extras and the model's notes, unless the stream has failed.
fn check_stream<X: Journal, const ENTRY: bool>(
    random: &mut Rng,
    allowed: Allowed,
    delivery: Delivery,
    extras: X,
) -> Result<Option<(X, Vec<String>)>, String> {
    let lexicon = Lexicon::random(random, ENTRY, allowed);
    let len = random.usize(..90);
    let input = random::input(random, len);
    let ending = *random
        .choice(&[
            Ending::Clean,
            Ending::Clean,
            Ending::InvalidUtf8,
            Ending::Broken,
        ])
        .unwrap();
    let is_fed = matches!(delivery, Delivery::Fed | Delivery::FedByteByByte);
    let ending = if is_fed && ending == Ending::Broken {
        Ending::Clean
    } else {
        ending
    };
    let mut history = format!("\n{}on {input:?}, {ending:?}:", lexicon.case.describe());
    let bytes = [
        input.as_bytes(),
        if ending == Ending::InvalidUtf8 {
            b"\xffa"
        } else {
            b""
        },
    ]
    .concat();
    let stream = Unreliable {
        rest: &bytes,
        ending,
        delivery,
        failures_to_come: 0,
        random: random.fork(),
    };
    let mut real = if is_fed {
        Real::<X, ENTRY>::Feeder(Feeder::with_extras(extras), stream)
    } else {
        Real::Reader(Reader::with_extras(stream, extras))
    };
    let mut model = Model::new(lexicon, &input, FUEL);
    for _ in 0..MOST_ITEMS {
        if random.u8(..10) == 0 {
            let mode = ModeId(random.usize(..lexicon.case.spec.modes.len()));
            history += &format!("\nbegin {mode:?}");
            either!(&mut real, stream => stream.begin(mode));
            model.change_mode(ModeChange::Begin(mode));
        }
        let expected = model.next();
        history += &format!("\nnext: {expected:?}");
        let found = real.next_item();
        // A fatal failure stands where the end of input would. All before it is as in the model.
        // Without `unsafe` a reader reads before an action, and reports that even if it terminates.
        let has_read_ahead = cfg!(feature = "forbid_unsafe")
            && ending == Ending::Broken
            && expected.is_none()
            && found.is_err();
        if ending != Ending::Clean && (model.has_met_end.get() || has_read_ahead) {
            // An action that has peeked there may still yield, or end the input itself.
            let later = std::iter::repeat_with(|| real.next_item()).take(100 * MOST_ITEMS);
            let failure = [found].into_iter().chain(later).find_map(Result::err);
            let offset = failure.map(offset_of);
            let is_excused = offset.is_none() && lexicon.may_never_reach_end();
            return compare(offset, Some(input.len()).filter(|_| !is_excused), &history)
                .map(|()| None);
        }
        compare(
            found.map_err(|error| format!("{history}\n{error}"))?,
            expected.clone(),
            &history,
        )?;
        if expected.is_some() {
            let found = real.token();
            compare(
                found,
                (
                    model.span(),
                    model.slice(),
                    model.positions()[0],
                    model.modes().0,
                ),
                &history,
            )?;
        }
    }
    Ok(Some((
        either!(&real, stream => stream.extras().clone()),
        model.journal.notes,
    )))
}

impl<X: Journal, const ENTRY: bool> Real<'_, X, ENTRY> {
    /// The next item, after trying again or feeding more for as long as there is none yet.
    fn next_item(&mut self) -> io::Result<Option<Item>> {
        loop {
            let item = match self {
                Self::Reader(reader) => match reader.next_token() {
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => continue,
                    result => result?,
                },
                Self::Feeder(feeder, input) => {
                    if input.rest.is_empty() {
                        feeder.finish();
                    }
                    let item = feeder.next_token()?;
                    if item.is_none() && !input.rest.is_empty() {
                        let len = input.piece_len().min(input.rest.len());
                        feeder.feed(input.rest.split_off(..len).unwrap());
                        continue;
                    }
                    item
                }
            };
            return Ok(item.map(real_scanner::item));
        }
    }

    fn token(&self) -> (Span, String, Position, ModeId) {
        either!(self, stream => (stream.span(), stream.slice().into(), stream.position(), stream.mode()))
    }
}

fn offset_of(error: io::Error) -> usize {
    match error.downcast::<StreamError>() {
        Ok(error) => error.offset(),
        Err(error) => error.downcast::<FeedError>().unwrap().offset(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Ending {
    Clean,
    InvalidUtf8,
    Broken,
}

/// Gives a few bytes at a time, and often says that it would block, sometimes many times in a row.
struct Unreliable<'a> {
    rest: &'a [u8],
    ending: Ending,
    delivery: Delivery,
    failures_to_come: usize,
    random: Rng,
}

impl Unreliable<'_> {
    fn piece_len(&mut self) -> usize {
        match self.delivery {
            Delivery::FedByteByByte => 1,
            _ => self.random.choice([1, 1, 2, 5, 20]).unwrap(),
        }
    }
}

impl Read for Unreliable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.ending == Ending::Broken {
            return Err(io::ErrorKind::ConnectionReset.into());
        }
        if let Some(left) = self.failures_to_come.checked_sub(1) {
            self.failures_to_come = left;
            let is_blocked = self.delivery == Delivery::ReadOrWouldBlock && self.random.u8(..3) > 0;
            let kind = if is_blocked {
                io::ErrorKind::WouldBlock
            } else {
                io::ErrorKind::Interrupted
            };
            return Err(kind.into());
        }
        self.failures_to_come = self.random.choice([0, 0, 0, 1, 2, 7]).unwrap();
        let len = self.piece_len();
        self.rest.read(&mut buffer[..len])
    }
}
