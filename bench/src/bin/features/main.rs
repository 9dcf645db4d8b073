//! Times a feeder against a slice, groups against the regex crate and re2c, edits against lexing
//! afresh, and a lexer made at run time against the derive.

mod dynamic;
mod edits;
mod feeder;
mod log;
mod grammars {
    include!(concat!(env!("OUT_DIR"), "/plain_grammars.rs"));
}

use lexgen_bench::inputs;
use lexgen_bench::options::{Options, cpu_name};

fn main() {
    let options = Options::from_arguments();
    let inputs = inputs::all(&options.folders);
    println!("On {}.\n", cpu_name());
    // It comes first, since counting its instructions runs this program again up to there.
    if "feeder".contains(&options.only) {
        feeder::measure(&inputs, &options);
    }
    if "log".contains(&options.only) {
        log::measure(options.rounds);
    }
    let sqlite = inputs.iter().find(|input| input.name == "sqlite3.c");
    if let Some(sqlite) = sqlite.filter(|_| "edits".contains(&options.only)) {
        edits::measure(&sqlite.files[0], options.rounds);
    }
    if "dynamic".contains(&options.only) {
        dynamic::measure(&inputs, options.rounds);
    }
}
