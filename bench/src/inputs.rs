//! Finds real files: in this package's dependencies, in Debian's packages, and in named folders.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub struct Input {
    pub name: String,
    pub grammar: &'static str,
    pub files: Vec<String>,
}

/// A name, the grammar, the Debian package, and its folder.
const FROM_DEBIAN: [(&str, &str, &str, &str); 4] = [
    (
        "ISO codes",
        "json",
        "iso-codes",
        "/usr/share/iso-codes/json",
    ),
    ("PostgreSQL", "sql", "postgresql", "/usr/share/postgresql"),
    (
        "Russian text",
        "words",
        "fortunes-ru",
        "/usr/share/games/fortunes/ru",
    ),
    (
        "Chinese text",
        "words",
        "fortunes-zh",
        "/usr/share/games/fortunes/chinese",
    ),
];

pub fn all(folders: &[PathBuf]) -> Vec<Input> {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml");
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--manifest-path"])
        .arg(manifest)
        .output();
    let metadata = String::from_utf8(output.expect("cargo must run").stdout).unwrap();
    let packages: Value = serde_json::from_str(&metadata).expect("`cargo metadata` must succeed");
    let folder_of = |name: &str| {
        let package = packages["packages"]
            .as_array()
            .unwrap()
            .iter()
            .find(|package| package["name"] == name)
            .unwrap();
        Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("")
    };
    let input = |name: &str, grammar, paths: &[PathBuf]| {
        let files = paths
            .iter()
            .flat_map(|path| files_in(path))
            .filter(|file| grammar_of(file) == Some(grammar));
        Input {
            name: name.into(),
            grammar,
            files: files
                .filter_map(|file| fs::read_to_string(file).ok())
                .collect(),
        }
    };
    let mut inputs = vec![
        input(
            "sqlite3.c",
            "c",
            &[folder_of("libsqlite3-sys").join("sqlite3/sqlite3.c")],
        ),
        input("Lua", "c", &[folder_of("lua-src")]),
        input(
            "Rust crates",
            "rust",
            &["syn", "regex-automata", "serde_json"].map(|name| folder_of(name).join("src")),
        ),
        Input {
            name: "cargo metadata".into(),
            grammar: "json",
            files: vec![metadata.clone()],
        },
    ];
    for (name, grammar, package, path) in FROM_DEBIAN {
        let found = input(name, grammar, &[path.into()]);
        if found.files.is_empty() {
            eprintln!("note: skipping {name}; Debian's {package} is not installed")
        } else {
            inputs.push(found)
        }
    }
    for folder in folders {
        let files = files_in(folder);
        assert!(
            !files.is_empty(),
            "there are no files in {}",
            folder.display()
        );
        for file in files.iter().filter(|file| grammar_of(file) == Some("json")) {
            inputs.push(input(
                &file.file_name().unwrap().to_string_lossy(),
                "json",
                std::slice::from_ref(file),
            ));
        }
        for grammar in ["c", "rust", "sql", "words"] {
            inputs.push(input(
                &format!("{} ({grammar})", folder.display()),
                grammar,
                std::slice::from_ref(folder),
            ));
        }
    }
    inputs.retain(|input| !input.files.is_empty());
    inputs
}

fn grammar_of(file: &Path) -> Option<&'static str> {
    match file.extension().map(|extension| extension.to_str()) {
        Some(Some("c" | "h")) => Some("c"),
        Some(Some("rs")) => Some("rust"),
        Some(Some("json")) => Some("json"),
        Some(Some("sql")) => Some("sql"),
        Some(Some("txt")) | None => Some("words"),
        _ => None,
    }
}

fn files_in(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else {
        return path
            .is_file()
            .then(|| path.to_owned())
            .into_iter()
            .collect();
    };
    let mut paths: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| !path.is_symlink())
        .collect();
    paths.sort();
    paths.iter().flat_map(|path| files_in(path)).collect()
}
