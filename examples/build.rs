//! Generates each `.lex` example into `$OUT_DIR`.

use lexgen_core::Runtime;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (file, runtime) in [
        ("lex/c.lex", Runtime::Embedded),
        ("lex/includes.lex", Runtime::Embedded),
        ("lex/interpolation.lex", Runtime::Crate),
        ("lex/template.lex", Runtime::Embedded),
        ("lex/wc.lex", Runtime::Embedded),
        ("json/json.lex", Runtime::Embedded),
    ] {
        lexgen_core::Builder::new()
            .deny_warnings(true)
            .runtime(runtime)
            .build(file)?;
    }
    Ok(())
}
