// Shows a scene one frame at a time, with the controls to move through it.

import { element, find, withCode } from "./dom.js";
import { Figure } from "./picture.js";

/** @import { Editor } from "./editor.js" */

const MILLISECONDS_PER_FRAME = 700;
const ZOOM_STEP = 1.25;
const MOST_ZOOM_STEPS = 6;

export class Stepper {
  /** @type {Scene} */
  scene = { pictures: [], frames: [], table: null, tokens: [0, 0], message: null };
  index = 0;
  /**
   * Called when the user has moved to another frame.
   * @type {(frame: Frame) => void}
   */
  onMove = () => {};
  /**
   * Called when the user steps before the first frame (-1) or after the last (1). It tells whether
   * another scene will follow.
   * @type {(direction: number) => boolean}
   */
  onLeave = () => false;
  /**
   * Called before playing, to move to where that is to start.
   * @type {() => void}
   */
  onPlay = () => {
    if (this.isAtLastFrame) {
      this.#move(0);
    }
  };
  /** @type {HTMLElement} */
  #box;
  /** @type {Editor} */
  #sample;
  /** @type {HTMLInputElement} */
  #slider;
  /** @type {Figure[]} */
  #figures = [];
  #zoomSteps = 0;
  #showsWhole = false;
  /** @type {number | null} */
  #timer = null;

  /**
   * @param {string} id
   * @param {Editor} sample Holds the text that the frames read.
   */
  constructor(id, sample) {
    this.#box = find(`#${id}`, HTMLElement);
    this.#sample = sample;
    this.#box.append(find("#stepper", HTMLTemplateElement).content.cloneNode(true));
    this.#slider = find("input", HTMLInputElement, this.#box);
    this.#slider.addEventListener("input", () => this.#move(this.#slider.valueAsNumber));
    this.#part("back").addEventListener("click", () => this.#step(-1));
    this.#part("next").addEventListener("click", () => this.#step(1));
    this.#part("play").addEventListener("click", () => (this.#timer === null ? this.#play() : this.#pause()));
    this.#part("fit").addEventListener("click", () => this.#zoom(0, !this.#showsWhole));
    this.#part("zoom-out").addEventListener("click", () => this.#zoom(this.#zoomSteps - 1, false));
    this.#part("zoom-in").addEventListener("click", () => this.#zoom(this.#zoomSteps + 1, false));
  }

  /** @returns {boolean} */
  get isAtLastFrame() {
    return this.index === this.scene.frames.length - 1;
  }

  /**
   * @param {Scene} scene
   * @param {number} index
   * @returns {void}
   */
  show(scene, index) {
    this.scene = scene;
    // A picture that has not changed keeps its place and its scrolling.
    this.#figures = scene.pictures.map((picture, number) => {
      const old = this.#figures[number];
      return old?.picture.svg === picture.svg && old.picture.title === picture.title
        ? old
        : new Figure(picture);
    });
    this.goTo(index);
  }

  /**
   * @param {number} index
   * @returns {void}
   */
  goTo(index) {
    const { frames, message } = this.scene;
    this.index = Math.max(0, Math.min(index, frames.length - 1));
    const frame = frames.at(this.index);
    this.#part("caption").replaceChildren(...withCode(frame?.caption ?? message ?? ""));
    this.#part("remark").textContent = frame ? message : "";
    this.#part("count").textContent = frame ? `${this.index + 1} of ${frames.length}` : "";
    this.#slider.max = String(Math.max(frames.length - 1, 0));
    this.#slider.value = String(this.index);
    this.#slider.disabled = !frame;
    for (const name of ["back", "next", "play"]) {
      this.#part(name).ariaDisabled = String(!frame);
    }
    const table = frame?.table ?? this.scene.table;
    this.#part("table").replaceChildren(table ? tableOf(table) : "");
    this.#part("table").hidden = !table;
    this.#showViews(frame?.views ?? this.scene.pictures.map((_, picture) => unmarked(picture)));
    this.#showReading(frame?.reading ?? null);
  }

  /**
   * Scrolls the sample to where the automaton is reading.
   * @returns {void}
   */
  revealReading() {
    const reading = this.scene.frames.at(this.index)?.reading;
    if (reading) {
      this.#sample.reveal(reading.read[1]);
    }
  }

  /**
   * @param {string} className
   * @returns {HTMLElement}
   */
  #part(className) {
    return find(`.${className}`, HTMLElement, this.#box);
  }

  /**
   * @param {View[]} views
   * @returns {void}
   */
  #showViews(views) {
    const box = this.#part("pictures");
    const wanted = views.map((view) => this.#figures[view.picture].element);
    if (wanted.length !== box.children.length || wanted.some((own, at) => own !== box.children[at])) {
      box.replaceChildren(...wanted);
    }
    for (const view of views) {
      const figure = this.#figures[view.picture];
      figure.zoomTo(this.#showsWhole ? "whole" : ZOOM_STEP ** this.#zoomSteps);
      figure.mark(view);
    }
  }

  /**
   * @param {Reading | null} reading
   * @returns {void}
   */
  #showReading(reading) {
    this.#sample.layers.mark(
      "reading",
      reading
        ? [
            { span: reading.read, className: "read" },
            { span: [reading.read[1], reading.refusedEnd], className: "refused" },
          ]
        : [],
    );
  }

  /**
   * @param {number} index
   * @returns {void}
   */
  #move(index) {
    this.goTo(index);
    this.revealReading();
    this.onMove(this.scene.frames[this.index]);
  }

  /**
   * @param {number} direction
   * @returns {void}
   */
  #step(direction) {
    const index = this.index + direction;
    if (index >= 0 && index < this.scene.frames.length) {
      this.#move(index);
    } else if (!this.onLeave(direction)) {
      this.#pause();
    }
  }

  /** @returns {void} */
  #play() {
    if (this.scene.frames.length === 0) {
      return;
    }
    this.onPlay();
    this.#timer = setInterval(() => this.#step(1), MILLISECONDS_PER_FRAME);
    this.#part("play").textContent = "Pause";
  }

  /** @returns {void} */
  #pause() {
    clearInterval(this.#timer ?? undefined);
    this.#timer = null;
    this.#part("play").textContent = "Play";
  }

  /**
   * @param {number} steps
   * @param {boolean} showsWhole
   * @returns {void}
   */
  #zoom(steps, showsWhole) {
    this.#zoomSteps = Math.max(-MOST_ZOOM_STEPS, Math.min(steps, MOST_ZOOM_STEPS));
    this.#showsWhole = showsWhole;
    this.#part("fit").ariaPressed = String(showsWhole);
    this.goTo(this.index);
  }
}

/**
 * @param {number} picture
 * @returns {View}
 */
function unmarked(picture) {
  return { picture, states: [], edges: [], hiddenStates: [], hiddenEdges: [], isStuck: false };
}

/**
 * @param {Table} table
 * @returns {HTMLTableElement}
 */
function tableOf({ head, rows, changed }) {
  const made = element("table", "", element("tr", "", ...head.map((text) => element("th", "", text))));
  for (const [row, texts] of rows.entries()) {
    const cells = texts.map((text, column) => {
      const isChanged = changed.some((cell) => cell[0] === row && cell[1] === column);
      return element(column === 0 ? "th" : "td", isChanged ? "changed" : "", text);
    });
    made.append(element("tr", "", ...cells));
  }
  return made;
}
