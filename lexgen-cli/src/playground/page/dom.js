// Small helpers for the document. Text enters the page only as text nodes, never as markup.

/**
 * The element that `selector` finds, which must be of the class `type`.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) {
    made.className = className;
  }
  made.append(...children);
  return made;
}

/**
 * A message, with what it has between backquotes set as code.
 * @param {string} message
 * @returns {(Node | string)[]}
 */
export function withCode(message) {
  const parts = message.split("`");
  // An odd number of backquotes means that one of them is the user's text.
  if (parts.length % 2 === 0) {
    return [message];
  }
  return parts.map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

/**
 * A button that looks like a link.
 * @param {string} text
 * @param {() => void} onClick
 * @returns {HTMLButtonElement}
 */
export function link(text, onClick) {
  const button = element("button", "link", text);
  button.addEventListener("click", onClick);
  return button;
}

/**
 * The value of the checked radio button among those called `name`.
 * @param {string} name
 * @returns {string}
 */
export function chosen(name) {
  return find(`input[name="${name}"]:checked`, HTMLInputElement).value;
}

/**
 * @param {string} name
 * @param {string} value
 * @returns {void}
 */
export function choose(name, value) {
  find(`input[name="${name}"][value="${value}"]`, HTMLInputElement).checked = true;
}

/**
 * Gives a list these options. If it has them already they stay, since the user may have it open.
 * @param {HTMLSelectElement} list
 * @param {HTMLOptionElement[]} options
 * @param {string} value That of the option to select.
 * @returns {void}
 */
export function setOptions(list, options, value) {
  const isSame = options.every(
    (own, at) => own.text === list.item(at)?.text && own.value === list.item(at)?.value,
  );
  if (!isSame || options.length !== list.length) {
    list.replaceChildren();
    options.forEach((option) => list.append(option));
  }
  list.value = value;
}

/**
 * Scrolls `box`, and nothing around it, so that what is at `inner` can be seen.
 * @param {Element} box
 * @param {DOMRect} inner
 * @returns {void}
 */
export function reveal(box, inner) {
  const outer = box.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.top + box.clientHeight) {
    box.scrollTop += inner.top - outer.top - box.clientHeight / 3;
  }
  if (inner.left < outer.left || inner.right > outer.left + box.clientWidth) {
    box.scrollLeft += inner.left - outer.left - box.clientWidth / 3;
  }
}
