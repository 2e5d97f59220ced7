
// Joins the fields, the link and the engine. What a link carries goes into fields, and never into HTML.

const controls = /** @type {HTMLInputElement[]} */ ([...byId("fields").querySelectorAll("[name]")]);
const editors = [...document.querySelectorAll("textarea")].map((area) => new Editor(area));
const step = /** @type {HTMLInputElement} */ (controls.find(({ name }) => name === "step"));
/** @type {Record<string, Record<string, Fields>>} */
const groups = JSON.parse(byId("examples").textContent ?? "");
/** @type {Record<string, Fields>} */
const examples = Object.assign({}, ...Object.values(groups));
const engine = Engine.load(fail);
const timers = { link: 0, greed: 0, rows: 0, status: 0 };

/** @param {HTMLInputElement} control */
const isSwitch = ({ type }) => type === "checkbox" || type === "radio";

/** @returns {Fields} */
function fields() {
  const set = controls.filter((control) => (isSwitch(control) ? control.checked : control.value));
  return Object.fromEntries(set.map(({ name, value }) => [name, value]));
}

/** @param {Fields} given */
function fill(given) {
  for (const control of controls) {
    const value = given[control.name] ?? (control.name === "view" ? "table" : "");
    if (isSwitch(control)) control.checked = value === control.value;
    else control.value = value;
  }
  byId("more").toggleAttribute("open", ["tokens", "notation", "start", "epsilon"].some((name) => given[name]));
  editors.forEach((editor) => editor.draw([]));
  update();
}

const fragment = () => `#${new URLSearchParams(fields())}`;

/** Keeps the address in step. Browsers drop or refuse changes that come too fast, so it is written again later. */
function remember(again = 2) {
  clearTimeout(timers.link);
  if (location.hash === fragment()) return;
  if (again) timers.link = setTimeout(() => remember(again - 1), 5000);
  try {
    history.replaceState(null, "", fragment());
  } catch {
    if (!again) say("The link is out of date.");
  }
}

function follow() {
  const given = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  fill(controls.some(({ name }) => name in given) ? given : Object.values(examples)[0]);
}

/** @param {string} text */
function say(text) {
  byId("status").textContent = text;
  clearTimeout(timers.status);
  timers.status = setTimeout(() => byId("status").replaceChildren(), 6000);
}

/** @param {string} why */
function fail(why) {
  show({ verdict: `The engine stopped: ${why}`, fine: false, messages: "", marks: {}, html: "", data: {} });
}

/** Keeps the place in a table, and lays out the rows of a long one only once typing pauses. @param {string} html */
function showView(html) {
  const ROWS_AT_ONCE = 24;
  const view = byId("view");
  const pane = () => view.querySelector(":scope > .scroll:has(#cells)");
  const { scrollLeft = 0, scrollTop = 0 } = pane() ?? {};
  const isAtTop = scrollTop + view.scrollTop === 0;
  view.innerHTML = html;
  const late = view.querySelectorAll(`:is(tr, .numbers li):nth-child(n + ${ROWS_AT_ONCE})`);
  late.forEach((row) => row.toggleAttribute("hidden", isAtTop));
  pane()?.scrollTo(scrollLeft, scrollTop);
  timers.rows = setTimeout(() => {
    late.forEach((row) => row.removeAttribute("hidden"));
    highlight(view.querySelector("#cells .now") ?? undefined);
  }, 400);
}

/** @param {Answer} answer */
function show({ verdict, fine, messages, marks, errors, html, data }) {
  Object.assign(byId("verdict"), { textContent: verdict, className: fine ? "good" : "bad" });
  byId("accepted").textContent = errors?.length === 0 ? "The input is accepted." : (errors ?? []).join("\n");
  byId("accepted").className = `scroll ${errors?.length === 0 ? "good" : "bad"}`;
  byId("messages").innerHTML = messages;
  showView(html);
  editors.forEach((editor) => editor.draw(marks[editor.area.name] ?? []));
  startSections(data, Math.trunc(Number(step.value)) || 0, (index) => {
    step.value = index ? String(index) : "";
    remember();
  });
  const tree = document.querySelector("#view > #tree");
  if (tree) highlight(tree.querySelector("g") ?? undefined);
  byId("answer").ariaBusy = "false";
}

/** @param {string} download the name of a file to save, if any */
async function update(download = "") {
  byId("answer").ariaBusy = "true";
  [timers.greed, timers.rows].forEach(clearTimeout);
  remember();
  const [running, asked] = [await engine, fields()];
  running.ask({ ...asked, download }, (/** @type {Answer} */ answer) => {
    if (answer.file) save(download, answer.file);
    show(answer);
    const add = (/** @type {{greed: string}} */ { greed }) => byId("messages").insertAdjacentHTML("beforeend", greed);
    timers.greed = setTimeout(() => running.ask(null, add), 700);
  });
}

/** @param {string} name @param {{text?: string, error?: string}} file */
function save(name, { text, error }) {
  if (text === undefined) return say(error ?? "");
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Makes a list act as a menu. @param {string} id @param {(value: string) => void} chosen */
function menu(id, chosen) {
  const list = /** @type {HTMLSelectElement} */ (byId(id));
  // With the list closed, an arrow key would choose the first entry at once.
  list.addEventListener("keydown", (event) => {
    if (!["ArrowDown", "ArrowUp"].includes(event.key) || !list.showPicker) return;
    event.preventDefault();
    list.showPicker();
  });
  list.addEventListener("change", () => {
    chosen(list.value);
    list.value = "";
  });
}

for (const [label, group] of Object.entries(groups)) {
  const entries = Object.keys(group).map((name) => element("option", name));
  byId("example").appendChild(Object.assign(element("optgroup", ""), { label })).append(...entries);
}
menu("example", (name) => {
  // The browser's Back button then leads to what the example replaces.
  history.pushState(null, "", fragment());
  fill(examples[name]);
});
menu("download", update);
byId("link").addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(new URL(fragment(), location.href).href);
    say("The link is copied.");
  } catch {
    say("The address of this page is the link.");
  }
});
controls.forEach((control) => control.addEventListener("input", () => update()));
addEventListener("hashchange", follow);
engine.catch((error) => fail(String(error)));
follow();
