// One picture of an automaton, whose states and edges can be marked.

import { element, reveal } from "./dom.js";

/** Below this scale the labels cannot be read, so a bigger picture scrolls instead. */
const SMALLEST_FIT = 0.8;
const LARGEST_FIT = 1.25;

export class Figure {
  /** @type {Picture} */
  picture;
  /** @type {HTMLElement} */
  element;
  #canvas = element("div", "canvas");
  /** @type {SVGSVGElement} */
  #svg;
  /** @type {number | "whole"} */
  #zoom = 1;

  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    const root = new DOMParser().parseFromString(picture.svg, "image/svg+xml").documentElement;
    if (!(root instanceof SVGSVGElement)) {
      throw new Error("a picture is not SVG");
    }
    this.#svg = root;
    Object.assign(this.#canvas, { tabIndex: 0, role: "img", ariaLabel: picture.title });
    this.#canvas.append(this.#svg);
    this.element = element("figure", "", element("figcaption", "", picture.title), this.#canvas);
    new ResizeObserver(() => {
      this.#fit();
      this.#revealMarked();
    }).observe(this.element);
  }

  /**
   * @param {number | "whole"} zoom How many times its usual size to be, or as small as it takes to show all.
   * @returns {void}
   */
  zoomTo(zoom) {
    this.#zoom = zoom;
    this.#fit();
  }

  /**
   * @param {View} view
   * @returns {void}
   */
  mark(view) {
    this.#svg.classList.toggle("stuck", view.isStuck);
    this.#markParts("data-state", view.states.map(String), view.hiddenStates.map(String));
    this.#markParts("data-edge", view.edges, view.hiddenEdges);
    this.#revealMarked();
  }

  /** @returns {void} */
  #revealMarked() {
    const first = this.#svg.querySelector(".state.marked");
    if (first) {
      reveal(this.#canvas, first.getBoundingClientRect());
    }
  }

  /**
   * @param {string} attribute
   * @param {string[]} marked
   * @param {string[]} hidden
   * @returns {void}
   */
  #markParts(attribute, marked, hidden) {
    for (const part of this.#svg.querySelectorAll(`[${attribute}]`)) {
      const name = part.getAttribute(attribute) ?? "";
      part.classList.toggle("marked", marked.includes(name));
      part.classList.toggle("unfound", hidden.includes(name));
    }
  }

  /** @returns {void} */
  #fit() {
    const { width, height } = this.#svg.viewBox.baseVal;
    // The spare pixel keeps rounding from bringing out scroll bars.
    const fit = Math.min((this.#canvas.offsetWidth - 1) / width, (this.#canvas.offsetHeight - 1) / height);
    const usual = Math.min(Math.max(fit, SMALLEST_FIT), LARGEST_FIT);
    const scale = this.#zoom === "whole" ? Math.min(fit, usual) : this.#zoom * usual;
    this.#svg.style.width = `${width * scale}px`;
    this.#svg.style.height = `${height * scale}px`;
  }
}
