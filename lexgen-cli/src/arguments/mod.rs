//! The command line's grammar, and its help.

mod port;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use lexgen_compiler::finding::Warning;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::limits::Limit;

pub(crate) use self::port::Port;

/// Generates Rust lexers from flex-style files, and runs, checks and explains them
#[derive(Parser)]
#[command(
    name = "lexgen",
    version,
    after_help = "\
Examples:
  lexgen init                             write a small tokens.lex to start from
  lexgen run tokens.lex input.txt         tokenize a file, with no compile step
  lexgen build tokens.lex -o lexer.rs     write a lexer that needs no crate

A file named `-` is standard input or output. The exit status is 0 for success; 1 for faulty rules,
unmatched input, a stale file or a difference; and 2 for wrong usage or an I/O failure."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

const SOURCES: &str = "\
A SOURCE is a .lex or .l file, a Rust file with an enum that derives Lexer or Logos (FILE.rs or
FILE.rs:NAME), a .fa file, `regex:PATTERN` in the regex crate's syntax, or `textbook:PATTERN`, where
`+` is union and `ε` and `∅` are constants.";

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Write a lexer as one Rust file that needs no crate
    #[command(
        after_help = "Examples:\n  lexgen build tokens.lex -o src/lexer.rs\n  lexgen build tokens.lex -o src/lexer.rs --check"
    )]
    Build(Build),
    /// Tokenize a file or standard input; code actions are not run
    #[command(
        after_help = "Examples:\n  lexgen run tokens.lex input.txt\n  echo 'let x' | lexgen run tokens.lex --format tsv --all"
    )]
    Run(Run),
    /// Report errors and warnings
    #[command(
        after_help = "Examples:\n  lexgen check tokens.lex --deny-warnings\n  lexgen check src/token.rs\n  lexgen check scanner.l --8bit --stats"
    )]
    Check(Check),
    /// Say what each rule really wins, and who takes the rest
    #[command(
        after_help = "Examples:\n  lexgen explain tokens.lex\n  lexgen explain tokens.lex Name"
    )]
    Explain(Explain),
    /// Show one stage between a regular expression and a minimal DFA
    #[command(after_help = format!("{SOURCES}

Examples:
  lexgen show 'textbook:(0+1)*1(0+1)' --as min
  lexgen show machine.fa --as min --steps
  lexgen show machine.fa --as regex --method kleene --textbook --steps
  lexgen show tokens.lex --as min --rule Number --format svg > number.svg"))]
    Show(Show),
    /// Prove two lexers or languages equal, or print a shortest input on which they differ
    #[command(after_help = format!("{SOURCES}\n\nExamples:\n  lexgen equiv old.lex new.lex\n  lexgen equiv scanner.l src/token.rs\n  lexgen equiv 'regex:(ab)*a' 'regex:a(ba)*'"))]
    Equiv(Equiv),
    /// Translate a flex or grmtools file; an action that cannot be translated becomes `todo!`
    #[command(after_help = "Example:\n  lexgen port scanner.l -o tokens.lex")]
    Port(Port),
    /// Open a page in the browser that shows rules, tokens and automata as you edit them
    #[command(
        after_help = "Examples:\n  lexgen play\n  lexgen play tokens.lex --port 8000 --no-open"
    )]
    #[cfg(feature = "playground")]
    Play(Play),
    /// Write a small, commented file to start from
    #[command(after_help = "Example:\n  lexgen init src/tokens.lex")]
    Init {
        /// The file to create
        #[arg(default_value = "tokens.lex")]
        file: PathBuf,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  lexgen completions bash > ~/.local/share/bash-completion/completions/lexgen"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// How to read rules.
#[derive(Args)]
pub(crate) struct Reading {
    /// Match bytes, as flex does, rather than characters
    #[arg(long = "8bit")]
    eight_bit: bool,
    /// Set a limit, such as dfa-states=500000
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    limit: Vec<(Limit, usize)>,
}

/// What to do about warnings.
#[derive(Args)]
pub(crate) struct Warnings {
    /// Do not give this warning
    #[arg(long, value_name = "WARNING", value_parser = Warning::from_name, value_delimiter = ',')]
    pub(crate) allow: Vec<Warning>,
    /// Fail on any warning
    #[arg(long)]
    pub(crate) deny_warnings: bool,
}

#[derive(Args)]
pub(crate) struct Build {
    /// The .lex file
    pub(crate) file: PathBuf,
    /// The file to write
    #[arg(short, long, default_value = "-")]
    pub(crate) output: PathBuf,
    /// Write nothing, and fail if the output file is stale
    #[arg(long)]
    pub(crate) check: bool,
    /// Emit no `unsafe`
    #[arg(long)]
    pub(crate) safe: bool,
    /// Do without the standard library
    #[arg(long)]
    pub(crate) no_std: bool,
    /// Do without an allocator too
    #[arg(long)]
    pub(crate) no_alloc: bool,
    /// Where the scanner comes from: `embedded` in the file, the `crate` lexgen-rs, or a `minimal` one in the file
    #[arg(long, value_name = "WHERE", value_parser = lexgen_compiler::lex_syntax::options::Runtime::from_name)]
    pub(crate) runtime: Option<lexgen_compiler::lex_syntax::options::Runtime>,
    #[command(flatten)]
    pub(crate) warnings: Warnings,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Run {
    /// A .lex or .l file, or a Rust file with an enum that derives Lexer or Logos: FILE.rs[:NAME]
    pub(crate) file: PathBuf,
    /// The text to tokenize
    #[arg(default_value = "-")]
    pub(crate) input: PathBuf,
    /// Start in this mode
    #[arg(long)]
    pub(crate) mode: Option<String>,
    /// List skipped text too
    #[arg(long)]
    pub(crate) all: bool,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t = TokenFormat::Table)]
    pub(crate) format: TokenFormat,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum TokenFormat {
    /// Position, name and text
    Table,
    /// The input, coloured by token
    Highlight,
    /// An array of objects
    Json,
    /// NAME, START, END and the rule's LINE
    Tsv,
}

#[derive(Args)]
pub(crate) struct Check {
    /// A .lex or .l file, or a Rust file with an enum that derives Lexer or Logos: FILE.rs[:NAME]
    pub(crate) file: PathBuf,
    /// Print the size of each stage, and whether lexing takes linear time
    #[arg(long)]
    pub(crate) stats: bool,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = FindingFormat::Text)]
    pub(crate) format: FindingFormat,
    #[command(flatten)]
    pub(crate) warnings: Warnings,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum FindingFormat {
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Explain {
    /// A .lex or .l file, or a Rust file with an enum that derives Lexer or Logos: FILE.rs[:NAME]
    pub(crate) file: PathBuf,
    /// Explain only the rules with this token, pattern or line number
    pub(crate) name: Option<String>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Show {
    /// A file or a pattern
    pub(crate) source: OsString,
    /// The stage to show
    #[arg(long = "as", value_enum, value_name = "STAGE", default_value_t = Stage::Min)]
    pub(crate) stage: Stage,
    /// How to print it
    #[arg(long, value_enum, default_value_t = StageFormat::Table)]
    pub(crate) format: StageFormat,
    /// How to make a regular expression
    #[arg(long, value_enum, default_value_t = Method::Eliminate)]
    pub(crate) method: Method,
    /// Write a regular expression with `+` for union
    #[arg(long)]
    pub(crate) textbook: bool,
    /// Print the working too: each round of minimization, each eliminated state, or each k's table
    #[arg(long)]
    pub(crate) steps: bool,
    /// Show the strings that the source does not accept
    #[arg(long)]
    pub(crate) complement: bool,
    /// Consider only strings of these characters
    #[arg(long, value_name = "CHARS")]
    pub(crate) alphabet: Option<String>,
    /// Show only the rules with this token, pattern or line number
    #[arg(long, value_name = "NAME")]
    pub(crate) rule: Vec<String>,
    /// Show only this mode
    #[arg(long)]
    pub(crate) mode: Option<String>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Stage {
    /// The ε-NFA, with each state's ε-closure
    Enfa,
    /// The same states without ε-arcs
    Nfa,
    /// The DFA, with each state's subset
    Dfa,
    /// The minimal DFA, with the states that merged
    Min,
    /// A regular expression
    Regex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum StageFormat {
    Table,
    Fa,
    Dot,
    Mermaid,
    Svg,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Method {
    /// State elimination on a generalized NFA
    Eliminate,
    /// Kleene's recurrence for R(i,j,k)
    Kleene,
}

#[derive(Args)]
pub(crate) struct Equiv {
    /// A file or a pattern
    #[arg(value_name = "SOURCE")]
    pub(crate) first: OsString,
    /// Another
    #[arg(value_name = "SOURCE")]
    pub(crate) second: OsString,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[cfg(feature = "playground")]
#[derive(Args)]
pub(crate) struct Play {
    /// The .lex, .l, .rs or .fa file to follow; without one, the page starts with an example
    pub(crate) file: Option<PathBuf>,
    /// Listen on this port, rather than on any free one
    #[arg(long, value_name = "N")]
    pub(crate) port: Option<u16>,
    /// Print the address, but do not start a browser
    #[arg(long)]
    pub(crate) no_open: bool,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

impl Reading {
    pub(crate) fn overrides(&self) -> Overrides {
        let mut overrides = Overrides {
            reads_bytes: self.eight_bit,
            ..Overrides::default()
        };
        for &(limit, value) in &self.limit {
            overrides.limits.set(limit, value);
        }
        overrides
    }
}

fn limit(argument: &str) -> Result<(Limit, usize), String> {
    let (name, value) = argument.split_once('=').ok_or("expected NAME=N")?;
    Ok((
        Limit::from_name(name)?,
        value
            .replace('_', "")
            .parse()
            .map_err(|_| "a limit must be a whole number")?,
    ))
}
