// Describes one token: its rule, its mode, its span, and the rules that lost to it.

import { element, find, link } from "./dom.js";
import { ask } from "./server.js";

/** @import { Editor } from "./editor.js" */

/** As many as the style sheet has. */
const COLORS = 8;

export class TokenPanel {
  /** @type {Editor} */
  #rules;
  /** @type {Editor} */
  #sample;
  /** @type {(token: number, rule: number) => void} */
  #drawRule;
  /**
   * The rules, what they make of the sample, and the tokens whose details have come.
   * @type {{ rules: string, report: LexerReport, batch: TokenBatch } | null}
   */
  #known = null;
  /** @type {number | null} */
  #shownToken = null;

  /**
   * @param {Editor} rules
   * @param {Editor} sample
   * @param {(token: number, rule: number) => void} drawRule
   */
  constructor(rules, sample, drawRule) {
    this.#rules = rules;
    this.#sample = sample;
    this.#drawRule = drawRule;
  }

  /**
   * @param {string} rules
   * @param {LexerReport} report
   * @returns {void}
   */
  reset(rules, report) {
    this.#known = { rules, report, batch: report };
    this.#shownToken = null;
    if (report.outlines.length === 0) {
      this.#sample.layers.mark("chosen", []);
      this.#rules.layers.mark("chosen", []);
      const hint = element("p", "hint", report.problem ?? "Type a sample to see its tokens.");
      find("#token", HTMLElement).replaceChildren(hint);
    }
  }

  /**
   * Describes the token with this number, and marks it and its rule.
   * @param {number} number
   * @returns {Promise<void>}
   */
  async show(number) {
    const known = this.#known;
    if (!known || number === this.#shownToken || number >= known.report.outlines.length) {
      return;
    }
    this.#shownToken = number;
    const { rules, report } = known;
    const inBatch = () => known.batch.tokens[number - known.batch.firstToken];
    if (!inBatch()) {
      const question = { rules, sample: report.sample, wantedToken: number };
      known.batch = /** @type {TokenBatch | null} */ (await ask("details", question)) ?? known.batch;
    }
    const token = inBatch();
    if (!token || known !== this.#known || number !== this.#shownToken) {
      return;
    }
    const ruleSpan = token.rule === null ? null : report.rules[token.rule].span;
    this.#sample.layers.mark("chosen", [{ span: token.span, className: "chosen" }]);
    this.#rules.layers.mark("chosen", ruleSpan ? [{ span: ruleSpan, className: "chosen-rule" }] : []);
    const actions = {
      showInRules: (/** @type {PageSpan} */ span) => this.#rules.select(span),
      drawRule: () => this.#drawRule(number, token.rule ?? 0),
    };
    find("#token", HTMLElement).replaceChildren(tokenDetails(token, report, actions));
  }
}

/**
 * The classes that colour a token.
 * @param {number | null} rule The token's rule, or null for an error.
 * @param {LexerReport} report
 * @returns {string}
 */
export function colorOf(rule, report) {
  if (rule === null) {
    return "unmatched";
  }
  const color = report.rules[rule].color;
  return color === null ? "skipped" : `color color-${color % COLORS}`;
}

/**
 * @param {PageToken} token
 * @param {LexerReport} report
 * @param {{ showInRules: (span: PageSpan) => void, drawRule: () => void }} actions
 * @returns {HTMLElement}
 */
function tokenDetails(token, report, { showInRules, drawRule }) {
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

  add("Token", [element("span", `name ${colorOf(token.rule, report)}`, nameOf(rule)), " ", code(token.text)]);
  const offer = rule?.hasAutomaton ? [", ", link("draw it", drawRule)] : [];
  add("Rule", rule ? [code(rule.pattern), ", ", where(rule), ...offer] : [token.error ?? ""]);
  add("Mode", [report.modes[token.mode]]);
  add("Span", [`bytes ${token.bytes[0]}..${token.bytes[1]}, at ${token.position}`]);
  add("Groups", ...token.groups.map(([name, text]) => [`${name} = `, code(text)]));
  if (rule) {
    const losers = token.losers.map((loser) => {
      const own = report.rules[loser.rule];
      const why = loser.isTie ? [whyTieIsLost(own, rule)] : ["matches only ", code(loser.text)];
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
 * @param {PageRule} loser
 * @param {PageRule} winner
 * @returns {string}
 */
function whyTieIsLost(loser, winner) {
  const isLater = (loser.span?.[0] ?? 0) > (winner.span?.[0] ?? 0);
  if (loser.priority < winner.priority) {
    return "matches as much, but has a lower priority";
  }
  if (loser.looksAhead && (loser.priority > winner.priority || !isLater)) {
    return "matches as much, but its look-ahead fails";
  }
  return "matches as much, but comes later";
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
