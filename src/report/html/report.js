// @ts-check
// Draws the grid and its dialog. Everything that a student wrote is set as text, never as markup.
"use strict";

/** @typedef {[number, number, number, boolean, boolean, (string[] | Tree)[]]} Cell */
/** @typedef {{conclusion: string, rule: string, is_faulty: boolean, premises: Tree[]}} Tree */
/** @typedef {{sheet: string, id: string, max: number, statements: string[]}} Exercise */
/** @typedef {{id: string, name: string, score: ?number, review: boolean, remarks: string, concerns: string[], cells: number[]}} Student */
/** @typedef {{max: number, verdicts: [string, string, string][], exercises: Exercise[], students: Student[], cells: Cell[]}} Data */

const ROWS_PER_PAGE = 50;
/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);
/** @type {Data} */
const data = JSON.parse(byId("data").textContent);
/** @type {HTMLTableElement} */
const grid = byId("grid");
/** Column 0 is the student, 1 the score, and the rest are exercises. */
const view = { column: 0, descending: false, page: 0 };

/** @type {(tag: string, attributes: Record<string, string>, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @type {(student: Student) => string} */
const title = (student) => (student.name ? `${student.id} (${student.name})` : student.id);

/** @type {(index: number) => number} */
function sortKey(index) {
  const student = data.students[index];
  if (view.column === 0) return index;
  if (view.column === 1) return student.score ?? -1;
  const [verdict, score] = data.cells[student.cells[view.column - 2]];
  return score * 1e6 - verdict;
}

/** @type {() => void} */
function drawHead() {
  /** @type {(column: number, label: string, hint: string) => HTMLElement} */
  const sorter = (column, label, hint) =>
    element("th", { scope: "col" }, element("button", { type: "button", "data-sort": `${column}`, title: `Sort by ${hint}` }, label));
  const sheets = element("tr", {}, element("td", { colspan: "2" }));
  for (const sheet of new Set(data.exercises.map((exercise) => exercise.sheet))) {
    const width = data.exercises.filter((exercise) => exercise.sheet === sheet).length;
    sheets.append(element("th", { scope: "colgroup", colspan: `${width}` }, sheet));
  }
  const ids = data.exercises.map((exercise, index) => sorter(index + 2, exercise.id, `${exercise.sheet} ${exercise.id}`));
  grid.tHead?.append(sheets, element("tr", {}, sorter(0, "Student", "id"), sorter(1, "Score", "score"), ...ids));
}

/** @type {(index: number) => HTMLElement} */
function row(index) {
  const student = data.students[index];
  const cells = student.cells.map((cell, column) => {
    const [verdict, score, , isOverridden, isInDoubt] = data.cells[cell];
    const [code, words, sign] = data.verdicts[verdict];
    const { sheet, id, max } = data.exercises[column];
    const label = `${sheet} ${id}: ${words}, ${score} of ${max}${isOverridden ? ", overridden" : ""}${isInDoubt ? ", to review" : ""}`;
    const attributes = { type: "button", tabindex: "-1", class: `cell ${code}${isInDoubt ? " doubt" : ""}`, title: label, "aria-label": label };
    return element("td", {}, element("button", { ...attributes, "data-student": `${index}`, "data-column": `${column}` }, sign + (isOverridden ? "*" : "")));
  });
  const name = element("button", { type: "button", tabindex: "-1", class: "link", "data-student": `${index}` }, title(student));
  const head = element("th", { scope: "row" }, name, element("small", {}, student.remarks));
  return element("tr", {}, head, element("td", { class: "number" }, `${student.score ?? "–"}`), ...cells);
}

/** @type {() => void} */
function draw() {
  const wanted = byId("search").value.trim().toLowerCase();
  const shown = [...data.students.keys()].filter((index) => {
    const student = data.students[index];
    return title(student).toLowerCase().includes(wanted) && (student.review || !byId("flagged").checked);
  });
  shown.sort((one, other) => (sortKey(one) - sortKey(other)) * (view.descending ? -1 : 1));
  const first = view.page * ROWS_PER_PAGE;
  const page = shown.slice(first, first + ROWS_PER_PAGE);
  grid.tBodies[0].replaceChildren(...page.map(row));
  // The grid is one stop for the Tab key.
  grid.tBodies[0].querySelector("button")?.setAttribute("tabindex", "0");
  grid.querySelectorAll("[data-sort]").forEach((button, column) => {
    button.parentElement?.setAttribute("aria-sort", column !== view.column ? "none" : view.descending ? "descending" : "ascending");
  });
  byId("position").textContent = page.length ? `${first + 1}–${first + page.length} of ${shown.length}` : "Nobody matches.";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + ROWS_PER_PAGE >= shown.length;
}

/** @type {(tree: Tree) => HTMLElement} */
function ruleWithPremises(tree) {
  const premises = element("div", { class: "premises" }, ...tree.premises.map(ruleWithPremises));
  const conclusion = element("code", {}, tree.is_faulty ? element("mark", {}, tree.conclusion) : tree.conclusion);
  return element("div", { class: "rule" }, premises, conclusion, element("small", {}, tree.rule));
}

/** @type {(student: Student, column: number) => HTMLElement} */
function answer(student, column) {
  const [verdict, score, variant, , , feedback] = data.cells[student.cells[column]];
  const [code, words, sign] = data.verdicts[verdict];
  const { sheet, id, max, statements } = data.exercises[column];
  const lines = feedback.map((line) => {
    if (!Array.isArray(line)) return element("div", { class: "drawn" }, ruleWithPremises(line));
    const [first, ...pieces] = line;
    if (pieces.length === 0) return element("p", {}, first);
    const parts = pieces.map((piece, place) => (place % 2 ? element("mark", {}, piece) : piece));
    return element("div", { class: "shown" }, element("span", {}, first), element("code", {}, ...parts));
  });
  const heading = element("h3", {}, `${sheet} ${id}`, element("span", { class: `badge ${code}` }, `${sign} ${words}`), `${score}/${max}`);
  return element("article", {}, heading, element("pre", {}, statements[variant]), element("div", { class: "feedback" }, ...lines));
}

/** Opens one answer, or else all that a student lost marks on or that is in doubt.
 * @type {(student: Student, column: ?number) => void} */
function show(student, column) {
  /** @type {(column: number) => boolean} */
  const isNotable = (column) => {
    const [verdict, , , isOverridden, isInDoubt] = data.cells[student.cells[column]];
    return verdict !== 0 || isOverridden || isInDoubt;
  };
  const columns = column === null ? [...student.cells.keys()].filter(isNotable) : [column];
  const concerns = column === null ? student.concerns.map((concern) => element("p", { class: "concern" }, concern)) : [];
  byId("detail-title").textContent = `${title(student)}: ${student.score ?? "–"}/${data.max}`;
  byId("detail-body").replaceChildren(...concerns, ...columns.map((one) => answer(student, one)));
  if (columns.length === 0) byId("detail-body").append(element("p", {}, "Every answer is correct."));
  byId("detail").showModal();
}

/** @type {(button: HTMLElement) => void} */
function copy(button) {
  const source = /** @type {HTMLElement} */ (button.previousElementSibling);
  getSelection()?.selectAllChildren(source);
  navigator.clipboard?.writeText(`${source.textContent}\n`).then(
    () => (button.textContent = "Copied"),
    () => (button.textContent = "Selected: press Ctrl+C"),
  );
}

document.addEventListener("click", (event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  const { student, column, sort } = target.dataset;
  if (student !== undefined) show(data.students[+student], column === undefined ? null : +column);
  else if (target.matches(".copy")) copy(target);
  else if (target.matches("dialog")) byId("detail").close();
  else if (target.matches("a[href^='#exercise-']")) byId(`${target.getAttribute("href")}`.slice(1)).open = true;
  else if (target.id === "theme") {
    const root = document.documentElement;
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = isDark ? "light" : "dark";
  } else if (sort !== undefined) {
    Object.assign(view, { descending: view.column === +sort && !view.descending, column: +sort, page: 0 });
    draw();
  } else if (target.id === "previous" || target.id === "next") {
    view.page += target.id === "next" ? 1 : -1;
    draw();
  }
});

grid.tBodies[0].addEventListener("keydown", (event) => {
  /** @type {Record<string, [number, number]>} */
  const moves = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  const from = /** @type {HTMLElement} */ (event.target);
  const line = from.closest("tr");
  if (!(event.key in moves) || !line) return;
  const [down, right] = moves[event.key];
  const place = [...line.querySelectorAll("button")].findIndex((button) => button === from);
  const to = grid.tBodies[0].rows[line.sectionRowIndex + down]?.querySelectorAll("button")[place + right];
  event.preventDefault();
  if (!to) return;
  [from.tabIndex, to.tabIndex] = [-1, 0];
  to.focus();
});

for (const id of ["search", "flagged"]) {
  byId(id).addEventListener("input", () => {
    view.page = 0;
    draw();
  });
}

drawHead();
draw();
