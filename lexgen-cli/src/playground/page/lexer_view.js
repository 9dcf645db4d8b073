// The view of a lexer: its rules, a sample in colours, the chosen token, and an automaton.

import { chosen, element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { showFindings } from "./findings.js";
import { ask, oneAtATime } from "./server.js";
import { Stepper } from "./stepper.js";
import { colorOf, tokenDetails } from "./token_details.js";

export class LexerView {
  rules = new Editor("rules", { hasLineNumbers: true });
  #sample = new Editor("sample", { hasLineNumbers: false });
  #stepper = new Stepper("lexer-stepper", this.#sample);
  #part = find("#part", HTMLSelectElement);
  /** @type {LexerReport} */
  #report = { findings: [], sample: null, problem: null, modes: [], rules: [], tokens: [] };
  /**
   * The sample that the colours and the picture are about.
   * @type {string | undefined}
   */
  #shownSample;
  /** Until the user writes a sample or the server makes one up, there is none to keep. */
  #hasSample = false;
  /** The token that the caret or the stepper is at. The pointer does not move it. */
  #chosenToken = 0;
  /** Whether the stepper is to move to the token at the caret, once the tokens are known. */
  #followsCaret = false;

  update = oneAtATime(find("#lexer-view", HTMLElement), () => this.#update());

  constructor() {
    const savedSample = sessionStorage.getItem("sample");
    if (savedSample !== null) {
      this.#sample.text = savedSample;
      this.#hasSample = true;
    }
    const sample = this.#sample.field;
    this.rules.field.addEventListener("input", this.update);
    this.#part.addEventListener("change", this.update);
    find("#stage", HTMLElement).addEventListener("change", this.update);
    sample.addEventListener("input", () => {
      this.#hasSample = true;
      this.#followCaret();
      sessionStorage.setItem("sample", sample.value);
    });
    sample.addEventListener("click", () => this.#followCaret());
    sample.addEventListener("keyup", ({ key }) => {
      if (/^(Arrow|Page|Home$|End$)/.test(key)) {
        this.#followCaret();
      }
    });
    sample.addEventListener("pointermove", ({ clientX, clientY }) => {
      // The token stays when the pointer leaves it, so that its links can be reached.
      const token = this.#sample.tokenAt(clientX, clientY);
      if (token !== null) {
        this.#showToken(token);
      }
    });
    this.#stepper.onMove = (frame) => this.#chooseToken(frame.reading?.token ?? 0);
    this.#stepper.onLeave = (direction) => this.#leaveScene(direction);
  }

  /** @returns {void} */
  #followCaret() {
    this.#followsCaret = true;
    void this.update();
  }

  /** @returns {Promise<void>} */
  async #update() {
    const hasMoved = this.#followsCaret;
    this.#followsCaret = false;
    const rules = this.rules.text;
    const question = { rules, sample: this.#hasSample ? this.#sample.text : null };
    const report = /** @type {LexerReport | null} */ (await ask("tokens", question));
    if (!report) {
      return;
    }
    showFindings(report.findings, this.rules, find("#rules-findings", HTMLElement));
    // A rule that is half typed should not blank the page, so what is still true of the sample stays.
    const isStale = report.sample === null && this.#shownSample === question.sample;
    find("#lexer-view", HTMLElement).classList.toggle("stale", isStale);
    if (isStale) {
      this.#report = report;
      this.#showToken(0);
      return;
    }
    this.#showReport(report);
    if (hasMoved) {
      this.#chooseTokenAtCaret();
    }
    this.#chooseToken(this.#chosenToken);

    const [kind, number] = (this.#part.value || "mode 0").split(" ");
    const scene = /** @type {Scene | null} */ (
      await ask("scene", {
        rules,
        sample: report.sample ?? "",
        part: { [kind]: Number(number) },
        stage: chosen("stage"),
        wantedToken: this.#chosenToken,
      })
    );
    if (scene) {
      this.#showScene(scene, hasMoved);
    }
  }

  /**
   * @param {LexerReport} report
   * @returns {void}
   */
  #showReport(report) {
    this.#report = report;
    this.#shownSample = report.sample ?? undefined;
    if (!this.#hasSample && report.sample) {
      this.#sample.text = report.sample;
      this.#hasSample = true;
    }
    const marks = report.tokens.map((own, token) => ({
      span: own.span,
      className: colorOf(own, report),
      token,
    }));
    this.#sample.mark("tokens", marks);
    // In a lexer of bytes, an error can share its character with a token, and must still show.
    const errors = marks.filter(({ className }) => className === "unmatched");
    this.#sample.mark(
      "errors",
      errors.map(({ span, className }) => ({ span, className })),
    );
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
    this.#part.replaceChildren();
    const options = [...modeOptions, ...ruleOptions];
    options.forEach((option) => this.#part.append(option));
    // An edit may have moved the chosen rule or changed its pattern, but seldom both.
    const sameText = options.filter((option) => option.text === before?.text);
    const candidates = sameText.length > 0 ? sameText : options;
    const same = candidates.find((option) => option.value === before?.value) ?? candidates[0];
    same.selected = true;
  }

  /** @returns {void} */
  #chooseTokenAtCaret() {
    const { tokens } = this.#report;
    const caret = this.#sample.field.selectionStart;
    const after = tokens.findIndex((token) => token.span[1] > caret);
    this.#chosenToken = after >= 0 ? after : tokens.findLastIndex(({ span }) => span[1] > span[0]);
    const token = tokens.at(this.#chosenToken);
    if (token && this.#part.value.startsWith("mode")) {
      this.#part.value = `mode ${token.mode}`;
    }
  }

  /**
   * @param {Scene} scene
   * @param {boolean} hasMoved Whether to start the chosen token anew.
   * @returns {void}
   */
  #showScene(scene, hasMoved) {
    /** @type {(frames: Frame[]) => number} */
    const firstFrame = (frames) =>
      frames.findIndex((frame) => (frame.reading?.token ?? 0) >= this.#chosenToken);
    const { scene: old, index } = this.#stepper;
    const wasAtToken = old.frames.at(index)?.reading?.token === this.#chosenToken;
    const stepsDone = wasAtToken && !hasMoved ? index - firstFrame(old.frames) : 0;
    const first = firstFrame(scene.frames);
    const isSameToken = scene.frames.at(first + stepsDone)?.reading?.token === this.#chosenToken;
    this.#stepper.show(scene, isSameToken ? first + stepsDone : first);
  }

  /**
   * A long sample comes in several scenes, so this asks for the one before or after.
   * @param {number} direction
   * @returns {void}
   */
  #leaveScene(direction) {
    const token = this.#chosenToken + direction;
    const next = this.#report.tokens[token];
    if (next) {
      this.#chosenToken = token;
      if (this.#part.value.startsWith("mode")) {
        this.#part.value = `mode ${next.mode}`;
      }
      void this.update();
    }
  }

  /**
   * @param {number} number
   * @returns {void}
   */
  #chooseToken(number) {
    this.#chosenToken = Math.max(0, Math.min(number, this.#report.tokens.length - 1));
    this.#showToken(this.#chosenToken);
  }

  /**
   * @param {number} number
   * @returns {void}
   */
  #showToken(number) {
    const report = this.#report;
    const token = report.tokens.at(number);
    const ruleSpan = token && token.rule !== null ? report.rules[token.rule].span : null;
    this.#sample.mark("chosen", token ? [{ span: token.span, className: "chosen" }] : []);
    this.rules.mark("chosen", ruleSpan ? [{ span: ruleSpan, className: "chosen-rule" }] : []);
    const actions = {
      showInRules: (/** @type {PageSpan} */ span) => this.rules.select(span),
      drawRule: () => {
        this.#part.value = `rule ${token?.rule}`;
        this.#chosenToken = number;
        this.#part.focus();
        void this.update();
      },
    };
    find("#token", HTMLElement).replaceChildren(
      token
        ? tokenDetails(token, report, actions)
        : element("p", "hint", report.problem ?? "Type a sample to see its tokens."),
    );
  }
}
