//! What the command line and build scripts share around the pipeline: files in, messages out.

mod files;
mod report;

pub use self::files::write_output;
pub use self::report::{render, render_plainly};

use crate::generate::{minimal, standalone};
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

/// How to load a file. The default is for looking at its patterns.
#[derive(Clone, Copy, Default)]
pub struct LoadOptions {
    /// What becomes of its code.
    pub code: CodeUse,
    /// Whether even the matches that are skipped are to be reported.
    pub reports_every_match: bool,
}

/// What becomes of a file's code.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum CodeUse {
    /// Its mistakes do not matter.
    #[default]
    Ignored,
    /// Its mistakes are reported, unless it is C.
    Checked,
    /// It goes into a generated file, so it must be Rust.
    Compiled,
}

impl LoadOptions {
    /// For finding a file's mistakes.
    pub const CHECK: Self = Self {
        code: CodeUse::Checked,
        reports_every_match: false,
    };
    /// For generating its lexer.
    pub const BUILD: Self = Self {
        code: CodeUse::Compiled,
        reports_every_match: false,
    };
}

impl Loaded {
    /// Reads and compiles a file.
    pub fn new(bytes: &[u8], overrides: &Overrides, options: LoadOptions) -> Self {
        let is_compiled = options.code == CodeUse::Compiled;
        let overrides = Overrides {
            language: is_compiled.then_some(Language::Rust),
            ..overrides.clone()
        };
        let (mut file, mut findings) = LexFile::parse(bytes, &overrides);
        if options.code != CodeUse::Ignored
            && findings.iter().all(|finding| finding.limit.is_none())
        {
            findings.extend(file.rust_errors(&findings));
            findings.extend(minimal::refusals(&file));
        }
        let own_text = &file.text[file.document("").locate(0).file_place];
        if let Some(name) = first_grmtools_name(own_text) {
            // Whatever else seems wrong comes from reading the file as flex's.
            findings = vec![grmtools_error(name)];
            file.spec.rules.clear();
        }
        if !is_compiled {
            file.spec.fire_end_rules_once();
        }
        file.spec.reports_every_match |= options.reports_every_match;
        let compiled = compile(&file.spec, &mut findings);
        Self {
            file,
            findings,
            compiled,
        }
    }

    /// The generated file, or else `None` and a finding that says why.
    pub fn generate(&mut self, file_name: &str) -> Option<String> {
        standalone(&self.file, self.compiled.as_ref()?, file_name)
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
