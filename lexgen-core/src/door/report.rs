//! Shows findings beside the text that they are about.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::finding::{Finding, Place, printable};
use crate::limits::Limit;

const MOST_SHOWN: usize = 100;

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
    rendered.extend((findings.len() > MOST_SHOWN).then(|| format!("and {} more\n", findings.len() - MOST_SHOWN)));
    rendered.join("\n")
}

fn group<'a>(finding: &Finding, text: &'a str, path: &'a str) -> Group<'a> {
    let message = printable(&finding.message);
    let title = match finding.warning {
        Some(warning) => Level::WARNING.primary_title(message).id(warning.name()),
        None => Level::ERROR.primary_title(message),
    };
    let mut group = Group::with_title(title);
    if finding.place == (0..0) {
        group = group.element(annotate_snippets::Origin::path(path));
    } else {
        let related = finding
            .related
            .iter()
            .map(|(place, part)| AnnotationKind::Context.span(within(text, place)).label(printable(part)));
        let primary = AnnotationKind::Primary.span(within(text, &finding.place));
        group = group.element(Snippet::source(text).path(path).annotation(primary).annotations(related));
    }
    let raise = finding.limit.map(|limit| {
        let in_file = if limit == Limit::FileBytes {
            String::new()
        } else {
            format!(", or in a `.lex` file with `%option limit-{}=N`", limit.name())
        };
        format!("raise the limit with `--limit {}=N`{in_file}", limit.name())
    });
    group.elements(finding.help.iter().chain(&raise).map(|help| Level::HELP.message(printable(help))))
}

/// The whole characters that a place touches.
fn within(text: &str, place: &Place) -> Place {
    let start = (0..=place.start.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    start..(place.end.max(start)..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}
