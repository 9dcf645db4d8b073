// Shows errors and warnings: in a list, and at their lines in an editor.

import { element, link, withCode } from "./dom.js";

/** @import { Editor } from "./editor.js" */

const TITLES = { error: "Error", warning: "Warning", note: "Note" };

/**
 * @param {PageFinding[]} findings
 * @param {Editor} editor
 * @param {HTMLElement} list
 * @returns {void}
 */
export function showFindings(findings, editor, list) {
  const marks = findings.flatMap((finding) => {
    if (!finding.span) {
      return [];
    }
    const [start, end] = finding.span;
    /** @type {PageSpan} */
    const span = [start, Math.max(end, start + 1)];
    return [{ span, className: finding.severity }];
  });
  editor.layers.mark("findings", marks);
  editor.markLines(marks);
  list.replaceChildren(...findings.map((finding) => listItem(finding, editor)));
}

/**
 * @param {PageFinding} finding
 * @param {Editor} editor
 * @returns {HTMLElement}
 */
function listItem(finding, editor) {
  const title = element("strong", "", TITLES[finding.severity], finding.name ? ` (${finding.name})` : "");
  return element(
    "li",
    finding.severity,
    element("p", "", title, finding.line ? " on " : "", ...located(finding, editor)),
    ...finding.related.map((remark) => element("p", "hint", ...located(remark, editor))),
    ...finding.help.map((help) => element("p", "hint", "help: ", ...withCode(help))),
  );
}

/**
 * @param {Remark} remark
 * @param {Editor} editor
 * @returns {(Node | string)[]}
 */
function located({ line, span, message }, editor) {
  return [line && span ? link(line, () => editor.select(span)) : (line ?? ""), ": ", ...withCode(message)];
}
