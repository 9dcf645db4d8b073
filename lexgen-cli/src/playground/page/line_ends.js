// The line ends of a text. A text field turns each into `\n`, but a lexer can tell them apart.

const LINE_END = /\r\n|\r|\n/g;

export class LineEnds {
  /**
   * What each `\n` in the field stands for.
   * @type {string[]}
   */
  all = [];
  /** What Enter adds. */
  #usual = "\n";

  /**
   * The line end that all lines have, or null if they differ.
   * @returns {string | null}
   */
  get common() {
    return this.all.every((end) => end === this.#usual) ? this.#usual : null;
  }

  /**
   * Takes over the line ends of `text`.
   * @param {string} text
   * @returns {void}
   */
  read(text) {
    this.#set(text.match(LINE_END) ?? []);
  }

  /**
   * Gives every line the same end.
   * @param {string} end
   * @returns {void}
   */
  unify(end) {
    this.#usual = end;
    this.all.fill(end);
  }

  /**
   * Follows an edit, which has left the caret after any text that it added.
   * @param {HTMLTextAreaElement} field
   * @param {string | null} pasted The text that it added, if that came from elsewhere.
   * @returns {void}
   */
  follow({ value, selectionEnd }, pasted) {
    const count = value.split("\n").length - 1;
    const later = value.slice(selectionEnd).split("\n").length - 1;
    const typed = Array(Math.max(0, count - this.all.length)).fill(this.#usual);
    const added = pasted === null ? typed : (pasted.match(LINE_END) ?? []);
    const ends = [
      ...this.all.slice(0, Math.max(0, count - later - added.length)),
      ...added,
      ...this.all.slice(Math.max(0, this.all.length - later)),
    ];
    this.#set(Array.from({ length: count }, (_, line) => ends[line] ?? this.#usual));
    // With nothing between them, `\r` and `\n` would be one line end.
    for (const [line, text] of value.split("\n").entries()) {
      if (text === "" && this.all[line - 1] === "\r" && this.all[line] === "\n") {
        this.all[line] = "\r";
      }
    }
  }

  /**
   * The field's text, with these line ends.
   * @param {string} value
   * @returns {string}
   */
  applyTo(value) {
    let line = 0;
    return value.replaceAll("\n", () => this.all[line++] ?? this.#usual);
  }

  /**
   * @param {string[]} ends
   * @returns {void}
   */
  #set(ends) {
    this.all = ends;
    this.#usual = ends[0] ?? this.#usual;
  }
}
