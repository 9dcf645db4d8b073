// Shows errors and warnings: in a list, and at their lines in an editor.

import { element, link, withCode } from "./dom.js";

/** @import { Editor } from "./editor.js" */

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
    return [{ span, className: severity(finding) }];
  });
  editor.mark("findings", marks);
  editor.markLines(marks);
  list.replaceChildren(...findings.map((finding) => listItem(finding, editor)));
}

/**
 * @param {PageFinding} finding
 * @returns {string}
 */
function severity(finding) {
  return finding.isError ? "error" : "warning";
}

/**
 * @param {PageFinding} finding
 * @param {Editor} editor
 * @returns {HTMLElement}
 */
function listItem(finding, editor) {
  const title = element("strong", "", finding.isError ? "Error" : `Warning (${finding.name})`);
  return element(
    "li",
    severity(finding),
    element("p", "", title, " on ", ...located(finding, editor)),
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
  return [span ? link(line, () => editor.select(span)) : line, ": ", ...withCode(message)];
}
