// A text field with line numbers, and with marks on stretches of its text.

import { element, find, reveal } from "./dom.js";
import { Layers } from "./layers.js";
import { LineEnds } from "./line_ends.js";
import { UndoHistory } from "./undo.js";

/** @import { Mark } from "./layers.js" */

/** @type {Record<string, string>} */
const LINE_END_CLASSES = { "\n": "lf", "\r\n": "crlf", "\r": "cr" };

export class Editor {
  /** @type {HTMLTextAreaElement} */
  field;
  /** @type {Layers} */
  layers;
  /** @type {HTMLElement} */
  #box;
  /** @type {HTMLElement | null} */
  #gutter = null;
  /** @type {Map<number, string>} */
  #lineClasses = new Map();
  /** @type {LineEnds | null} */
  #lineEnds;
  /** @type {UndoHistory} */
  #history;
  /**
   * The text that is being pasted or dropped, with its own line ends.
   * @type {string | null}
   */
  #arriving = null;

  /**
   * @param {string} id
   * @param {{ hasLineNumbers?: boolean, keepsLineEnds?: boolean }} options
   */
  constructor(id, { hasLineNumbers = false, keepsLineEnds = false } = {}) {
    const field = find(`#${id}`, HTMLTextAreaElement);
    this.field = field;
    this.#box = find(`.editor:has(#${id})`, HTMLElement);
    Object.assign(field, { wrap: "off", spellcheck: false, autocapitalize: "off", rows: 1, cols: 1 });
    if (hasLineNumbers) {
      this.#gutter = element("div", "gutter");
      this.#gutter.ariaHidden = "true";
      this.#box.prepend(this.#gutter);
    }
    this.#box.style.letterSpacing = `${spacingForWholeWidths(this.#box)}px`;
    this.layers = new Layers(this.#box, keepsLineEnds);
    this.#lineEnds = keepsLineEnds ? new LineEnds() : null;
    this.#history = new UndoHistory(
      field,
      () => ({ text: this.text, selection: [field.selectionStart, field.selectionEnd] }),
      ({ text, selection }) => {
        this.#load(text);
        field.setSelectionRange(...selection);
        this.#announceEdit();
        this.reveal(selection[1]);
      },
    );
    field.addEventListener(
      "paste",
      (event) => (this.#arriving = event.clipboardData?.getData("text") ?? null),
    );
    field.addEventListener("drop", (event) => (this.#arriving = event.dataTransfer?.getData("text") ?? null));
    field.addEventListener("input", (event) => {
      const isFromElsewhere = event instanceof InputEvent && event.inputType.startsWith("insertFrom");
      this.#lineEnds?.follow(field, isFromElsewhere ? this.#arriving : null);
      this.#draw();
    });
    this.#draw();
  }

  /**
   * The text, with its own line ends if the editor keeps them.
   * @returns {string}
   */
  get text() {
    return this.#lineEnds?.applyTo(this.field.value) ?? this.field.value;
  }

  /** @param {string} text */
  set text(text) {
    this.#history.clear();
    this.#load(text);
    this.#draw();
  }

  /**
   * The line end that all lines have, or null if they differ.
   * @returns {string | null}
   */
  get lineEnd() {
    return this.#lineEnds ? this.#lineEnds.common : "\n";
  }

  /**
   * Gives every line the same end.
   * @param {string} end
   * @returns {void}
   */
  setLineEnds(end) {
    this.#history.startStep();
    this.#lineEnds?.unify(end);
    this.#announceEdit();
  }

  /**
   * Types `text` at the caret.
   * @param {string} text
   * @returns {void}
   */
  insert(text) {
    this.#history.startStep();
    this.field.focus();
    this.field.setRangeText(text, this.field.selectionStart, this.field.selectionEnd, "end");
    this.#announceEdit();
  }

  /**
   * Colours the number of the line where each mark starts. The first mark on a line wins.
   * @param {Mark[]} marks
   * @returns {void}
   */
  markLines(marks) {
    this.#lineClasses.clear();
    for (const { span, className } of marks.toReversed()) {
      const line = this.layers.lineStarts.findLastIndex((start) => start <= span[0]);
      this.#lineClasses.set(line, className);
    }
    this.#drawGutter();
  }

  /**
   * Scrolls to the character at `offset`.
   * @param {number} offset
   * @returns {void}
   */
  reveal(offset) {
    reveal(this.#box, this.layers.placeOf(offset));
  }

  /**
   * Selects a stretch, and moves the focus there.
   * @param {PageSpan} span
   * @returns {void}
   */
  select(span) {
    this.field.focus({ preventScroll: true });
    this.field.setSelectionRange(...span);
    this.reveal(span[0]);
  }

  /**
   * @param {string} text
   * @returns {void}
   */
  #load(text) {
    this.#lineEnds?.read(text);
    this.field.value = text;
  }

  /**
   * Lets all who listen to the field take a change by the page for one by the user.
   * @returns {void}
   */
  #announceEdit() {
    this.field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** @returns {void} */
  #draw() {
    this.layers.text = this.field.value;
    this.#drawLineEnds();
    this.#drawGutter();
    // The field has just grown to fit its text, so whatever it scrolled, the box must instead.
    this.#box.scrollBy(this.field.scrollLeft, this.field.scrollTop);
    this.field.scrollTo(0, 0);
  }

  /** @returns {void} */
  #drawLineEnds() {
    const starts = this.layers.lineStarts;
    /** @type {(end: string, line: number) => Mark} */
    const markOf = (end, line) => ({
      span: [starts[line + 1] - 1, starts[line + 1]],
      className: LINE_END_CLASSES[end],
    });
    if (this.#lineEnds) {
      this.layers.mark("line ends", this.#lineEnds.all.map(markOf));
    }
  }

  /** @returns {void} */
  #drawGutter() {
    if (!this.#gutter) {
      return;
    }
    const numbers = new DocumentFragment();
    for (const line of this.layers.lineStarts.keys()) {
      numbers.append(element("div", this.#lineClasses.get(line) ?? "", String(line + 1)));
    }
    this.#gutter.replaceChildren(numbers);
  }
}

/**
 * The browser rounds the width of each mark up, which adds up on a long line until the marks no
 * longer lie under their text. This letter spacing leaves it nothing to round.
 * @param {HTMLElement} box
 * @returns {number}
 */
function spacingForWholeWidths(box) {
  const PARTS_OF_PIXEL = 4;
  // Without this, an error in the last digit could still be rounded up.
  const MARGIN = 0.00005;
  const context = document.createElement("canvas").getContext("2d");
  if (!context) {
    return 0;
  }
  const { fontSize, fontFamily } = getComputedStyle(box);
  context.font = `${fontSize} ${fontFamily}`;
  const { width } = context.measureText("m");
  return Math.round(width * PARTS_OF_PIXEL) / PARTS_OF_PIXEL - width - MARGIN;
}
