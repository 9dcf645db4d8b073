//! The files of the page, which are built into the program.

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = &files![
    "index.html",
    "style.css",
    "picture.css",
    "icon.svg",
    "conversion_view.js",
    "dom.js",
    "editor.js",
    "findings.js",
    "followed_file.js",
    "layers.js",
    "lexer_view.js",
    "line_ends.js",
    "main.js",
    "picture.js",
    "server.js",
    "stepper.js",
    "token_details.js",
    "undo.js"
];

/// The media type and the text of the file at the URL path `path`.
pub(super) fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let wanted = match path {
        "/" => "index.html",
        _ => path.strip_prefix('/')?,
    };
    let (name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let media_type = match name.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some((media_type, text))
}
