/// What a token type gives its scanner.
pub trait Lexer<'s>: Sized {
    /// The user's state.
    type Extras;
    /// What stands for input that gives no token.
    type Error: From<Error>;

    /// Runs the action of a rule.
    fn act(lex: &mut Scanner<'s, Self>, rule: usize) -> Outcome<'s, Self>;

    /// Tells an error that an action returned where it happened.
    fn locate(_error: &mut Self::Error, _span: Span) {}
}

/// What an action gives: a token, an error, or `None` to scan on.
pub type Outcome<'s, T> = Option<Result<T, <T as Lexer<'s>>::Error>>;

/// An iterator over the tokens of one input, and what actions get as `lex`.
#[derive(Clone, Debug)]
pub struct Scanner<'s, T: Lexer<'s>> {
    /// The user's state, free for actions to change.
    pub extras: T::Extras,
    text: &'s Text,
    /// The offset after an opening byte-order mark, or 0.
    first: usize,
    start: usize,
    end: usize,
    /// The start of the text that `more` has kept.
    kept_from: Option<usize>,
    /// The last offset whose position was asked for, and that position.
    counted: (usize, Position),
    mode: Mode,
    //# if stack
    saved_modes: alloc::vec::Vec<Mode>,
    has_popped_nothing: bool,
    //# end
    //# if memo
    memo: Memo,
    //# end
    //# if context
    empty_tokens: LoopGuard,
    //# end
    //# if eof
    end_rules: LoopGuard,
    //# end
}

impl<'s, T: Lexer<'s>> Iterator for Scanner<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            //# if stack
            if core::mem::take(&mut self.has_popped_nothing) {
                let error = Error::new(ErrorKind::EmptyStack, self.span(), self.end);
                return Some(Err(error.into()));
            }
            //# end
            let from = self.end;
            self.start = self.kept_from.take().unwrap_or(from);
            let (rule, reach) = if from < self.text.len() {
                self.take_match(from)
            } else {
                //# if eof
                (self.rule_for_end()?, from)
                //# else return None;
            };
            if rule == NO_RULE {
                self.end = class_at(self.text, from)?.1;
                if from < self.first {
                    continue;
                }
                let error = Error::new(ErrorKind::Unmatched, self.span(), reach.max(self.end));
                return Some(Err(error.into()));
            }
            if let Some(mut item) = T::act(self, rule) {
                //# if stack
                if self.has_popped_nothing {
                    continue;
                }
                //# end
                if let Err(error) = &mut item {
                    T::locate(error, self.span());
                }
                return Some(item);
            }
        }
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// A scanner over `text` that starts with the given state.
    pub fn with_extras(text: &'s Text, extras: T::Extras) -> Self {
        let first = text.len() - text.strip_prefix(MARK).unwrap_or(text).len();
        let start = if A_RULE_NAMES_MARK { 0 } else { first };
        Self {
            extras,
            text,
            first,
            start,
            end: start,
            kept_from: None,
            counted: (first, Position { line: 1, column: 1 }),
            mode: Mode::INITIAL,
            //# if stack
            saved_modes: alloc::vec::Vec::new(),
            has_popped_nothing: false,
            //# end
            //# if memo
            memo: Memo::EMPTY,
            //# end
            //# if context
            empty_tokens: LoopGuard::default(),
            //# end
            //# if eof
            end_rules: LoopGuard::default(),
            //# end
        }
    }

    /// Moves past the longest match at `from`, and returns its rule and its reach.
    #[inline]
    fn take_match(&mut self, from: usize) -> (usize, usize) {
        //# if anchors
        let starts = STARTS[self.mode as usize];
        let state = match AsRef::<[u8]>::as_ref(self.text)[..from].last() {
            _ if from <= self.first => starts[0],
            Some(b'\n') => starts[0],
            Some(b'\r') => starts[1],
            _ => starts[2],
        };
        //# else let state = STARTS[self.mode as usize];
        //# if memo
        let found = self.memo.longest_match(self.text, state as usize, from);
        //# else let found = longest_match(self.text, state as usize, from);
        let rule = ACCEPTS[found.state] as usize;
        //# if context
        self.end = token_end(self.text, rule, from, found.end);
        if self.end > from {
            self.empty_tokens = LoopGuard::default();
        } else if rule != NO_RULE && !self.empty_tokens.allows(from, self.place()) {
            // An empty token would make the scanner loop, so the next best match is taken.
            let matched = &self.text[..found.end];
            let (rule, end, reach) = match_with_text(matched, state as usize, from);
            self.end = token_end(self.text, rule, from, end);
            return (rule, reach);
        }
        //# else self.end = found.end;
        (rule, found.reach)
    }
    //# if eof

    /// The mode's rule for the end of input, unless it has had its turn.
    fn rule_for_end(&mut self) -> Option<usize> {
        let rule = AT_END[self.mode as usize] as usize;
        (rule != NO_RULE && self.end_rules.allows(self.end, self.place())).then_some(rule)
    }
    //# end
    //# if context or eof

    /// The mode, and how many are saved.
    fn place(&self) -> (Mode, usize) {
        //# if stack
        (self.mode, self.saved_modes.len())
        //# else (self.mode, 0)
    }
    //# end

    /// The text of the current token.
    pub fn slice(&self) -> &'s Text {
        &self.text[self.span()]
    }

    /// The byte offsets of the current token.
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    /// Where the current token starts. It counts on from the last call.
    pub fn position(&mut self) -> Position {
        let (counted, position) = &mut self.counted;
        while *counted < self.start {
            if AsRef::<[u8]>::as_ref(self.text)[*counted] == b'\n' {
                (position.line, position.column) = (position.line + 1, 1);
            } else {
                position.column += columns_of_byte(self.text, *counted);
            }
            *counted += 1;
        }
        *position
    }

    /// The default error for the current token.
    pub fn error(&self) -> Error {
        Error::new(ErrorKind::Invalid, self.span(), self.end)
    }

    /// Keeps the first `len` bytes of the token, and gives the rest back to be scanned again.
    pub fn less(&mut self, len: usize) {
        let mut ends = self.start.saturating_add(len)..self.end;
        let end = ends.find(|&end| self.text.get(end..).is_some());
        self.end = end.unwrap_or(self.end);
    }

    /// Makes the current text the start of the next match's token.
    pub fn more(&mut self) {
        self.kept_from = Some(self.start);
    }

    /// The mode in which the next token is matched.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Matches in `mode` from now on.
    pub fn begin(&mut self, mode: Mode) {
        self.mode = mode;
    }
    //# if stack

    /// Saves the current mode on a stack, and begins `mode`.
    pub fn push(&mut self, mode: Mode) {
        self.saved_modes.push(self.mode);
        self.mode = mode;
    }

    /// Returns to the mode saved last. If there is none, the next item is an error.
    pub fn pop(&mut self) {
        self.has_popped_nothing |= !self.try_pop();
    }

    /// Returns to the mode saved last, and tells whether there was one.
    pub fn try_pop(&mut self) -> bool {
        let saved = self.saved_modes.pop();
        self.mode = saved.unwrap_or(self.mode);
        saved.is_some()
    }

    /// The mode that `pop` would return to.
    pub fn saved_mode(&self) -> Option<Mode> {
        self.saved_modes.last().copied()
    }
    //# end

    /// Gives each item with its span.
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// Runs an action that yields by `return`, and sets the flag if it reaches its end.
    #[doc(hidden)]
    pub fn run_statements(
        &mut self,
        statements: impl FnOnce(&mut Self, &mut bool) -> Result<T, T::Error>,
    ) -> Outcome<'s, T> {
        let mut reached_end = false;
        let returned = statements(self, &mut reached_end);
        (!reached_end).then_some(returned)
    }
}

/// Gives `(result, span)`. It dereferences to its scanner.
pub struct SpannedIter<'s, T: Lexer<'s>>(Scanner<'s, T>);

impl<'s, T: Lexer<'s>> SpannedIter<'s, T> {
    /// The scanner's `position`, which the iterator's would hide.
    pub fn position(&mut self) -> Position {
        Scanner::position(self)
    }
}

impl<'s, T: Lexer<'s>> Iterator for SpannedIter<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'s, T: Lexer<'s>> ops::Deref for SpannedIter<'s, T> {
    type Target = Scanner<'s, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s, T: Lexer<'s>> ops::DerefMut for SpannedIter<'s, T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
//# if context or eof

/// Stops rules that take no text from firing for ever at one offset. One fires again only if
/// the mode or the stack has changed, and rules that just hand the turn around stop once each
/// mode could have had one.
#[derive(Clone, Debug, Default)]
struct LoopGuard {
    /// The offset of the last turn, and its mode and depth of the stack.
    last: Option<(usize, (Mode, usize))>,
    lowest_depth: usize,
    /// The turns since the stack was last at a new low.
    turns: usize,
}

impl LoopGuard {
    /// Whether a rule may fire. If so, that counts as a turn.
    fn allows(&mut self, at: usize, place @ (_, depth): (Mode, usize)) -> bool {
        if self.last.is_none_or(|last| last.0 != at) || depth < self.lowest_depth {
            (self.lowest_depth, self.turns) = (depth, 0);
        } else if self.last == Some((at, place)) || self.turns == STARTS.len() {
            return false;
        }
        self.last = Some((at, place));
        self.turns += 1;
        true
    }
}
//# end
