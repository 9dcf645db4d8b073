//! Generates a lexer from a build script.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use lexgen_compiler::finding::Warning;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::includes::{Includes, read_limited};
use lexgen_compiler::lex_syntax::options::Runtime;
use lexgen_compiler::limits::Limit;
use lexgen_compiler::text::printable;
use lexgen_lexfile::driver::{LoadOptions, Loaded, render_plainly, with_deep_stack, write_output};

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

    /// Writes to this file rather than into `$OUT_DIR`. If it is deleted or changed, the next build
    /// writes it again.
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
        depend_on(path);
        let bytes = File::open(path)
            .and_then(|file| read_limited(file, &self.overrides.limits))
            .map_err(|error| cannot("read", path, &error))?;
        let Generated {
            code,
            messages,
            inputs,
        } = with_deep_stack(|| self.generate(path, &bytes));
        let is_denied = self.deny_warnings && !messages.is_empty();
        let Some(code) = code.filter(|_| !is_denied) else {
            let (name, messages) = (shown(path), messages.trim_end());
            return Err(BuildError(format!(
                "cannot generate a lexer from {name}\n\n{messages}"
            )));
        };
        for line in messages.lines() {
            println!("cargo:warning={line}");
        }
        let output = self.output.clone().map_or_else(|| in_out_dir(path), Ok)?;
        claim(&output, path, self.output.is_none())?;
        let modified_before = modified(&output);
        write_output(&output, code.as_bytes(), &inputs)
            .map_err(|error| cannot("write", &output, &error))?;
        if self.output.is_some() && output.is_file() {
            depend_on(&output);
            if modified(&output) != modified_before {
                // If this fails, it costs one more build.
                let _ = date_like_newest_input(&output, &inputs);
            }
        }
        Ok(())
    }

    fn generate(&self, path: &Path, bytes: &[u8]) -> Generated {
        let overrides = Overrides {
            includes: Includes::of_file(path),
            ..self.overrides.clone()
        };
        let mut loaded = Loaded::new(bytes, &overrides, LoadOptions::BUILD);
        for included in &loaded.file.included {
            depend_on(&included.path);
        }
        let code = loaded.generate(&path.file_name().unwrap_or_default().to_string_lossy());
        let name = path.display().to_string();
        Generated {
            code,
            messages: render_plainly(&loaded.findings, loaded.file.document(&name)),
            inputs: loaded.file.paths(path),
        }
    }
}

struct Generated {
    /// `None` if the rules have errors.
    code: Option<String>,
    /// The errors and warnings.
    messages: String,
    /// The files that were read.
    inputs: Vec<PathBuf>,
}

fn in_out_dir(input: &Path) -> Result<PathBuf, BuildError> {
    let folder = std::env::var_os("OUT_DIR").ok_or_else(|| {
        let advice = "call this from a build script, or name a file with `Builder::output`";
        BuildError(format!("`OUT_DIR` is not set; {advice}"))
    })?;
    let name = input.file_name().unwrap_or_default();
    Ok(Path::new(&folder).join(name).with_extension("rs"))
}

fn shown(path: &Path) -> String {
    printable(&path.display().to_string())
}

fn cannot(verb: &str, path: &Path, error: &std::io::Error) -> BuildError {
    BuildError(format!("cannot {verb} {}: {error}", shown(path)))
}

fn depend_on(path: &Path) {
    let shown = path.display().to_string().replace('\n', " ");
    println!("cargo:rerun-if-changed={shown}");
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|data| data.modified()).ok()
}

/// Cargo takes a file that is newer than the script's start for one that has changed since, and
/// would build the crate a second time. The script itself counts as an input.
fn date_like_newest_input(output: &Path, inputs: &[PathBuf]) -> std::io::Result<()> {
    let script = std::env::current_exe()?;
    let times = inputs.iter().chain([&script]).map(|input| modified(input));
    let file = File::options().write(true).open(output)?;
    times
        .max()
        .flatten()
        .map_or(Ok(()), |newest| file.set_modified(newest))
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
        let [earlier, source, output] = [earlier.as_path(), source, output].map(shown);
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
