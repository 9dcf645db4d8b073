// Keeps an editor in step with the file on disk.
//
// The playground never writes the file. When it is saved elsewhere, its text replaces the page's,
// and edits that were made only in the page are kept aside, so that a button can bring them back.

import { find } from "./dom.js";
import { ask } from "./server.js";

const MILLISECONDS_BETWEEN_LOOKS = 300;

/**
 * @typedef {object} Target The editor that shows the file.
 * @property {() => string} read
 * @property {(text: string) => void} write
 * @property {() => Promise<void>} update Asks anew about all that the page shows.
 */

/** @returns {Promise<FileReport | null>} */
export async function readFile() {
  return /** @type {FileReport | null} */ (await ask("file"));
}

export class FollowedFile {
  /** @type {FileReport} */
  #file;
  /** @type {Target} */
  #target;
  /** The file's text as the editor holds it, which has only `\n` for a line end. */
  #savedText = "";
  /**
   * Each edited text that the file's has replaced, the latest last.
   * @type {string[]}
   */
  #replacedEdits = JSON.parse(sessionStorage.getItem("replaced edits") ?? "[]");

  /**
   * @param {FileReport} file
   * @param {Target} target
   */
  constructor(file, target) {
    this.#file = file;
    this.#target = target;
    this.#load(file.text);
    this.#resumeAfterReload();
    document.addEventListener("input", () => this.#showState());
    find("#restore", HTMLElement).addEventListener("click", () => this.#restoreEdits());
    this.#showState();
    void this.#follow();
  }

  /**
   * Reloading the page keeps its edits.
   * @returns {void}
   */
  #resumeAfterReload() {
    const edits = sessionStorage.getItem("edits");
    if (edits !== null && sessionStorage.getItem("edited version") === this.#file.version) {
      this.#target.write(edits);
    } else if (edits !== null) {
      this.#replacedEdits.push(edits);
    }
    addEventListener("pagehide", () => {
      sessionStorage.setItem("replaced edits", JSON.stringify(this.#replacedEdits));
      sessionStorage.removeItem("edits");
      if (this.#isEdited()) {
        sessionStorage.setItem("edited version", this.#file.version);
        sessionStorage.setItem("edits", this.#target.read());
      }
    });
  }

  /** @returns {Promise<void>} */
  async #follow() {
    let wasAnswering = true;
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_LOOKS));
      const file = await readFile();
      if (file) {
        const before = this.#file;
        if (file.isAutomaton !== before.isAutomaton) {
          // lexgen was started again with another kind of file, which belongs in the other view.
          sessionStorage.removeItem("view");
          location.reload();
          return;
        }
        this.#file = file;
        if (file.text !== before.text) {
          if (this.#isEdited() && this.#target.read() !== file.text) {
            this.#replacedEdits.push(this.#target.read());
          }
          this.#load(file.text);
        }
        if (file.version !== before.version || file.processId !== before.processId || !wasAnswering) {
          void this.#target.update();
        }
        this.#showState();
      }
      wasAnswering = file !== null;
    }
  }

  /**
   * @param {string} text
   * @returns {void}
   */
  #load(text) {
    this.#target.write(text);
    this.#savedText = this.#target.read();
  }

  /** @returns {boolean} */
  #isEdited() {
    return this.#target.read() !== this.#savedText;
  }

  /** @returns {void} */
  #restoreEdits() {
    const edits = this.#replacedEdits.pop() ?? this.#savedText;
    if (this.#isEdited()) {
      this.#replacedEdits.unshift(this.#target.read());
    }
    this.#target.write(edits);
    void this.#target.update();
    this.#showState();
  }

  /** @returns {void} */
  #showState() {
    const { name, problem } = this.#file;
    let state = `${name}: the page follows this file as you save it.`;
    if (name === null) {
      state = "An example. Nothing here is saved.";
    } else if (problem) {
      state = problem;
    } else if (this.#isEdited()) {
      state = `${name}, with edits that are only in this page. Copy them to keep them.`;
    }
    const line = find("#file-state", HTMLElement);
    if (line.textContent !== state) {
      line.textContent = state;
    }
    find("#restore", HTMLElement).hidden = this.#replacedEdits.length === 0;
  }
}
