// @ts-check
"use strict";

/**
 * @typedef {{stack: string[], token: number, cell: ?[number, number], node: ?number,
 *            action: string, recovers: boolean, errors: string[]}} Step
 * @typedef {{claim: string, text: string, production: string, given: number[]}} Reason
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} tag @param {string} text */
function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

/** Lists the chain of reasons for a member of a set. @param {Reason[]} reasons @param {number} fact */
function explain(reasons, fact) {
  const list = document.createElement("ol");
  const seen = new Set();
  const pending = [fact];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    const { claim, text, production, given } = reasons[next];
    const item = element("li", claim);
    item.append(element("small", production ? `because ${text}, in ${production}` : `because ${text}`));
    list.append(item);
    pending.push(...[...given].reverse());
  }
  byId("why").replaceChildren(list);
}

/** @param {Reason[]} reasons */
function startSets(reasons) {
  byId("sets").addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    byId("sets").querySelector('[aria-pressed="true"]')?.setAttribute("aria-pressed", "false");
    target.setAttribute("aria-pressed", "true");
    explain(reasons, Number(target.dataset.fact));
  });
}

/** Marks `target`, and scrolls its pane to it without moving the page. @param {Element | undefined} target */
function highlight(target) {
  const pane = target?.closest(".scroll");
  if (!target || !pane) return;
  target.classList.add("now");
  const inner = (target.querySelector("rect") ?? target).getBoundingClientRect();
  const outer = pane.getBoundingClientRect();
  const [x, y] = [inner.left - outer.left, inner.top - outer.top];
  if (x < outer.width * 0.3 || x + inner.width > outer.width * 0.85) pane.scrollLeft += x - outer.width / 2;
  if (y < outer.height * 0.2 || y + inner.height > outer.height * 0.8) pane.scrollTop += y - outer.height / 2;
}

/** @param {Step[]} steps @param {number} first @param {(index: number) => void} moved */
function startStepper(steps, first, moved) {
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  const table = /** @type {?HTMLTableElement} */ (document.getElementById("cells"));
  const tokens = [...byId("source").children];
  const nodes = [...byId("tree").querySelectorAll("g")];

  /** @param {number} wanted */
  function show(wanted) {
    const index = Math.max(0, Math.min(steps.length - 1, wanted));
    const step = steps[index];
    slider.value = String(index);
    byId("count").textContent = `step ${index + 1} of ${steps.length}`;
    byId("action").textContent = [step.action, ...step.errors].join("\n");
    byId("action").className = step.recovers || step.errors.length ? "bad" : "";
    byId("stack").replaceChildren(...step.stack.map((symbol) => element("li", symbol)));
    tokens.forEach((token, at) => token.classList.toggle("read", at < step.token));
    nodes.forEach((node) => node.classList.toggle("later", Number(node.dataset.born) > index));
    document.querySelectorAll(".now").forEach((marked) => marked.classList.remove("now"));
    highlight(tokens[step.token]);
    if (step.cell) highlight(table?.rows[step.cell[0] + 1].cells[step.cell[1] + 1]);
    if (step.node !== null) highlight(nodes[step.node]);
    moved(index);
  }

  /** @type {[string, string, () => number][]} */
  const moves = [
    ["first", "Home", () => 0],
    ["back", "ArrowLeft", () => slider.valueAsNumber - 1],
    ["next", "ArrowRight", () => slider.valueAsNumber + 1],
    ["last", "End", () => steps.length],
  ];
  moves.forEach(([id, , target]) => byId(id).addEventListener("click", () => show(target())));
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  document.onkeydown = (event) => {
    const move = moves.find(([, key]) => key === event.key);
    // A pane or field that has the focus keeps these keys.
    const taken = document.activeElement?.matches(".scroll, textarea, select, input:not(#slider)");
    if (!move || taken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(move[2]());
  };
  show(first);
}

/**
 * Brings the sections that were just put on the page to life.
 * @param {{steps?: ?Step[], reasons?: Reason[]}} data
 * @param {number} first the step to show
 * @param {(index: number) => void} moved hears of each step that is shown
 */
function startSections({ steps, reasons }, first = 0, moved = () => {}) {
  document.onkeydown = null;
  if (reasons) startSets(reasons);
  if (steps) startStepper(steps, first, moved);
}
