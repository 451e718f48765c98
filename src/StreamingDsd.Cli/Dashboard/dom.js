// Text reaches the page only through textContent and attributes, so an id can never become markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 */
export function findAs(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`The page has no ${type.name} at ${selector}.`);
}

/** @param {string} selector @param {ParentNode} [within] */
export const find = (selector, within) => findAs(selector, HTMLElement, within);

/**
 * Leaves equal text alone: rewriting it would drop the user's selection, and make a screen reader repeat it.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Hides the element if there is nothing to say.
 * @param {HTMLElement} element
 * @param {string} text
 */
export function setNote(element, text) {
  setText(element, text);
  element.hidden = text === "";
}

/** The children of one element, kept in step with a list. An item keeps its element, and so the focus. @template T */
export class KeyedList {
  /** @type {Map<unknown, HTMLElement>} */
  #elements = new Map();

  /** @param {HTMLElement} parent @param {string} template @param {(item: T) => unknown} keyOf */
  constructor(parent, template, keyOf) {
    this.parent = parent;
    this.blank = find("*", findAs(template, HTMLTemplateElement).content);
    this.keyOf = keyOf;
  }

  /** @param {T[]} items @param {(element: HTMLElement, item: T) => void} fill */
  show(items, fill) {
    const former = this.#elements;
    this.#elements = new Map();
    for (const item of items) {
      const key = this.keyOf(item);
      const element = former.get(key) ?? document.importNode(this.blank, true);
      former.delete(key);
      this.#elements.set(key, element);
      fill(element, item);
    }

    former.forEach(element => element.remove());
    this.#arrange();
  }

  // A moved element loses the focus, so the others make way for the one that has it.
  #arrange() {
    let next = this.parent.firstChild;
    for (const element of this.#elements.values()) {
      if (element === next || element.contains(document.activeElement)) {
        next = element.nextSibling;
      } else {
        this.parent.insertBefore(element, next);
      }
    }
  }
}
