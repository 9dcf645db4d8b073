// Undo and redo, a word at a time.
//
// Chromium starts a new step of its own history whenever the page changes, and ours changes at each key.

const MOST_STEPS = 200;
/** The edits that join the one before, if that was of the same kind and at the same place. */
const JOINING = ["insertText", "insertCompositionText", "deleteContentBackward", "deleteContentForward"];

/** @typedef {{ text: string, selection: PageSpan }} Snapshot */

export class UndoHistory {
  /** @type {Snapshot[]} */
  #past = [];
  /** @type {Snapshot[]} */
  #future = [];
  /**
   * The kind of the last edit, and where it left the caret.
   * @type {{ kind: string, caret: number } | null}
   */
  #lastEdit = null;
  /** @type {() => Snapshot} */
  #take;
  /** @type {(snapshot: Snapshot) => void} */
  #restore;

  /**
   * @param {HTMLTextAreaElement} field
   * @param {() => Snapshot} take
   * @param {(snapshot: Snapshot) => void} restore
   */
  constructor(field, take, restore) {
    this.#take = take;
    this.#restore = restore;
    field.addEventListener("keydown", (event) => {
      const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
      if (key === "z" || key === "y") {
        this.#travel(event, key === "z" && !event.shiftKey);
      }
    });
    field.addEventListener("beforeinput", (event) => {
      if (event.inputType.startsWith("history")) {
        this.#travel(event, event.inputType === "historyUndo");
      } else if (!this.#joinsLastEdit(event, field)) {
        this.startStep();
      }
    });
    field.addEventListener("input", (event) => {
      this.#lastEdit =
        event instanceof InputEvent ? { kind: event.inputType, caret: field.selectionEnd } : null;
    });
  }

  /**
   * Keeps the text as it is now, before an edit.
   * @returns {void}
   */
  startStep() {
    this.#past = [...this.#past.slice(1 - MOST_STEPS), this.#take()];
    this.#future = [];
  }

  /** @returns {void} */
  clear() {
    this.#past = [];
    this.#future = [];
    this.#lastEdit = null;
  }

  /**
   * @param {InputEvent} event
   * @param {HTMLTextAreaElement} field
   * @returns {boolean}
   */
  #joinsLastEdit({ inputType, data }, { value, selectionStart, selectionEnd }) {
    const last = this.#lastEdit;
    if (last?.kind !== inputType || !JOINING.includes(inputType)) {
      return false;
    }
    const startsWord = /\S/.test(data ?? "") && /\s/.test(value[selectionStart - 1] ?? "");
    return selectionStart === last.caret && selectionEnd === last.caret && !startsWord;
  }

  /**
   * @param {Event} event
   * @param {boolean} isUndo
   * @returns {void}
   */
  #travel(event, isUndo) {
    event.preventDefault();
    const [from, to] = isUndo ? [this.#past, this.#future] : [this.#future, this.#past];
    const now = this.#take();
    let snapshot = from.pop();
    // A key may have changed nothing, as Backspace does at the start of the text.
    while (snapshot?.text === now.text) {
      snapshot = from.pop();
    }
    if (snapshot) {
      to.push(now);
      this.#restore(snapshot);
    }
  }
}
