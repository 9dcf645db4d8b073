//! Counts instructions with valgrind. They are the same on every machine, and noise cannot touch them.
//!
//! A benchmark runs itself again under callgrind, which counts only inside [`counted`].

use std::fs;
use std::hint::black_box;
use std::process::Command;

const IS_CHILD: &str = "LEXGEN_BENCH_COUNTING";

/// The instructions that each of `jobs` takes, or `None` if valgrind is not installed.
///
/// The program must come to this call with the same jobs each time that it runs.
pub fn count<'j>(jobs: impl Iterator<Item = Box<dyn FnMut() -> u64 + 'j>>) -> Option<Vec<u64>> {
    if std::env::var_os(IS_CHILD).is_some() {
        jobs.for_each(|mut job| counted(&mut job));
        std::process::exit(0);
    }
    let folder = std::env::temp_dir().join(format!("lexgen-bench-{}", std::process::id()));
    fs::create_dir_all(&folder).expect("a temporary folder can be made");
    let function = "lexgen_bench::instructions::counted";
    let run = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", "--collect-atstart=no"])
        .args([
            format!("--toggle-collect={function}"),
            format!("--dump-after={function}"),
        ])
        .arg(format!("--callgrind-out-file={}/out", folder.display()))
        .arg(std::env::current_exe().expect("the program has a path"))
        .args(std::env::args().skip(1))
        .env(IS_CHILD, "1")
        .output();
    let counts = run.ok().map(|output| {
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let total = |number: usize| {
            let dump = fs::read_to_string(folder.join(format!("out.{number}")))
                .expect("each job has a dump");
            let total = dump.lines().find_map(|line| line.strip_prefix("totals: "));
            total
                .and_then(|total| total.parse().ok())
                .expect("a dump has a total")
        };
        (1..=jobs.count()).map(total).collect()
    });
    fs::remove_dir_all(&folder).expect("the temporary folder can be removed");
    if counts.is_none() {
        eprintln!("note: not counting instructions; valgrind is not installed");
    }
    counts
}

#[inline(never)]
fn counted(job: &mut dyn FnMut() -> u64) {
    black_box(job());
}
