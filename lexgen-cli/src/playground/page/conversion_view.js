// The view of one regular expression or automaton, and of what it converts to.

import { choose, chosen, element, find, setOptions } from "./dom.js";
import { Editor } from "./editor.js";
import { showFindings } from "./findings.js";
import { ask, oneAtATime } from "./server.js";
import { Stepper } from "./stepper.js";

/** @type {Record<string, { hint: string, example: string, signs: string[] }>} */
const NOTATIONS = {
  regex: {
    hint: "The syntax of the regex crate. It must match a whole text.",
    example: "(a|b)*abb",
    signs: [],
  },
  textbook: { hint: "+ is union, and ε and ∅ are constants.", example: "(a+b)*a(a+b)", signs: ["ε", "∅"] },
  fa: {
    hint: "One fact on each line: the start, the accepting states, or an arc.",
    example: "start p\naccept r\np a p\np ε q\nq b r\nr b q\nr ε p\n",
    signs: ["ε"],
  },
};
const READS_TEXT = ["enfa", "nfa", "dfa", "min"];
const MILLISECONDS_OF_THANKS = 1500;

/**
 * What the server is asked. A reload keeps it, with the source in each notation.
 * @typedef {object} Question
 * @property {string} notation
 * @property {string} source
 * @property {string} alphabet
 * @property {boolean} isComplement
 * @property {string} conversion
 * @property {boolean} writesTextbook
 * @property {string} sample
 * @property {string} format
 */

export class ConversionView {
  source = new Editor("source", { hasLineNumbers: true });
  #word = new Editor("word");
  #stepper = new Stepper("conversion-stepper", this.#word);
  #alphabet = find("#alphabet", HTMLInputElement);
  #complement = find("#complement", HTMLInputElement);
  #textbook = find("#textbook", HTMLInputElement);
  #formats = find("#format", HTMLSelectElement);
  #result = find("#result", HTMLTextAreaElement);
  #notation = chosen("notation");
  /** The source in each notation, so that a look at another loses nothing. */
  #sources = new Map(Object.entries(NOTATIONS).map(([name, { example }]) => [name, example]));
  /** These two choices hold even while a result has no use for them. */
  #wishes = { format: "", writesTextbook: false };
  /** Whether a reload has brought back a question, which the file's first text must not push aside. */
  #isResuming = false;
  /** The question that the stepper's scene answers, less the format. */
  #shownQuestion = "";

  update = oneAtATime(find("#conversion-view", HTMLElement), () => this.#update());

  constructor() {
    this.#resumeAfterReload();
    this.#showNotation();
    this.#formats.addEventListener("change", () => {
      this.#wishes.format = this.#formats.value;
      void this.update();
    });
    this.#textbook.addEventListener("input", () => (this.#wishes.writesTextbook = this.#textbook.checked));
    find("#copy", HTMLElement).addEventListener("click", () => void this.#copyResult());
    find("#conversion-view", HTMLElement).addEventListener("input", ({ target }) => {
      if (target instanceof Element && !target.closest(".stepper, #format")) {
        this.#switchNotation();
        void this.update();
      }
    });
  }

  /** @returns {string} */
  get automaton() {
    return this.#notation === "fa" ? this.source.text : (this.#sources.get("fa") ?? "");
  }

  /** @param {string} text */
  set automaton(text) {
    if (!this.#isResuming) {
      choose("notation", "fa");
      this.#switchNotation();
    }
    this.#sources.set("fa", text);
    if (this.#notation === "fa") {
      this.source.text = text;
    }
  }

  /** @returns {Question} */
  #question() {
    return {
      notation: this.#notation,
      source: this.source.text,
      alphabet: this.#alphabet.value,
      isComplement: this.#complement.checked,
      conversion: chosen("conversion"),
      sample: this.#word.text,
      ...this.#wishes,
    };
  }

  /** @returns {void} */
  #resumeAfterReload() {
    addEventListener("pagehide", () => {
      const sources = [...this.#sources.set(this.#notation, this.source.text)];
      sessionStorage.setItem("conversion", JSON.stringify({ ...this.#question(), sources }));
    });
    const saved = /** @type {(Question & { sources: [string, string][] }) | null} */ (
      JSON.parse(sessionStorage.getItem("conversion") ?? "null")
    );
    if (!saved) {
      return;
    }
    this.#isResuming = sessionStorage.getItem("view") === "conversion";
    this.#sources = new Map(saved.sources);
    this.#notation = saved.notation;
    choose("notation", saved.notation);
    choose("conversion", saved.conversion);
    this.#alphabet.value = saved.alphabet;
    this.#complement.checked = saved.isComplement;
    this.#word.text = saved.sample;
    this.#wishes = { format: saved.format, writesTextbook: saved.writesTextbook };
  }

  /** @returns {void} */
  #switchNotation() {
    if (chosen("notation") !== this.#notation) {
      this.#sources.set(this.#notation, this.source.text);
      this.#notation = chosen("notation");
      this.#showNotation();
    }
  }

  /** @returns {void} */
  #showNotation() {
    const { hint, signs } = NOTATIONS[this.#notation];
    this.source.text = this.#sources.get(this.#notation) ?? "";
    find("#notation-hint", HTMLElement).textContent = hint;
    const buttons = signs.map((sign) => {
      const button = element("button", "", sign);
      button.title = `Type ${sign}`;
      button.addEventListener("click", () => this.source.insert(sign));
      return button;
    });
    find("#signs", HTMLElement).replaceChildren(...buttons);
    // Where + is union in the source, it cannot mean anything else in the result.
    this.#textbook.disabled = this.#notation === "textbook";
    this.#textbook.checked = this.#textbook.disabled || this.#wishes.writesTextbook;
  }

  /** @returns {Promise<void>} */
  async #update() {
    this.#isResuming = false;
    const question = this.#question();
    const report = /** @type {ConversionReport | null} */ (await ask("conversion", question));
    find("#conversion-view", HTMLElement).classList.toggle("stale", !report);
    if (!report) {
      return;
    }
    showFindings(report.findings, this.source, find("#source-findings", HTMLElement));
    const readsText = READS_TEXT.includes(question.conversion);
    find("#word-row", HTMLElement).hidden = !readsText;
    const asked = JSON.stringify({ ...question, format: "" });
    // Whoever is typing the text wants to know whether it is accepted.
    const isTypingWord = readsText && document.activeElement === this.#word.field;
    const otherwise = asked === this.#shownQuestion ? this.#stepper.index : 0;
    this.#stepper.show(report.scene, isTypingWord ? report.scene.frames.length - 1 : otherwise);
    this.#shownQuestion = asked;
    this.#showResult(report.texts);
  }

  /**
   * @param {ConversionReport["texts"]} texts
   * @returns {void}
   */
  #showResult(texts) {
    const [format, result] = texts.find(([, text]) => text !== null) ?? ["", ""];
    setOptions(
      this.#formats,
      texts.map(([name]) => new Option(name, name)),
      format,
    );
    this.#formats.disabled = texts.length < 2;
    this.#result.value = result ?? "";
    // A regular expression is one long line.
    this.#result.wrap = this.#result.value.includes("\n") ? "off" : "soft";
    find("#copy", HTMLButtonElement).disabled = texts.length === 0;
  }

  /** @returns {Promise<void>} */
  async #copyResult() {
    const button = find("#copy", HTMLElement);
    try {
      await navigator.clipboard.writeText(this.#result.value);
      button.textContent = "Copied";
    } catch {
      // The browser's settings forbid it.
      this.#result.select();
      button.textContent = "Press Ctrl-C";
    }
    setTimeout(() => (button.textContent = "Copy"), MILLISECONDS_OF_THANKS);
  }
}
