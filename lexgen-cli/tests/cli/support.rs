//! Runs programs in a folder of their own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub const LEXGEN: &str = env!("CARGO_BIN_EXE_lexgen");

/// A file of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder whose `t.lex` holds `rules`.
    pub fn with_rules(rules: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("t.lex", rules);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn execute(&self, program: impl AsRef<Path>, arguments: &[&str], input: &[u8]) -> Ran {
        finish(self.command(program, arguments), input)
    }

    /// Makes the program `name` from the flex file `source`.
    pub fn compile_with_flex(&self, source: &str, name: &str) {
        self.execute("flex", &["-w", "-o", "flex.c", source], b"")
            .ok();
        self.execute("cc", &["-w", "-o", name, "flex.c"], b"").ok();
    }

    /// Makes the program `main` from `code`, which may declare the folder's files as modules.
    pub fn compile_main(&self, code: &str) {
        self.write("main.rs", code);
        self.execute("rustc", &["main.rs", "--edition", "2024"], b"")
            .ok();
    }

    /// `arguments` are separated by blanks.
    pub fn lexgen(&self, arguments: &str) -> Ran {
        self.lexgen_on(arguments, "")
    }

    pub fn lexgen_on(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        self.execute(
            LEXGEN,
            &arguments.split(' ').collect::<Vec<_>>(),
            input.as_ref(),
        )
    }

    /// Each token of `t.lex` as `NAME:text`.
    pub fn tokens(&self, input: impl AsRef<[u8]>) -> String {
        let ran = self.lexgen_on("run t.lex --format tsv", &input);
        assert!(ran.status == 0 || ran.out.contains("!error"), "{}", ran.err);
        let token = |row: &str| {
            let cells: Vec<&str> = row.split('\t').collect();
            let text = &input.as_ref()[cells[1].parse().unwrap()..cells[2].parse().unwrap()];
            format!(
                "{}:{}",
                cells[0].replace("!error", "!"),
                String::from_utf8_lossy(text)
            )
        };
        ran.out.lines().map(token).collect::<Vec<_>>().join(" ")
    }
}

pub fn finish(mut command: Command, input: &[u8]) -> Ran {
    let mut child = command
        .spawn()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that fails early does not read its input.
        scope.spawn(move || pipe.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ran {
        status: output.status.code().unwrap_or(-1),
        out,
        err,
    }
}

impl Ran {
    /// Its output, if it succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(self, status: i32, message: &str) {
        assert!(
            self.status == status && self.err.contains(message),
            "expected {status} and {message:?}: {self:?}"
        );
    }
}
