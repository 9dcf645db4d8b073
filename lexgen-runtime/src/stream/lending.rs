//! Lets a stream's scanner borrow from the window beside it, so that tokens can too.
//!
//! # Why that is sound
//!
//! Between calls the scanner lies on the heap behind a pointer without a type, so the stream holds no
//! reference to its own window. Each call gives it a type, in which the input lives just as long as
//! that call's borrow of the stream. Nothing can keep text beyond that: the extras' type has none of
//! the input's lifetime, and `Streamed::shorten` proves that a token cannot take text in.
//!
//! The window's text is on the heap too, and adding to it never moves or frees what is there. Only
//! `Stream::tidy` does, between two steps, when the scanner holds no token and has let go of the text.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr::NonNull;

use super::drive::{Attend, Running};
use super::window::Window;
use super::{Engine, FeedError, Spanned, Token};
use crate::scanner::Streamed;
use crate::text::Text;

pub(super) const CAN_READ_IN_ACTIONS: bool = true;

/// A token type that a stream can yield, which in this build is any.
pub trait Parkable: Streamed + Sized {
    /// The next item and its span, or `None` if the input has ended or the user has to add to it.
    #[doc(hidden)]
    fn next_spanned<'a>(
        engine: &'a mut Engine<Self>,
        input: &mut impl Attend<Self::State>,
    ) -> Result<Option<Spanned<'a, Token<'a, Self>>>, FeedError>;
}

impl<T: Streamed> Parkable for T {
    #[inline(always)]
    fn next_spanned<'a>(
        engine: &'a mut Engine<T>,
        input: &mut impl Attend<T::State>,
    ) -> Result<Option<Spanned<'a, Token<'a, T>>>, FeedError> {
        let (running, stream) = (engine.parked.get_mut(), &mut engine.stream);
        loop {
            let outcome = T::shorten(stream.next_item::<T>(running, input));
            if let Some(item) = outcome {
                return Ok(Some((item, stream.span(&running.scanner.cursor))));
            }
            if !running.resume(stream, input)? {
                return Ok(None);
            }
        }
    }
}

impl<T: Streamed> Engine<T> {
    /// The text that the current token is in.
    #[inline(always)]
    pub(super) fn text(&self) -> Text<'_> {
        self.parked.get().scanner.cursor.text
    }
}

/// The window's text, for its own stream's scanner.
pub(super) fn lend<'s>(window: &Window) -> Text<'s> {
    // SAFETY: only the lifetime changes; see the top of this module.
    unsafe { core::mem::transmute::<Text<'_>, Text<'s>>(window.text()) }
}

/// The scanner between calls.
pub(super) struct Parked<T: Streamed> {
    erased: Erased,
    /// This gives it the scanner's auto traits, and tells the borrow checker what it drops.
    owns: PhantomData<Box<Running<'static, Token<'static, T>>>>,
}

/// A box of some type.
struct Erased {
    pointer: NonNull<()>,
    free: unsafe fn(NonNull<()>),
}

// SAFETY: it is used only in `Parked`, which is `Send` only if the box is.
unsafe impl Send for Erased {}
// SAFETY: likewise.
unsafe impl Sync for Erased {}

impl Drop for Erased {
    fn drop(&mut self) {
        // SAFETY: `free` was made for this box, which nothing uses after this.
        unsafe { (self.free)(self.pointer) }
    }
}

impl<T: Streamed> Parked<T> {
    pub(super) fn new(running: Running<'static, Token<'static, T>>) -> Self {
        /// `pointer` must be that of a `Box<B>`, whose window is still there.
        unsafe fn free<B>(pointer: NonNull<()>) {
            // SAFETY: the caller says so.
            drop(unsafe { Box::from_raw(pointer.cast::<B>().as_ptr()) });
        }
        let pointer = NonNull::from(Box::leak(Box::new(running))).cast();
        let erased = Erased {
            pointer,
            free: free::<Running<'static, Token<'static, T>>>,
        };
        Self {
            erased,
            owns: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn get(&self) -> &Running<'_, Token<'_, T>> {
        // SAFETY: the box holds this type, but for its lifetime; see the top of this module.
        unsafe { self.erased.pointer.cast().as_ref() }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> &mut Running<'_, Token<'_, T>> {
        // SAFETY: as in `get`, and the box is borrowed uniquely along with `self`.
        unsafe { self.erased.pointer.cast().as_mut() }
    }
}
