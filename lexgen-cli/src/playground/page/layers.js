// The marks behind a text field.
//
// A text field cannot style its parts. So behind it lie layers, each an invisible copy of the text
// in the same font, whose marked stretches have a background or an underline. A long text has
// thousands of marks, so a layer holds only those near what can be seen.

import { element } from "./dom.js";

/** How many lines are drawn above and below those that can be seen. */
const SPARE_LINES = 12;
/** Of a longer line, only the marks near what can be seen are drawn. */
const LONG_LINE = 400;

/**
 * @typedef {object} Mark
 * @property {PageSpan} span
 * @property {string} className
 * @property {number} [token] The number of the token that it marks.
 */

export class Layers {
  /** @type {HTMLElement} */
  #box;
  /** @type {boolean} */
  #showsLineEnds;
  /** @type {number} */
  #lineHeight;
  #text = "";
  #lineStarts = [0];
  /** All of the text, which gives the field its size and each character its place. */
  #whole = new Text();
  #base = element("pre", "", this.#whole);
  /** @type {Map<string, { copy: HTMLElement, marks: Mark[] }>} */
  #layers = new Map();
  /**
   * The first line that is drawn, and for it and each later one the stretch that has marks.
   * @type {{ firstLine: number, stretches: PageSpan[] }}
   */
  #window = { firstLine: 0, stretches: [[0, 0]] };

  /**
   * @param {HTMLElement} box The element that scrolls, and holds the field.
   * @param {boolean} showsLineEnds Whether a line end takes room, so that a mark on it can be seen.
   */
  constructor(box, showsLineEnds) {
    this.#box = box;
    this.#showsLineEnds = showsLineEnds;
    this.#base.ariaHidden = "true";
    this.#base.style.visibility = "hidden";
    box.append(this.#base);
    this.#lineHeight = parseFloat(getComputedStyle(box).lineHeight);
    box.addEventListener("scroll", () => this.#follow());
    new ResizeObserver(() => this.#follow()).observe(box);
  }

  /**
   * The offset at which each line starts.
   * @returns {number[]}
   */
  get lineStarts() {
    return this.#lineStarts;
  }

  /** @param {string} text The text as the field holds it. */
  set text(text) {
    this.#text = text;
    this.#lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    // A last line that is empty would have no height.
    this.#whole.data = `${text}\n`;
    this.#window = this.#findWindow();
    this.#drawAll();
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
      this.#box.append(layer.copy);
      this.#layers.set(name, layer);
    }
    layer.marks = marks.toSorted((a, b) => a.span[0] - b.span[0]);
    this.#draw(layer.copy, layer.marks);
  }

  /**
   * Where the character at `offset` is in the browser's window.
   * @param {number} offset
   * @returns {DOMRect}
   */
  placeOf(offset) {
    const range = new Range();
    const start = Math.min(offset, this.#text.length);
    range.setStart(this.#whole, start);
    range.setEnd(this.#whole, start + 1);
    return range.getClientRects().item(0) ?? range.getBoundingClientRect();
  }

  /**
   * The number of the token at a point of the browser's window.
   * @param {number} x
   * @param {number} y
   * @returns {number | null}
   */
  tokenAt(x, y) {
    // A mark is not as high as its line, so the point moves to the middle of that.
    const height = this.#lineHeight;
    const top = this.#base.getBoundingClientRect().top + parseFloat(getComputedStyle(this.#base).paddingTop);
    const middle = top + (Math.floor((y - top) / height) + 0.5) * height;
    const token = document.elementsFromPoint(x, middle).find((own) => own.matches("[data-token]"));
    return token ? Number(token.getAttribute("data-token")) : null;
  }

  /** @returns {void} */
  #follow() {
    const now = this.#findWindow();
    if (String(now.stretches) !== String(this.#window.stretches)) {
      this.#window = now;
      this.#drawAll();
    }
  }

  /** @returns {{ firstLine: number, stretches: PageSpan[] }} */
  #findWindow() {
    const { scrollTop, clientHeight } = this.#box;
    const height = this.#lineHeight;
    const lastLine = this.#lineStarts.length - 1;
    const firstLine = Math.max(0, Math.min(Math.floor(scrollTop / height) - SPARE_LINES, lastLine));
    const endLine = Math.ceil((scrollTop + clientHeight) / height) + SPARE_LINES;
    const starts = this.#lineStarts.slice(firstLine, endLine);
    const stretches = starts.map((start, index) =>
      this.#nearView(start, this.#lineStarts[firstLine + index + 1] ?? this.#text.length),
    );
    return { firstLine, stretches };
  }

  /**
   * The part of a line that is within the box's own width of the box.
   * @param {number} start
   * @param {number} end
   * @returns {PageSpan}
   */
  #nearView(start, end) {
    if (end - start <= LONG_LINE) {
      return [start, end];
    }
    /** @type {(x: number) => number} */
    const offsetAt = (x) => {
      let [low, high] = [start, end];
      while (low < high) {
        const middle = Math.floor((low + high) / 2);
        [low, high] = this.placeOf(middle).left < x ? [middle + 1, high] : [low, middle];
      }
      return low;
    };
    const { left, right, width } = this.#box.getBoundingClientRect();
    return [offsetAt(left - width), offsetAt(right + width)];
  }

  /** @returns {void} */
  #drawAll() {
    for (const { copy, marks } of this.#layers.values()) {
      this.#draw(copy, marks);
    }
  }

  /**
   * @param {HTMLElement} copy
   * @param {Mark[]} marks
   * @returns {void}
   */
  #draw(copy, marks) {
    const { firstLine, stretches } = this.#window;
    const parts = new DocumentFragment();
    const windowEnd = stretches[stretches.length - 1][1];
    let done = this.#lineStarts[firstLine];
    let line = 0;
    for (const { span, className, token } of marks) {
      while (line < stretches.length && stretches[line][1] < span[0]) {
        line++;
      }
      if (line < stretches.length && stretches[line][0] <= span[1]) {
        const start = Math.max(span[0], done);
        const end = Math.max(Math.min(span[1], windowEnd), start);
        const marked = element("span", className, ...this.#contentOf(start, end));
        if (token !== undefined) {
          marked.dataset.token = String(token);
        }
        parts.append(this.#text.slice(done, start), marked);
        done = end;
      }
    }
    copy.style.marginTop = `${firstLine * this.#lineHeight}px`;
    copy.replaceChildren(parts);
  }

  /**
   * @param {number} start
   * @param {number} end
   * @returns {(Node | string)[]}
   */
  #contentOf(start, end) {
    const text = this.#text.slice(start, end);
    if (!this.#showsLineEnds) {
      return [text];
    }
    const [first, ...others] = text.split("\n");
    return [first, ...others.flatMap((line) => [element("span", "line-end"), `\n${line}`])];
  }
}
