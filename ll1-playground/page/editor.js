
/** @typedef {[start: number, end: number, severity: string]} Mark */

/** A text area with line numbers and marks. */
class Editor {
  /** What each line of the copy shows, so that an edit only draws the lines that it changes. @type {string[]} */
  #drawn = [];

  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    const sheet = Object.assign(element("div", ""), { className: "sheet" });
    this.area = Object.assign(area, { spellcheck: false, autocapitalize: "off", autocomplete: "off" });
    this.copy = Object.assign(element("div", ""), { className: "copy", ariaHidden: "true" });
    area.replaceWith(sheet);
    sheet.append(this.copy, area);
    area.addEventListener("input", () => this.draw([]));
    // The area grows with the copy, so it is the box around both that scrolls.
    area.addEventListener("scroll", () => area.scrollTo(0, 0));
  }

  /** @param {Mark[]} marks */
  draw(marks) {
    const lines = this.area.value.split("\n");
    let next = 0;
    lines.forEach((text, index) => {
      const start = next;
      next += text.length + 1;
      /** @type {Mark[]} */
      const own = marks
        .filter(([from, to]) => from < next && (to > start || from === start))
        .map(([from, to, severity]) => [Math.max(from - start, 0), Math.min(to - start, text.length), severity]);
      const shown = `${own}\n${text}`;
      if (this.#drawn[index] === shown) return;
      this.#drawn[index] = shown;
      const line = this.copy.children[index] ?? this.copy.appendChild(element("div", ""));
      line.setAttribute("data-line", String(index + 1));
      line.replaceChildren(...Editor.#pieces(text, own));
    });
    this.#drawn.splice(lines.length).forEach(() => this.copy.lastChild?.remove());
  }

  /** Where marks overlap, the first one holds. @param {string} text @param {Mark[]} marks */
  static #pieces(text, marks) {
    const pieces = [];
    let done = 0;
    for (const [from, to, className] of marks.sort((a, b) => a[0] - b[0])) {
      if (to <= done && from < done) continue;
      const start = Math.max(from, done);
      pieces.push(text.slice(done, start), Object.assign(element("mark", text.slice(start, to)), { className }));
      done = to;
    }
    return [...pieces, text.slice(done)];
  }
}
