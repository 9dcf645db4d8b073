//! Errors and warnings, as the page shows them.

use lexgen_compiler::document::Document;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::notation;
use lexgen_compiler::text::printable;
use serde::Serialize;

use super::offsets::{PageOffsets, PageSpan};

const MOST_SHOWN: usize = 100;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PageFinding {
    severity: Severity,
    /// A warning's name.
    name: Option<&'static str>,
    #[serde(flatten)]
    main: Remark,
    related: Vec<Remark>,
    help: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Serialize)]
struct Remark {
    message: String,
    /// Such as `line 3`, or `line 3 of common.lex`. `None` if it is about no line.
    line: Option<String>,
    /// `None` if it is about nothing in the editor.
    span: Option<PageSpan>,
}

impl PageFinding {
    /// A note that is about no line.
    pub(super) fn note(message: &str) -> Self {
        let main = Remark {
            message: printable(message),
            line: None,
            span: None,
        };
        Self::plain(Severity::Note, main)
    }

    fn plain(severity: Severity, main: Remark) -> Self {
        Self {
            severity,
            name: None,
            main,
            related: Vec::new(),
            help: Vec::new(),
        }
    }
}

impl Remark {
    fn new(place: &Place, message: &str, document: Document<'_>, offsets: &PageOffsets) -> Self {
        let location = document.locate(place.start);
        let is_included = location.file_place.start > 0;
        let mut line = format!("line {}", location.line);
        if is_included {
            line += &format!(" of {}", printable(&location.file));
        }
        Self {
            message: printable(message),
            line: Some(line),
            span: (!is_included).then(|| offsets.span(place)),
        }
    }
}

/// What the reader of a pattern or a `.fa` file has said about `source`.
pub(super) fn of_remarks(remarks: &[notation::Remark], source: &str) -> Vec<PageFinding> {
    let (document, offsets) = (Document::alone("", source), PageOffsets::new(source));
    let convert = |own: &notation::Remark| {
        let severity = if own.is_warning {
            Severity::Warning
        } else {
            Severity::Note
        };
        PageFinding::plain(
            severity,
            Remark::new(&own.place, &own.message, document, &offsets),
        )
    };
    remarks.iter().map(convert).collect()
}

/// The findings about `document`, errors first.
pub(super) fn for_page(findings: &[Finding], document: Document<'_>) -> Vec<PageFinding> {
    let offsets = PageOffsets::new(document.text);
    let remark = |place: &Place, message: &str| Remark::new(place, message, document, &offsets);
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
            severity: if finding.is_error() {
                Severity::Error
            } else {
                Severity::Warning
            },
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
    let more = findings.len().saturating_sub(MOST_SHOWN);
    let rest = (more > 0).then(|| PageFinding::note(&format!("there are {more} more")));
    sorted
        .into_iter()
        .take(MOST_SHOWN)
        .map(convert)
        .chain(rest)
        .collect()
}
