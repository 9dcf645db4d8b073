// A text field with line numbers, and with marks on stretches of its text.
//
// A text field cannot style its parts. So behind it lie layers, each an invisible copy of the
// text in the same font, whose marked stretches have a background or an underline.

import { element, find, reveal } from "./dom.js";

/**
 * @typedef {object} Mark
 * @property {PageSpan} span
 * @property {string} className
 * @property {number} [token] The number of the token that it marks.
 */

export class Editor {
  /** @type {HTMLTextAreaElement} */
  field;
  /** @type {HTMLElement} */
  #box;
  #gutter = element("div", "gutter");
  /** @type {Map<string, { copy: HTMLElement, marks: Mark[] }>} */
  #layers = new Map();
  /** @type {Map<number, string>} */
  #lineClasses = new Map();

  /**
   * @param {string} id
   * @param {{ hasLineNumbers: boolean }} options
   */
  constructor(id, { hasLineNumbers }) {
    this.field = find(`#${id}`, HTMLTextAreaElement);
    this.#box = find(`.editor:has(#${id})`, HTMLElement);
    Object.assign(this.field, { wrap: "off", spellcheck: false, autocapitalize: "off", rows: 1, cols: 1 });
    this.#gutter.ariaHidden = "true";
    if (hasLineNumbers) {
      this.#box.prepend(this.#gutter);
    }
    this.#box.style.letterSpacing = `${spacingForWholeWidths(this.#box)}px`;
    // The field is as big as the layers, so there must be one even without marks.
    this.mark("size", []);
    this.field.addEventListener("input", () => this.#draw());
  }

  /** @returns {string} */
  get text() {
    return this.field.value;
  }

  /** @param {string} text */
  set text(text) {
    this.field.value = text;
    this.#draw();
  }

  /**
   * Replaces the marks of one layer.
   * @param {string} name
   * @param {Mark[]} marks
   * @returns {void}
   */
  mark(name, marks) {
    const layer = this.#layers.get(name) ?? { copy: element("pre", ""), marks };
    if (!this.#layers.has(name)) {
      layer.copy.ariaHidden = "true";
      this.field.before(layer.copy);
      this.#layers.set(name, layer);
    }
    layer.marks = marks.toSorted((a, b) => a.span[0] - b.span[0]);
    this.#drawLayer(layer.copy, layer.marks);
  }

  /**
   * Colours the number of the line where each mark starts. The first mark on a line wins.
   * @param {Mark[]} marks
   * @returns {void}
   */
  markLines(marks) {
    this.#lineClasses.clear();
    for (const { span, className } of marks.toReversed()) {
      this.#lineClasses.set(this.text.slice(0, span[0]).split("\n").length, className);
    }
    this.#drawGutter();
  }

  /**
   * Scrolls to the last mark of a layer.
   * @param {string} name
   * @returns {void}
   */
  reveal(name) {
    const mark = this.#layers.get(name)?.copy.lastElementChild;
    if (mark) {
      reveal(this.#box, mark);
    }
  }

  /**
   * Selects a stretch, and moves the focus there.
   * @param {PageSpan} span
   * @returns {void}
   */
  select(span) {
    this.field.focus({ preventScroll: true });
    this.field.setSelectionRange(...span);
    this.mark("selection", [{ span, className: "" }]);
    this.reveal("selection");
  }

  /**
   * The number of the token at a point of the window.
   * @param {number} x
   * @param {number} y
   * @returns {number | null}
   */
  tokenAt(x, y) {
    const token = document.elementsFromPoint(x, y).find((own) => own.matches("[data-token]"));
    return token ? Number(token.getAttribute("data-token")) : null;
  }

  /** @returns {void} */
  #draw() {
    for (const { copy, marks } of this.#layers.values()) {
      this.#drawLayer(copy, marks);
    }
    this.#drawGutter();
    // The field has just grown to fit its text, so whatever it scrolled, the box must instead.
    this.#box.scrollBy(this.field.scrollLeft, this.field.scrollTop);
    this.field.scrollTo(0, 0);
  }

  /**
   * @param {HTMLElement} copy
   * @param {Mark[]} marks
   * @returns {void}
   */
  #drawLayer(copy, marks) {
    const text = this.text;
    const parts = new DocumentFragment();
    let done = 0;
    for (const { span, className, token } of marks) {
      const start = Math.max(span[0], done);
      const end = Math.max(span[1], start);
      const marked = element("span", className, text.slice(start, end));
      if (token !== undefined) {
        marked.dataset.token = String(token);
      }
      parts.append(text.slice(done, start), marked);
      done = end;
    }
    // A last line that is empty would have no height.
    parts.append(text.slice(done), "\n");
    copy.replaceChildren(parts);
  }

  /** @returns {void} */
  #drawGutter() {
    const numbers = new DocumentFragment();
    const lineCount = this.text.split("\n").length;
    for (let line = 1; line <= lineCount; line++) {
      numbers.append(element("div", this.#lineClasses.get(line) ?? "", String(line)));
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
