//! The door for build scripts.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{Loaded, Purpose, render_plainly, with_deep_stack, write_output};
use crate::finding::Warning;
use crate::lexfile::{Includes, Overrides, Runtime, read_limited};
use crate::limits::Limit;
use crate::text::printable;

/// From a build script, generates `$OUT_DIR/NAME.rs` from `NAME.lex`.
///
/// ```no_run
/// fn main() -> Result<(), Box<dyn std::error::Error>> {
///     lexgen_core::build("src/tokens.lex")?;
///     Ok(())
/// }
/// // In the crate: mod tokens { include!(concat!(env!("OUT_DIR"), "/tokens.rs")); }
/// ```
///
/// # Errors
///
/// If the rules are faulty, or a file cannot be read or written.
pub fn build(path: impl AsRef<Path>) -> Result<(), BuildError> {
    Builder::new().build(path)
}

/// [`build`], with the options of `lexgen build`.
///
/// ```no_run
/// lexgen_core::Builder::new().safe(true).deny_warnings(true).build("src/tokens.lex")?;
/// # Ok::<(), lexgen_core::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    overrides: Overrides,
    deny_warnings: bool,
    output: Option<PathBuf>,
}

/// Why there is no lexer. `Debug` shows it as `Display` does, so `main` can return it.
pub struct BuildError(pub(crate) String);

impl Builder {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes to this file rather than into `$OUT_DIR`.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Self {
        self.output = Some(path.into());
        self
    }

    /// Matches bytes of a `&[u8]`, as flex does: `--8bit`.
    pub fn eight_bit(mut self, on: bool) -> Self {
        self.overrides.reads_bytes = on;
        self
    }

    /// Emits no `unsafe`: `--safe`.
    pub fn safe(mut self, on: bool) -> Self {
        self.overrides.safe = on;
        self
    }

    /// Does without the standard library: `--no-std`.
    pub fn no_std(mut self, on: bool) -> Self {
        self.overrides.no_std = on;
        self
    }

    /// Does without an allocator too: `--no-alloc`.
    pub fn no_alloc(mut self, on: bool) -> Self {
        self.overrides.no_alloc = on;
        self
    }

    /// Says where the file gets its scanner from: `--runtime`.
    pub fn runtime(mut self, runtime: Runtime) -> Self {
        self.overrides.runtime = Some(runtime);
        self
    }

    /// Fails on any warning: `--deny-warnings`.
    pub fn deny_warnings(mut self, on: bool) -> Self {
        self.deny_warnings = on;
        self
    }

    /// Does not give this warning: `--allow`.
    pub fn allow(mut self, warning: Warning) -> Self {
        self.overrides.allowed.push(warning);
        self
    }

    /// Sets a limit: `--limit`.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.overrides.limits.set(limit, value);
        self
    }

    /// Generates the lexer, and tells cargo what it depends on and what to warn about.
    ///
    /// # Errors
    ///
    /// If the rules are faulty, a file cannot be read or written, or two files of one name would
    /// get the same output.
    pub fn build(&self, path: impl AsRef<Path>) -> Result<(), BuildError> {
        let path = path.as_ref();
        let shown = path.display().to_string();
        let failed = |verb: &str, path: &Path, error| {
            BuildError(format!(
                "cannot {verb} {}: {error}",
                printable(&path.display().to_string())
            ))
        };
        depend_on(path);
        let bytes = File::open(path)
            .and_then(|file| read_limited(file, &self.overrides.limits))
            .map_err(|error| failed("read", path, error))?;
        let overrides = Overrides {
            includes: Includes::of_file(path),
            ..self.overrides.clone()
        };
        let (code, messages) = with_deep_stack(|| {
            let mut loaded = Loaded::new(&bytes, &overrides, Purpose::Build);
            for included in &loaded.file.included {
                depend_on(&included.path);
            }
            let code = loaded.generate(&path.file_name().unwrap_or_default().to_string_lossy());
            (
                code,
                render_plainly(&loaded.findings, loaded.file.document(&shown)),
            )
        });
        let Some(code) = code.filter(|_| !self.deny_warnings || messages.is_empty()) else {
            return Err(BuildError(format!(
                "cannot generate a lexer from {}\n\n{}",
                printable(&shown),
                messages.trim_end()
            )));
        };
        messages
            .lines()
            .for_each(|line| println!("cargo:warning={line}"));
        let in_out_dir = || {
            Some(
                Path::new(&std::env::var_os("OUT_DIR")?)
                    .join(path.file_name()?)
                    .with_extension("rs"),
            )
        };
        let Some(output) = self.output.clone().or_else(in_out_dir) else {
            return Err(BuildError(
                "`OUT_DIR` is not set; call this from a build script, or name a file with `Builder::output`".into(),
            ));
        };
        claim(&output, path, self.output.is_none())?;
        write_output(&output, code.as_bytes(), Some(path))
            .map_err(|error| failed("write", &output, error))
    }
}

fn depend_on(path: &Path) {
    let shown = path.display().to_string().replace('\n', " ");
    println!("cargo:rerun-if-changed={shown}");
}

/// Notes that this process writes `output` from `source`. It is an error if a default name would
/// replace what it has written from another source.
fn claim(output: &Path, source: &Path, is_default_name: bool) -> Result<(), BuildError> {
    static SOURCES: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut sources = SOURCES.lock().unwrap_or_else(PoisonError::into_inner);
    let is_other = |earlier: &&PathBuf| !same_file::is_same_file(earlier, source).unwrap_or(true);
    if let Some(earlier) = sources
        .get(output)
        .filter(|_| is_default_name)
        .filter(is_other)
    {
        let [earlier, source, output] =
            [earlier, source, output].map(|path| printable(&path.display().to_string()));
        return Err(BuildError(format!(
            "{earlier} and {source} would both be written to {output}\n\
             help: name the output of one, as in \
             `Builder::new().output(Path::new(&env::var(\"OUT_DIR\")?).join(\"other.rs\")).build(..)`"
        )));
    }
    sources.insert(output.into(), source.into());
    Ok(())
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for BuildError {}
