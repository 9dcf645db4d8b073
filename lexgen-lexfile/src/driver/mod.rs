//! What the command line and build scripts share around the pipeline: files in, messages out.

mod files;
mod report;

pub use self::files::write_output;
pub use self::report::{render, render_plainly};

use crate::generate::standalone;
use crate::read::LexFile;
use crate::read::grmtools::{first_grmtools_name, grmtools_error};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::pipeline::{Compiled, compile};

/// A `.lex` file that has been through the pipeline.
pub struct Loaded {
    /// The file.
    pub file: LexFile,
    /// Its errors and warnings, in order.
    pub findings: Vec<Finding>,
    /// The lexer, unless there are errors.
    pub compiled: Option<Compiled>,
}

/// What a file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Its code must be Rust.
    Build,
    /// Its code is checked if it looks like Rust.
    Check,
    /// It is compared with another, so it must not be mistaken for flex's.
    Compare,
    /// Its code does not matter.
    Inspect,
    /// The same, and even skips are to be reported.
    ListEveryMatch,
    /// It is checked, and even skips are to be reported.
    CheckAndList,
}

impl Loaded {
    /// Reads and compiles a file.
    pub fn new(bytes: &[u8], overrides: &Overrides, purpose: Purpose) -> Self {
        let overrides = Overrides {
            language: (purpose == Purpose::Build).then_some(Language::Rust),
            ..overrides.clone()
        };
        let (mut file, mut findings) = LexFile::parse(bytes, &overrides);
        let is_checked = matches!(purpose, Purpose::Check | Purpose::CheckAndList);
        let is_rust = purpose == Purpose::Build || (is_checked && file.has_rust_actions());
        if is_rust && findings.iter().all(|finding| finding.limit.is_none()) {
            findings.extend(file.rust_errors(&findings));
        }
        let is_judged = is_checked || matches!(purpose, Purpose::Build | Purpose::Compare);
        if (is_judged || findings.iter().any(Finding::is_error))
            && let Some(name) =
                first_grmtools_name(&file.text[file.document("").locate(0).file_place])
        {
            // Whatever else seems wrong comes from reading the file as flex's.
            findings = vec![grmtools_error(name)];
            file.spec.rules.clear();
        }
        if purpose != Purpose::Build {
            file.spec.fire_end_rules_once();
        }
        file.spec.reports_every_match |=
            matches!(purpose, Purpose::ListEveryMatch | Purpose::CheckAndList);
        let compiled = compile(&file.spec, &mut findings);
        Self {
            file,
            findings,
            compiled,
        }
    }

    /// The generated file, or else `None` and a finding that says why.
    pub fn generate(&mut self, file_name: &str) -> Option<String> {
        standalone(&self.file, &self.compiled.as_ref()?.layout, file_name)
            .map_err(|error| self.findings.push(*error))
            .ok()
    }
}

/// Runs `work` with stack enough for the deepest nesting that the limits allow, even unoptimised.
pub fn with_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    const STACK: usize = 192 << 20;
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, &work)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
