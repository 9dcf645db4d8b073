//! What a reader says about a text that it accepts, but that may be meant otherwise.

use crate::finding::Place;

/// More than these would bury the answer.
const MOST_REMARKS: usize = 20;

/// How something was read, and how to write what else may have been meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// Whether it was probably meant otherwise. If not, this is only a note.
    pub is_warning: bool,
    /// What it is about.
    pub place: Place,
    /// What to say.
    pub message: String,
}

/// The first few remarks on a text, each said once.
#[derive(Default)]
pub(super) struct Remarks(pub(super) Vec<Remark>);

impl Remarks {
    pub(super) fn note(&mut self, place: Place, message: String) {
        self.add(false, place, message);
    }

    pub(super) fn warn(&mut self, place: Place, message: String) {
        self.add(true, place, message);
    }

    fn add(&mut self, is_warning: bool, place: Place, message: String) {
        if self.0.len() < MOST_REMARKS && self.0.iter().all(|said| said.message != message) {
            self.0.push(Remark {
                is_warning,
                place,
                message,
            });
        }
    }
}
