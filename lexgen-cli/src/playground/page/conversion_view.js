// The view of one regular expression or automaton, and of what it converts to.

import { choose, chosen, find } from "./dom.js";
import { Editor } from "./editor.js";
import { showFindings } from "./findings.js";
import { ask, oneAtATime } from "./server.js";
import { Stepper } from "./stepper.js";

/** @type {Record<string, { hint: string, example: string }>} */
const NOTATIONS = {
  regex: { hint: "The syntax of the regex crate. It must match a whole text.", example: "(a|b)*abb" },
  textbook: { hint: "+ is union, and ε and ∅ are constants.", example: "(a+b)*a(a+b)" },
  fa: {
    hint: "One fact on each line: the start, the accepting states, or an arc.",
    example: "start p\naccept r\np a p\np ε q\nq b r\nr b q\nr ε p\n",
  },
};
const READS_TEXT = ["enfa", "nfa", "dfa", "min"];

/** @typedef {{ sources: [string, string][], notation: string }} SavedSources What a reload keeps. */

export class ConversionView {
  source = new Editor("source", { hasLineNumbers: true });
  #word = new Editor("word", { hasLineNumbers: false });
  #stepper = new Stepper("conversion-stepper", this.#word);
  #format = find("#format", HTMLSelectElement);
  #notation = chosen("notation");
  /** The source in each notation, so that a look at another loses nothing. */
  #sources = new Map(Object.entries(NOTATIONS).map(([name, { example }]) => [name, example]));
  /** @type {ConversionReport["texts"]} */
  #texts = [];

  update = oneAtATime(find("#conversion-view", HTMLElement), () => this.#update());

  constructor() {
    const saved = /** @type {SavedSources | null} */ (
      JSON.parse(sessionStorage.getItem("sources") ?? "null")
    );
    if (saved) {
      this.#sources = new Map(saved.sources);
      this.#notation = saved.notation;
      choose("notation", saved.notation);
    }
    addEventListener("pagehide", () => {
      const sources = [...this.#sources.set(this.#notation, this.source.text)];
      sessionStorage.setItem("sources", JSON.stringify({ sources, notation: this.#notation }));
    });
    this.#showNotation();
    find("#conversion-view", HTMLElement).addEventListener("input", ({ target }) => {
      if (target === this.#format) {
        this.#showResult();
      } else if (target instanceof Element && !target.closest(".stepper")) {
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
    choose("notation", "fa");
    this.#switchNotation();
    this.source.text = text;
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
    this.source.text = this.#sources.get(this.#notation) ?? "";
    find("#notation-hint", HTMLElement).textContent = NOTATIONS[this.#notation].hint;
  }

  /** @returns {Promise<void>} */
  async #update() {
    const conversion = chosen("conversion");
    const report = /** @type {ConversionReport | null} */ (
      await ask("conversion", {
        notation: this.#notation,
        source: this.source.text,
        alphabet: find("#alphabet", HTMLInputElement).value,
        isComplement: find("#complement", HTMLInputElement).checked,
        conversion,
        writesTextbook: find("#textbook", HTMLInputElement).checked,
        sample: this.#word.text,
      })
    );
    if (!report) {
      return;
    }
    showFindings(report.findings, this.source, find("#source-findings", HTMLElement));
    find("#word-row", HTMLElement).hidden = !READS_TEXT.includes(conversion);
    // Whoever is typing the text wants to know whether it is accepted.
    const isTypingWord = document.activeElement === this.#word.field;
    this.#stepper.show(report.scene, isTypingWord ? report.scene.frames.length - 1 : 0);

    const format = this.#format.value;
    this.#texts = report.texts;
    this.#format.replaceChildren(
      ...report.texts.map(([name]) => new Option(name, name, false, name === format)),
    );
    this.#format.disabled = report.texts.length < 2;
    this.#showResult();
  }

  /** @returns {void} */
  #showResult() {
    const result = find("#result", HTMLTextAreaElement);
    result.value = this.#texts.at(this.#format.selectedIndex)?.[1] ?? "";
    // A regular expression is one long line.
    result.wrap = result.value.includes("\n") ? "off" : "soft";
  }
}
