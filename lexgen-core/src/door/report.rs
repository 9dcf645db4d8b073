//! Shows findings beside the text that they are about.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use crate::finding::{Finding, Place};
use crate::limits::Limit;
use crate::text::printable;

const MOST_SHOWN: usize = 100;
/// How many bytes are shown around a place, at most.
const WINDOW: usize = 2000;

/// The findings, with colours for a terminal.
pub fn render(findings: &[Finding], text: &str, path: &str) -> String {
    render_with(&Renderer::styled(), findings, text, path)
}

/// The findings, without colours.
pub fn render_plainly(findings: &[Finding], text: &str, path: &str) -> String {
    render_with(&Renderer::plain(), findings, text, path)
}

fn render_with(renderer: &Renderer, findings: &[Finding], text: &str, path: &str) -> String {
    // The renderer shows ASCII controls as pictures; these are the others. The lengths are equal.
    let text = text.replace(|character| ('\u{80}'..'\u{a0}').contains(&character), "¿");
    let mut by_weight: Vec<&Finding> = findings.iter().collect();
    by_weight.sort_by_key(|finding| !finding.is_error());
    let path = printable(path);
    let mut rendered: Vec<String> = by_weight
        .iter()
        .take(MOST_SHOWN)
        .map(|finding| renderer.render(&[group(finding, &text, &path)]) + "\n")
        .collect();
    rendered.extend(
        (findings.len() > MOST_SHOWN)
            .then(|| format!("and {} more\n", findings.len() - MOST_SHOWN)),
    );
    rendered.join("\n")
}

fn group<'a>(finding: &Finding, text: &'a str, path: &'a str) -> Group<'a> {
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
    let (near, far): (Vec<_>, Vec<_>) =
        related.partition(|(place, _)| place.start.abs_diff(primary.start) < WINDOW);
    if finding.place == (0..0) {
        group = group.element(Origin::path(path));
    } else {
        group = group.element(excerpt(
            text,
            path,
            [(primary, None)].into_iter().chain(near).collect(),
        ));
        group = group.elements(far.into_iter().map(|mark| excerpt(text, path, vec![mark])));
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
fn excerpt<'a>(text: &'a str, path: &'a str, marks: Vec<(Place, Option<String>)>) -> Element<'a> {
    let starts = || marks.iter().map(|mark| mark.0.start);
    let (first, last) = (starts().min().unwrap_or(0), starts().max().unwrap_or(0));
    let start = text[..first].rfind('\n').map_or(0, |before| before + 1);
    let line = 1 + text[..start].matches('\n').count();
    if first - start > WINDOW {
        return Origin::path(path)
            .line(line)
            .char_column(1 + text[start..first].chars().count())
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
        .line_start(line)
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
