const DEAD: usize = 0;
const NO_RULE: usize = 0;

/// The longest match at some offset. If there is none, it is empty.
struct Match {
    state: usize,
    end: usize,
    /// Where the last rule gave up.
    reach: usize,
}

/// Where the symbol at `at` leads from `state`, and the offset after it.
#[inline]
fn step(text: &Text, state: usize, at: usize) -> Option<(usize, usize)> {
    let (class, after) = class_at(text, at)?;
    let next = TRANSITIONS[state][class] as usize;
    (next != DEAD).then_some((next, after))
}

/// Runs the automaton until it is stuck, and goes back to the last state that accepted.
#[inline]
fn longest_match(text: &Text, mut state: usize, mut end: usize) -> Match {
    let (mut present, mut reach) = (state, end);
    while let Some(next) = step(text, present, reach) {
        (present, reach) = next;
        if ACCEPTS[present] as usize != NO_RULE {
            (state, end) = next;
        }
    }
    Match { state, end, reach }
}
//# if memo

/// Keeps lexing linear, where a scan can fail after any distance. It follows each such scan
/// through the text, so that a later one stops on meeting it: in the same state at the same
/// offset, it would fail too.
#[derive(Clone, Debug)]
struct Memo {
    at: usize,
    /// For each state from 1, the reach of a failed scan that is in it at `at`, or else 0.
    reaches: [usize; MEMO_STATES],
    /// All of them have failed before this offset.
    end: usize,
}

impl Memo {
    /// A failed scan that is no longer than this is cheaper to repeat.
    const SHORT: usize = 32;
    const EMPTY: Self = Self {
        at: 0,
        reaches: [0; MEMO_STATES],
        end: 0,
    };

    #[inline]
    fn longest_match(&mut self, text: &Text, state: usize, from: usize) -> Match {
        let found = if from < self.end {
            self.match_with_care(text, state, from)
        } else {
            longest_match(text, state, from)
        };
        if found.reach - found.end > Self::SHORT {
            self.remember(text, &found);
        }
        found
    }

    #[cold]
    fn match_with_care(&mut self, text: &Text, mut state: usize, mut end: usize) -> Match {
        self.advance(text, end);
        let (mut ahead, mut present, mut reach) = (self.clone(), state, end);
        while let Some(next) = step(text, present, reach) {
            (present, reach) = next;
            if ACCEPTS[present] as usize != NO_RULE {
                (state, end) = next;
            }
            ahead.advance(text, reach);
            if present <= MEMO_STATES && ahead.at == reach && ahead.reaches[present - 1] > 0 {
                reach = ahead.reaches[present - 1];
                break;
            }
        }
        Match { state, end, reach }
    }

    /// Notes the scan that failed after `found`.
    #[cold]
    fn remember(&mut self, text: &Text, found: &Match) {
        let mut next = step(text, found.state, found.end);
        while let Some((state, at)) = next.filter(|&(_, at)| at < self.at) {
            next = step(text, state, at);
        }
        if let Some((state @ 1..=MEMO_STATES, at)) = next {
            self.advance(text, at);
            self.reaches[state - 1] = found.reach;
            self.end = self.end.max(found.reach + 1);
        }
    }

    fn advance(&mut self, text: &Text, to: usize) {
        while self.at < to.min(self.end) {
            let reaches = core::mem::replace(&mut self.reaches, [0; MEMO_STATES]);
            for (state, reach) in (1..).zip(reaches).filter(|&(_, reach)| reach > 0) {
                if let Some((next @ 1..=MEMO_STATES, _)) = step(text, state, self.at) {
                    self.reaches[next - 1] = reach;
                }
            }
            self.at = class_at(text, self.at).map_or(to, |(_, after)| after);
        }
        self.at = self.at.max(to);
    }
}
//# end
//# if context

/// Where the token ends, if `rule` has matched from `from` to `end`.
fn token_end(text: &Text, rule: usize, from: usize, end: usize) -> usize {
    match CUTS[rule] {
        Cut::Head(len) => from + len,
        Cut::Tail(len) => end - len,
        Cut::Search(head, tail) => from + head_len(&text[from..end], head, tail),
    }
}

/// The longest head that leaves a tail. The automata lower a bound in turn until they agree.
fn head_len(matched: &Text, head: usize, mut tail: usize) -> usize {
    let mut bound = matched.len();
    loop {
        let len = longest_match(&matched[..bound], head, 0).end;
        while bound > 0 && (bound > len || ACCEPTS[tail] as usize == NO_RULE) {
            let symbol_start = (0..bound).rfind(|&at| matched.get(at..).is_some());
            bound = symbol_start.unwrap_or(0);
            tail = step(matched, tail, bound).map_or(DEAD, |(next, _)| next);
        }
        if bound == len {
            return len;
        }
    }
}

/// The rule and the end of the longest match whose token is not empty. If there is none, the
/// last rule gives up at the end of the shortest match, which is the third result.
fn match_with_text(text: &Text, mut state: usize, mut at: usize) -> (usize, usize, usize) {
    let (mut rule, mut end, mut reach) = (NO_RULE, at, text.len());
    while let Some(next) = step(text, state, at) {
        (state, at) = next;
        if ACCEPTS_WITH_TEXT[state] as usize != NO_RULE {
            (rule, end) = (ACCEPTS_WITH_TEXT[state] as usize, at);
        } else if ACCEPTS[state] as usize != NO_RULE {
            reach = reach.min(at);
        }
    }
    (rule, end, reach)
}
//# end
