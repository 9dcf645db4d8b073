//! The text that findings point into, which may hold several files.

use std::borrow::Cow;
use std::path::PathBuf;

use crate::finding::Place;

/// A file that another includes.
#[derive(Clone, Debug)]
pub struct Included {
    /// Where it is, from the folder of the first file.
    pub name: PathBuf,
    /// Where it is, from the working directory.
    pub path: PathBuf,
    /// Its part of the whole text.
    pub place: Place,
}

/// A file or a pattern, and after it the text of each file that it includes.
#[derive(Clone, Copy)]
pub struct Document<'a> {
    /// What to call the first file.
    pub name: &'a str,
    /// All of the text.
    pub text: &'a str,
    /// The other files, in order.
    pub included: &'a [Included],
}

/// Where an offset lies.
pub struct Location<'a> {
    /// Its file.
    pub file: Cow<'a, str>,
    /// Where that file starts and ends in the whole text.
    pub file_place: Place,
    /// Its line there, from 1.
    pub line: usize,
    /// Its column, in characters and from 1.
    pub column: usize,
}

impl<'a> Document<'a> {
    /// A text that includes nothing.
    pub fn alone(name: &'a str, text: &'a str) -> Self {
        Self {
            name,
            text,
            included: &[],
        }
    }

    /// The included file that `offset` is in, unless it is in the first one.
    pub fn included_at(&self, offset: usize) -> Option<&'a Included> {
        self.included.iter().rfind(|own| own.place.start <= offset)
    }

    /// The file, the line and the column of `offset`.
    pub fn locate(&self, offset: usize) -> Location<'a> {
        let (file, file_place) = match self.included_at(offset) {
            Some(own) => (own.path.to_string_lossy(), own.place.clone()),
            None => {
                let end = self
                    .included
                    .first()
                    .map_or(self.text.len(), |next| next.place.start - 1);
                (self.name.into(), 0..end)
            }
        };
        let before = &self.text.as_bytes()[file_place.start..offset.min(file_place.end)];
        let mut lines = before.rsplit(|&byte| byte == b'\n');
        let own_line = String::from_utf8_lossy(lines.next().unwrap_or_default());
        Location {
            file,
            file_place,
            line: 1 + lines.count(),
            column: 1 + own_line.chars().count(),
        }
    }
}
