// Describes one token: its rule, its mode, its span, and the rules that lost to it.

import { element, link } from "./dom.js";

/** As many as the style sheet has. */
const COLORS = 8;

/**
 * The classes that colour a token.
 * @param {PageToken} token
 * @param {LexerReport} report
 * @returns {string}
 */
export function colorOf(token, report) {
  if (token.rule === null || token.error) {
    return "unmatched";
  }
  const color = report.rules[token.rule].color;
  return color === null ? "skipped" : `color color-${color % COLORS}`;
}

/**
 * @param {PageToken} token
 * @param {LexerReport} report
 * @param {{ showInRules: (span: PageSpan) => void, drawRule: () => void }} actions
 * @returns {HTMLElement}
 */
export function tokenDetails(token, report, { showInRules, drawRule }) {
  const rule = token.rule === null ? null : report.rules[token.rule];
  const list = element("dl", "");
  /** @type {(term: string, ...descriptions: (Node | string)[][]) => void} */
  const add = (term, ...descriptions) => {
    if (descriptions.length > 0) {
      list.append(element("dt", "", term), ...descriptions.map((parts) => element("dd", "", ...parts)));
    }
  };
  /** @type {(own: PageRule) => (Node | string)} */
  const where = ({ line, span }) =>
    line && span ? link(line, () => showInRules(span)) : (line ?? "built in");

  add("Token", [element("span", `name ${colorOf(token, report)}`, nameOf(rule)), " ", code(token.text)]);
  const offer = rule?.hasAutomaton ? [", ", link("draw it", drawRule)] : [];
  add("Rule", rule ? [code(rule.pattern), ", ", where(rule), ...offer] : [token.error ?? ""]);
  add("Mode", [report.modes[token.mode]]);
  add("Span", [`bytes ${token.bytes[0]}..${token.bytes[1]}, at ${token.position}`]);
  add("Groups", ...token.groups.map(([name, text]) => [`${name} = `, code(text)]));
  if (rule) {
    const losers = token.losers.map((loser) => {
      const own = report.rules[loser.rule];
      const why = loser.isTie ? ["matches as much, but comes later"] : ["matches only ", code(loser.text)];
      return [code(own.token ?? own.pattern), ", ", where(own), ": ", ...why];
    });
    add("Beats", ...(losers.length > 0 ? losers : [["nothing; no other rule matches here"]]));
  }
  if (rule?.unfollowed) {
    add("Note", [`Its code may ${rule.unfollowed}. The playground runs no code, so it cannot follow that.`]);
  }
  return list;
}

/**
 * @param {PageRule | null} rule
 * @returns {string}
 */
function nameOf(rule) {
  if (!rule) {
    return "error";
  }
  return rule.token ?? (rule.color === null ? "skipped" : "decided by code");
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
function code(text) {
  return element("code", "", text);
}
