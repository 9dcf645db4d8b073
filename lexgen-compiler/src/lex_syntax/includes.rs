//! `%include`: reads other files, and keeps all of them as one text.
//!
//! Each file's text is appended to that of the first, so a place is still one range. But the parser
//! borrows that text, and cannot add to it. So it only notes each directive whose file is missing.
//! Those files are then read, and the parser starts again.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Overrides;
use super::decode::{Decoded, decode};
use super::lines::Lines;
use crate::document::Included;
use crate::finding::{Finding, Place};
use crate::limits::{Limit, Limits};

const DEEPEST: usize = 32;

/// Where a file's `%include`s lead, and which files they may read.
#[derive(Clone, Debug, Default)]
pub struct Includes {
    /// The file that has them. Paths count from its folder.
    pub file: PathBuf,
    /// Which files may be read.
    pub permitted: Permitted,
}

/// Which files `%include` may read. Paths here are canonical.
#[derive(Clone, Debug, Default)]
pub enum Permitted {
    /// No file.
    #[default]
    None,
    /// Any file.
    All,
    /// These files, and those in these folders.
    Within(Vec<PathBuf>),
}

/// The text of a file and of those that it includes.
pub struct Sources {
    pub text: String,
    pub latin1: Vec<usize>,
    /// The first file, which has no name, and then the others.
    pub files: Vec<Included>,
    /// The number of each file, by its canonical path.
    numbers: FxHashMap<PathBuf, usize>,
    /// For each directive, by where its path starts: the number of its file, or why there is none.
    resolved: FxHashMap<usize, Result<usize, Finding>>,
}

impl Includes {
    /// Lets the file at `path` include any other.
    pub fn of_file(path: &Path) -> Self {
        Self {
            file: path.into(),
            permitted: Permitted::All,
        }
    }
}

/// Runs `parse` again for as long as it asks for more files. It fails if `bytes` cannot be read.
pub fn with_includes<T>(
    bytes: &[u8],
    overrides: &Overrides,
    mut parse: impl FnMut(&mut Includer<'_>) -> T,
) -> Result<T, Box<Finding>> {
    let size = overrides.limits.check(Limit::FileBytes, bytes.len());
    size.map_err(|too_big| Finding::too_big(0..0, &too_big))?;
    let decoded = decode(bytes).map_err(|message| Finding::error(0..0, message))?;
    let mut sources = Sources::new(decoded, &overrides.includes);
    loop {
        let mut includer = Includer::new(&sources);
        let parsed = parse(&mut includer);
        if includer.wanted.is_empty() {
            return Ok(parsed);
        }
        for path in includer.wanted {
            sources.load(path, &overrides.includes, &overrides.limits);
        }
    }
}

impl Sources {
    pub(super) fn new(Decoded { text, latin1 }: Decoded, includes: &Includes) -> Self {
        let first = Included {
            name: PathBuf::new(),
            path: includes.file.clone(),
            place: 0..text.len(),
        };
        let is_on_disk = !matches!(includes.permitted, Permitted::None);
        let canonical = is_on_disk
            .then(|| includes.file.canonicalize().ok())
            .flatten();
        Self {
            text,
            latin1,
            files: vec![first],
            numbers: canonical.map(|path| (path, 0)).into_iter().collect(),
            resolved: FxHashMap::default(),
        }
    }

    /// Reads the file whose path is written at `place`.
    pub(super) fn load(&mut self, place: Place, includes: &Includes, limits: &Limits) {
        let includer = &self.files[self
            .files
            .partition_point(|file| file.place.start <= place.start)
            - 1];
        let beside = |file: &Path| {
            file.parent()
                .unwrap_or(Path::new(""))
                .join(&self.text[place.clone()])
        };
        let (name, path) = (beside(&includer.name), beside(&includer.path));
        let cannot_read = |error: io::Error| {
            Finding::error(
                place.clone(),
                format!("cannot read {}: {error}", path.display()),
            )
        };
        let number = canonical_if_permitted(&path, &includes.permitted)
            .map_err(cannot_read)
            .and_then(|canonical| {
                if let Some(&known) = self.numbers.get(&canonical) {
                    return Ok(known);
                }
                let bytes = read(&canonical, limits).map_err(cannot_read)?;
                let size = limits.check(Limit::FileBytes, self.text.len() + bytes.len());
                size.map_err(|too_big| Finding::too_big(place.clone(), &too_big))?;
                let decoded =
                    decode(&bytes).map_err(|message| cannot_read(io::Error::other(message)))?;
                self.numbers.insert(canonical, self.files.len());
                Ok(self.append(name, path.clone(), &decoded))
            });
        self.resolved.insert(place.start, number);
    }

    fn append(&mut self, name: PathBuf, path: PathBuf, decoded: &Decoded) -> usize {
        self.text.push('\n');
        let start = self.text.len();
        self.text.push_str(&decoded.text);
        self.latin1
            .extend(decoded.latin1.iter().map(|at| start + at));
        let place = start..self.text.len();
        self.files.push(Included { name, path, place });
        self.files.len() - 1
    }
}

fn canonical_if_permitted(path: &Path, permitted: &Permitted) -> io::Result<PathBuf> {
    let refusal = || io::Error::other("including this file is not allowed here");
    match permitted {
        Permitted::None => Err(refusal()),
        Permitted::All => path.canonicalize(),
        // A missing file gets the same answer, so that nobody can probe for one.
        Permitted::Within(places) => {
            let is_within =
                |canonical: &PathBuf| places.iter().any(|place| canonical.starts_with(place));
            path.canonicalize().ok().filter(is_within).ok_or_else(|| {
                io::Error::other("it does not exist, or including it is not allowed here")
            })
        }
    }
}

fn read(path: &Path, limits: &Limits) -> io::Result<Vec<u8>> {
    // Opening a pipe could wait for ever.
    if !path.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    read_limited(File::open(path)?, limits)
}

/// Reads no more than it takes to see that the input is past the limit.
pub fn read_limited(input: impl Read, limits: &Limits) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = limits.get(Limit::FileBytes) as u64;
    input.take(most + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Follows the directives during one pass of the parser.
pub struct Includer<'t> {
    pub sources: &'t Sources,
    /// The paths whose files are not there yet.
    pub wanted: Vec<Place>,
    /// Whether some file could not be read.
    pub has_failed: bool,
    /// The files that are being read, the outermost first.
    open: Vec<usize>,
    /// The files whose declarations have been read.
    declared: FxHashSet<usize>,
    /// How much text there is, with each file counted as often as it is included.
    bytes: usize,
}

/// What a directive takes from its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Declarations,
    Rules,
}

impl<'t> Includer<'t> {
    pub(super) fn new(sources: &'t Sources) -> Self {
        Self {
            sources,
            wanted: Vec::new(),
            has_failed: false,
            open: vec![0],
            declared: FxHashSet::default(),
            bytes: sources.files[0].place.len(),
        }
    }

    /// Moves `lines` to a section of the file that `path` names. Unless there is nothing to read,
    /// it returns where they were, for [`leave`](Self::leave).
    pub fn enter(
        &mut self,
        path: Place,
        section: Section,
        lines: &mut Lines<'t>,
        limits: &Limits,
    ) -> Result<Option<Lines<'t>>, Box<Finding>> {
        let Some(resolved) = self.sources.resolved.get(&path.start) else {
            self.wanted.push(path);
            return Ok(None);
        };
        self.has_failed |= resolved.is_err();
        let number = resolved.clone()?;
        if let Some(first) = self.open.iter().position(|&open| open == number) {
            let name = |&number: &usize| self.sources.files[number].path.display().to_string();
            let circle: Vec<_> = self.open[first..]
                .iter()
                .chain([&number])
                .map(name)
                .collect();
            let message = format!("this file includes itself: {}", circle.join(" → "));
            return Err(Finding::error(path, message).into());
        }
        if self.open.len() > DEEPEST {
            return Err(
                Finding::error(path, format!("includes can be at most {DEEPEST} deep")).into(),
            );
        }
        // Two files may both need a third.
        if section == Section::Declarations && !self.declared.insert(number) {
            return Ok(None);
        }
        let place = &self.sources.files[number].place;
        self.bytes += place.len() + 1;
        let size = limits.check(Limit::FileBytes, self.bytes);
        size.map_err(|too_big| Finding::too_big(path, &too_big))?;
        self.open.push(number);
        let mut inner = Lines::new(&self.sources.text[..place.end], lines.language);
        inner.at = place.start;
        if section == Section::Rules {
            inner.skip_declarations();
        }
        Ok(Some(std::mem::replace(lines, inner)))
    }

    pub fn leave(&mut self, lines: &mut Lines<'t>, outer: Lines<'t>) {
        self.open.pop();
        *lines = outer;
    }
}
