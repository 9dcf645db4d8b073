//! Errors and warnings, as the page shows them.

use lexgen_compiler::document::Document;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::text::printable;
use serde::Serialize;

use super::offsets::{PageOffsets, PageSpan};

const MOST_SHOWN: usize = 100;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PageFinding {
    is_error: bool,
    /// A warning's name.
    name: Option<&'static str>,
    #[serde(flatten)]
    main: Remark,
    related: Vec<Remark>,
    help: Vec<String>,
}

#[derive(Serialize)]
struct Remark {
    message: String,
    /// Such as `line 3`, or `line 3 of common.lex`.
    line: String,
    /// `None` if it is about an included file.
    span: Option<PageSpan>,
}

/// The findings about `document`, errors first.
pub(super) fn for_page(findings: &[Finding], document: Document<'_>) -> Vec<PageFinding> {
    let offsets = PageOffsets::new(document.text);
    let remark = |place: &Place, message: &str| {
        let location = document.locate(place.start);
        let is_included = location.file_place.start > 0;
        let mut line = format!("line {}", location.line);
        if is_included {
            line += &format!(" of {}", printable(&location.file));
        }
        Remark {
            message: printable(message),
            line,
            span: (!is_included).then(|| offsets.span(place)),
        }
    };
    let convert = |finding: &Finding| {
        let raise = finding.limit.map(|limit| {
            format!(
                "to raise the limit, start `lexgen play` with `--limit {}=N`",
                limit.name()
            )
        });
        let is_refused_include = finding.message.ends_with("not allowed here");
        let save = is_refused_include
            .then(|| "to include another file, save the `%include` in your own editor".into());
        let related = finding.related.iter();
        PageFinding {
            is_error: finding.is_error(),
            name: finding.warning.map(|warning| warning.name()),
            main: remark(&finding.place, &finding.message),
            related: related.map(|(place, part)| remark(place, part)).collect(),
            help: finding
                .help
                .as_deref()
                .map(printable)
                .into_iter()
                .chain(raise)
                .chain(save)
                .collect(),
        }
    };
    let mut sorted: Vec<&Finding> = findings.iter().collect();
    sorted.sort_by_key(|finding| !finding.is_error());
    sorted.into_iter().take(MOST_SHOWN).map(convert).collect()
}
