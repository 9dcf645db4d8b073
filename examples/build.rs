//! Generates each `.lex` example into `$OUT_DIR`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for file in [
        "lex/c.lex",
        "lex/includes.lex",
        "lex/interpolation.lex",
        "lex/wc.lex",
        "json/json.lex",
    ] {
        lexgen_core::Builder::new()
            .deny_warnings(true)
            .build(file)?;
    }
    Ok(())
}
