// The view of a lexer: its rules, a sample in colours, the chosen token, and an automaton.

import { chosen, find, setOptions } from "./dom.js";
import { Editor } from "./editor.js";
import { showFindings } from "./findings.js";
import { ask, oneAtATime } from "./server.js";
import { Stepper } from "./stepper.js";
import { TokenPanel, colorOf } from "./token_details.js";

/** @import { Mark } from "./layers.js" */

/** @type {Record<string, string>} */
const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r" };

/**
 * Where the stepper is to go, once the tokens are known.
 * @typedef {object} Destination
 * @property {number | "caret"} token
 * @property {boolean} [drawsItsMode] Whether a mode's automaton gives way to that of the token's mode.
 * @property {boolean} [isAtLastStep]
 */

export class LexerView {
  rules = new Editor("rules", { hasLineNumbers: true });
  #sample = new Editor("sample", { keepsLineEnds: true });
  #stepper = new Stepper("lexer-stepper", this.#sample);
  #tokenPanel = new TokenPanel(this.rules, this.#sample, (token, rule) => this.#drawRule(token, rule));
  #part = find("#part", HTMLSelectElement);
  #lineEnds = find("#line-ends", HTMLSelectElement);
  /**
   * The last answer about the tokens, and its question.
   * @type {{ rules: string, sample: string | null, report: LexerReport } | null}
   */
  #lexed = null;
  /**
   * The sample that the colours and the picture are about.
   * @type {string | null}
   */
  #shownSample = null;
  /**
   * The last question about a scene, less its token, and the answer.
   * @type {{ key: string, answer: Promise<Scene | null> } | null}
   */
  #lastScene = null;
  /** Until the user writes a sample or the server makes one up, there is none to keep. */
  #hasSample = false;
  /** The token that the stepper is at. The pointer does not move it. */
  #chosenToken = 0;
  /** @type {Destination | null} */
  #destination = null;
  /** Whether the stepper stands where it does only because the user has typed there. */
  #isWhereTyped = false;
  /** Whether a token was clicked, and so stays while the pointer is on its way out. */
  #isPinned = false;
  /** Whether the last answers may no longer hold, even for the same question. */
  #mustAskAgain = false;

  /** Brings the view up to date, asking only what it does not know. */
  #refresh = oneAtATime(find("#lexer-view", HTMLElement), () => this.#askAndShow());

  constructor() {
    const savedSample = sessionStorage.getItem("sample");
    if (savedSample !== null) {
      this.#setSample(savedSample);
    }
    this.rules.field.addEventListener("input", this.#refresh);
    this.#part.addEventListener("change", this.#refresh);
    find("#stage", HTMLElement).addEventListener("change", this.#refresh);
    this.#lineEnds.addEventListener("change", () =>
      this.#sample.setLineEnds(LINE_ENDS[this.#lineEnds.value]),
    );
    this.#listenToSample();
    this.#listenToStepper();
  }

  /** @returns {Promise<void>} */
  update() {
    this.#mustAskAgain = true;
    return this.#refresh();
  }

  /** @returns {void} */
  #listenToSample() {
    const { field, layers } = this.#sample;
    field.addEventListener("input", () => {
      this.#hasSample = true;
      this.#showLineEnds();
      this.#goTo({ token: "caret", drawsItsMode: true });
      this.#isWhereTyped = true;
      sessionStorage.setItem("sample", this.#sample.text);
    });
    field.addEventListener("keyup", ({ key }) => {
      if (/^(Arrow|Page|Home$|End$)/.test(key)) {
        this.#goTo({ token: "caret", drawsItsMode: true });
      }
    });
    field.addEventListener("click", ({ clientX, clientY }) => {
      // The caret goes to the nearer side of a character, which may be in the next token.
      this.#goTo({ token: layers.tokenAt(clientX, clientY) ?? "caret", drawsItsMode: true });
      this.#isPinned = true;
    });
    field.addEventListener("pointerleave", () => (this.#isPinned = false));
    field.addEventListener("pointermove", ({ clientX, clientY }) => {
      // The token stays when the pointer leaves it, so that its links can be reached.
      const token = this.#isPinned ? null : layers.tokenAt(clientX, clientY);
      if (token !== null) {
        void this.#tokenPanel.show(token);
      }
    });
  }

  /** @returns {void} */
  #listenToStepper() {
    const stepper = this.#stepper;
    const tokenCount = () => this.#lexed?.report.outlines.length ?? 0;
    stepper.onMove = (frame) => {
      this.#isWhereTyped = false;
      this.#chosenToken = frame.reading?.token ?? 0;
      void this.#tokenPanel.show(this.#chosenToken);
    };
    // A long sample comes in several scenes.
    stepper.onLeave = (direction) => {
      const [first, end] = stepper.scene.tokens;
      const token = direction > 0 ? end : first - 1;
      const exists = first < end && token >= 0 && token < tokenCount();
      if (exists) {
        this.#goTo({ token, isAtLastStep: direction < 0 });
      }
      return exists;
    };
    stepper.onPlay = () => {
      if (this.#isWhereTyped || (stepper.isAtLastFrame && stepper.scene.tokens[1] === tokenCount())) {
        this.#goTo({ token: 0, drawsItsMode: this.#isWhereTyped });
      }
    };
  }

  /**
   * @param {Destination} destination
   * @returns {void}
   */
  #goTo(destination) {
    this.#destination = destination;
    this.#isWhereTyped = false;
    this.#isPinned = false;
    void this.#refresh();
  }

  /**
   * @param {number} token
   * @param {number} rule
   * @returns {void}
   */
  #drawRule(token, rule) {
    this.#part.value = `rule ${rule}`;
    this.#part.focus();
    this.#goTo({ token });
  }

  /**
   * @param {string} text
   * @returns {void}
   */
  #setSample(text) {
    this.#sample.text = text;
    this.#hasSample = true;
    this.#showLineEnds();
  }

  /** @returns {void} */
  #showLineEnds() {
    const common = this.#sample.lineEnd;
    this.#lineEnds.value = Object.keys(LINE_ENDS).find((name) => LINE_ENDS[name] === common) ?? "mixed";
  }

  /** @returns {Promise<void>} */
  async #askAndShow() {
    const destination = this.#destination;
    this.#destination = null;
    await this.#lex();
    const lexed = this.#lexed;
    // A rule that is half typed should not blank the page, so what is still true of the sample stays.
    const isStale = !lexed || (lexed.report.sample === null && this.#shownSample !== null);
    find("#lexer-view", HTMLElement).classList.toggle("stale", isStale);
    if (isStale) {
      return;
    }
    const { outlines } = lexed.report;
    const wanted = destination?.token === "caret" ? this.#tokenAtCaret(outlines) : destination?.token;
    this.#chosenToken = Math.max(0, Math.min(wanted ?? this.#chosenToken, outlines.length - 1));
    const mode = outlines.at(this.#chosenToken)?.[2];
    if (destination?.drawsItsMode && mode !== undefined && this.#part.value.startsWith("mode")) {
      this.#part.value = `mode ${mode}`;
    }
    const shown = this.#tokenPanel.show(this.#chosenToken);
    const scene = await this.#sceneOfChosenToken(lexed.rules, lexed.report.sample ?? "");
    if (scene) {
      this.#stepper.show(scene, this.#frameToShow(scene, destination));
    }
    if (destination && destination.token !== "caret" && !this.#isPinned) {
      this.#stepper.revealReading();
    }
    await shown;
  }

  /**
   * Asks for the tokens and shows them, unless they are known.
   * @returns {Promise<void>}
   */
  async #lex() {
    const rules = this.rules.text;
    const sample = this.#hasSample ? this.#sample.text : null;
    if (!this.#mustAskAgain && this.#lexed?.rules === rules && this.#lexed.sample === sample) {
      return;
    }
    this.#mustAskAgain = false;
    this.#lastScene = null;
    const answer = ask("tokens", { rules, sample, wantedToken: this.#chosenToken });
    // A key in the sample seldom leads far from the chosen token, so its scene need not wait.
    if (rules === this.#lexed?.rules && sample !== null) {
      void this.#sceneOfChosenToken(rules, sample);
    }
    const report = /** @type {LexerReport | null} */ (await answer);
    this.#lexed = report && { rules, sample: report.sample ?? sample, report };
    if (!report) {
      return;
    }
    showFindings(report.findings, this.rules, find("#rules-findings", HTMLElement));
    this.#tokenPanel.reset(rules, report);
    if (report.sample !== null || sample !== this.#shownSample) {
      this.#showTokens(report);
    }
  }

  /**
   * @param {LexerReport} report
   * @returns {void}
   */
  #showTokens(report) {
    this.#shownSample = report.sample;
    if (!this.#hasSample && report.sample) {
      this.#setSample(report.sample);
    }
    /** @type {Mark[]} */
    const marks = report.outlines.map(([start, end, , rule], token) => ({
      span: [start, end],
      className: colorOf(rule, report),
      token,
    }));
    this.#sample.layers.mark("tokens", marks);
    // An error can share its character or its `\r\n` with a token, and must still show.
    const errors = marks.filter(({ className }) => className === "unmatched");
    this.#sample.layers.mark(
      "errors",
      errors.map(({ span, className }) => ({ span, className })),
    );
    find("#unfollowed", HTMLElement).hidden = report.notes.length === 0;
    find("#unfollowed span", HTMLElement).textContent = report.notes.join(" ");
    // While the rules have an error, the choice of a part is kept for later.
    if (report.modes.length > 0) {
      this.#listParts(report);
    }
  }

  /**
   * @param {LexerReport} report
   * @returns {void}
   */
  #listParts({ modes, rules }) {
    const before = this.#part.selectedOptions.item(0);
    const modeOptions = modes.map((name, mode) => new Option(`mode ${name}`, `mode ${mode}`));
    const ruleOptions = rules.flatMap(({ token, pattern, hasAutomaton }, rule) =>
      hasAutomaton
        ? [new Option(token ? `rule ${token}: ${pattern}` : `rule ${pattern}`, `rule ${rule}`)]
        : [],
    );
    const options = [...modeOptions, ...ruleOptions];
    // An edit may have moved the chosen rule or changed its pattern, but seldom both.
    const sameText = options.filter((option) => option.text === before?.text);
    const candidates = sameText.length > 0 ? sameText : options;
    const same = candidates.find((option) => option.value === before?.value) ?? candidates[0];
    setOptions(this.#part, options, same.value);
  }

  /**
   * @param {TokenOutline[]} outlines
   * @returns {number}
   */
  #tokenAtCaret(outlines) {
    const caret = this.#sample.field.selectionStart;
    const after = outlines.findIndex(([, end]) => end > caret);
    return after >= 0 ? after : outlines.findLastIndex(([start, end]) => end > start);
  }

  /**
   * @param {string} rules
   * @param {string} sample
   * @returns {Promise<Scene | null>}
   */
  async #sceneOfChosenToken(rules, sample) {
    const [kind, number] = (this.#part.value || "mode 0").split(" ");
    const question = { rules, sample, part: { [kind]: Number(number) }, stage: chosen("stage") };
    const key = JSON.stringify(question);
    const wantedToken = this.#chosenToken;
    const last = this.#lastScene?.key === key ? await this.#lastScene.answer : null;
    // A scene with no frames is the same for every token.
    if (
      last &&
      (last.frames.length === 0 || (last.tokens[0] <= wantedToken && wantedToken < last.tokens[1]))
    ) {
      return last;
    }
    const answer = /** @type {Promise<Scene | null>} */ (ask("scene", { ...question, wantedToken }));
    this.#lastScene = { key, answer };
    return answer;
  }

  /**
   * Without a destination, the stepper stays as far into the chosen token as it was.
   * @param {Scene} scene
   * @param {Destination | null} destination
   * @returns {number}
   */
  #frameToShow(scene, destination) {
    const [first, last] = framesOfToken(scene, this.#chosenToken);
    if (destination) {
      return destination.isAtLastStep ? last : first;
    }
    const { scene: old, index } = this.#stepper;
    const [oldFirst, oldLast] = framesOfToken(old, this.#chosenToken);
    const same = first + index - oldFirst;
    return oldFirst <= index && index <= oldLast && same <= last ? same : first;
  }
}

/**
 * The first and the last frame of a token. A frame that passes over several bears the first's number.
 * @param {Scene} scene
 * @param {number} token
 * @returns {[first: number, last: number]}
 */
function framesOfToken({ frames }, token) {
  const numbers = frames.map((frame) => frame.reading?.token ?? 0);
  const last = numbers.findLastIndex((number) => number <= token);
  return [numbers.indexOf(numbers[last]), last];
}
