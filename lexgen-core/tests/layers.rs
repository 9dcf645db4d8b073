//! The modules form no circle: each uses only those above it in docs/architecture.md.

use std::fs;
use std::path::{Path, PathBuf};

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| rust_files(&entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path.with_extension("rs")]
            .into_iter()
            .filter(|file| file.exists())
            .collect(),
    }
}

/// The names in the first column of the manual's table of modules, in order.
fn listed_modules(manual: &str) -> Vec<&str> {
    let (_, section) = manual
        .split_once("## The modules of `lexgen-core`")
        .unwrap();
    let (section, _) = section.split_once("\n## ").unwrap();
    let first_cells = section
        .lines()
        .filter_map(|row| row.strip_prefix("| ")?.split('|').next());
    first_cells
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .collect()
}

#[test]
fn each_module_uses_only_those_above_it() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_to_string(package.join("../docs/architecture.md")).unwrap();
    let modules = listed_modules(&manual);
    for entry in fs::read_dir(package.join("src")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if matches!(name, "lib" | "scanner_tests") {
            continue;
        }
        let rank = modules.iter().position(|&listed| listed == name);
        let allowed = &modules[..=rank.unwrap_or_else(|| panic!("`{name}` is not in the manual"))];
        for file in rust_files(&path) {
            for after in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
                let used = after
                    .split(|next: char| next != '_' && !next.is_alphanumeric())
                    .next()
                    .unwrap();
                assert!(allowed.contains(&used), "{} uses `{used}`", file.display());
            }
        }
    }
}
