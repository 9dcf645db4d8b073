//! Shows findings beside the text that they are about.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use lexgen_compiler::document::Document;
use lexgen_compiler::finding::{Finding, Place};
use lexgen_compiler::limits::Limit;
use lexgen_compiler::text::printable;

const MOST_SHOWN: usize = 100;
/// How many bytes are shown around a place, at most.
const WINDOW: usize = 2000;

/// The findings, with colours for a terminal.
pub fn render(findings: &[Finding], document: Document<'_>) -> String {
    render_with(&Renderer::styled(), findings, document)
}

/// The findings, without colours.
pub fn render_plainly(findings: &[Finding], document: Document<'_>) -> String {
    render_with(&Renderer::plain(), findings, document)
}

fn render_with(renderer: &Renderer, findings: &[Finding], document: Document<'_>) -> String {
    // The renderer shows ASCII controls as pictures; these are the others. The lengths are equal.
    let text = document
        .text
        .replace(|character| ('\u{80}'..'\u{a0}').contains(&character), "¿");
    let mut by_weight: Vec<&Finding> = findings.iter().collect();
    by_weight.sort_by_key(|finding| !finding.is_error());
    let document = Document {
        text: &text,
        ..document
    };
    let mut rendered: Vec<String> = by_weight
        .iter()
        .take(MOST_SHOWN)
        .map(|finding| renderer.render(&[group(finding, document)]) + "\n")
        .collect();
    rendered.extend(
        (findings.len() > MOST_SHOWN)
            .then(|| format!("and {} more\n", findings.len() - MOST_SHOWN)),
    );
    rendered.join("\n")
}

fn group<'a>(finding: &Finding, document: Document<'a>) -> Group<'a> {
    let text = document.text;
    let message = printable(&finding.message);
    let title = match finding.warning {
        Some(warning) => Level::WARNING.primary_title(message).id(warning.name()),
        None => Level::ERROR.primary_title(message),
    };
    let mut group = Group::with_title(title);
    let related = finding
        .related
        .iter()
        .map(|(place, part)| (within(text, place), Some(printable(part))));
    let primary = within(text, &finding.place);
    let own_file = document.locate(primary.start).file_place;
    let is_near = |place: &Place| {
        own_file.contains(&place.start) && place.start.abs_diff(primary.start) < WINDOW
    };
    let (near, far): (Vec<_>, Vec<_>) = related.partition(|(place, _)| is_near(place));
    if finding.place == (0..0) {
        group = group.element(Origin::path(printable(document.name)));
    } else {
        group = group.element(excerpt(
            document,
            [(primary, None)].into_iter().chain(near).collect(),
        ));
        group = group.elements(far.into_iter().map(|mark| excerpt(document, vec![mark])));
    }
    let raise = finding.limit.map(|limit| {
        let in_file = if limit == Limit::FileBytes {
            String::new()
        } else {
            format!(
                ", or in a `.lex` file with `%option limit-{}=N`",
                limit.name()
            )
        };
        format!("raise the limit with `--limit {}=N`{in_file}", limit.name())
    });
    group.elements(
        finding
            .help
            .iter()
            .chain(&raise)
            .map(|help| Level::HELP.message(printable(help))),
    )
}

/// The lines that hold some marks, of which those without a label are primary. The renderer's time
/// grows with all the text that it gets, so it gets little more than that.
fn excerpt(document: Document<'_>, marks: Vec<(Place, Option<String>)>) -> Element<'_> {
    let starts = || marks.iter().map(|mark| mark.0.start);
    let (first, last) = (starts().min().unwrap_or(0), starts().max().unwrap_or(0));
    let location = document.locate(first);
    let (text, path) = (
        &document.text[..location.file_place.end],
        printable(&location.file),
    );
    let start = text[..first].rfind('\n').map_or(0, |before| before + 1);
    if first - start > WINDOW {
        return Origin::path(path)
            .line(location.line)
            .char_column(location.column)
            .into();
    }
    let end = within(text, &(last..last + WINDOW)).end;
    let annotation = |(place, label): (Place, Option<String>)| {
        let kind = if label.is_some() {
            AnnotationKind::Context
        } else {
            AnnotationKind::Primary
        };
        kind.span(place.start - start..place.end.min(end) - start)
            .label(label)
    };
    Snippet::source(&text[start..end])
        .line_start(location.line)
        .path(path)
        .annotations(marks.into_iter().map(annotation))
        .into()
}

/// The whole characters that a place touches.
fn within(text: &str, place: &Place) -> Place {
    let start = (0..=place.start.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0);
    start
        ..(place.end.max(start)..text.len())
            .find(|&at| text.is_char_boundary(at))
            .unwrap_or(text.len())
}
