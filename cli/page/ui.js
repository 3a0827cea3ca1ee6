// Small building blocks. Names from the machine reach the page only as text nodes.
/* global DATA, Machine */
/* exported byId, el, math, ruleBox, showFigure, light, stepper,
   choices, moveText, stateTag, bigNumber, table */

const byId = (id) => document.getElementById(id);

function el(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child !== null && child !== false));
  return node;
}

/** For the page's own sentences: sets p_M, c_M, S_M and c_1 as in the paper. */
function math(text) {
  return text
    .split(/\b([pcS]_[M123])\b/)
    .map((part, i) => (i % 2 ? el("var", {}, part[0], el("sub", {}, part[2])) : part));
}

/** A rule with its bars and indices set. A quoted name is a state or a symbol. */
function ruleBox({ text, origin }, kind = "") {
  const NAME = /(~?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[A-Za-z]\w*'*)(?:@0)?(?:\.\d+)*)/;
  const parts = text.split(NAME).map((part, i) => {
    if (i % 2 === 0) {
      return part.split(/\^(\d+)/).map((piece, j) => (j % 2 ? el("sup", {}, piece) : piece));
    }
    const bare = part.replace(/^~|^not_/, "");
    const indexed = /^([a-z])_?(\d+|M)(.*)$/.exec(bare);
    const quoted = /^(["'])(.*)\1(.*)$/s.exec(bare);
    const stem = indexed
      ? indexed[1]
      : quoted
        ? el("b", {}, quoted[2].replace(/\\(.)/g, "$1"))
        : bare === "g"
          ? "γ"
          : bare;
    return [
      el("span", { class: bare === part ? "" : "bar" }, stem),
      indexed ? [el("sub", {}, indexed[2]), indexed[3]] : quoted ? quoted[3] : "",
    ];
  });
  return el(
    "div",
    { class: `rule ${kind}` },
    el("code", {}, parts),
    origin ? el("span", {}, `(${origin})`) : null,
  );
}

/** Puts a Graphviz drawing in a figure: as large as fits, but never too small to read. */
function showFigure(figure, svg, label, heightShare = 0.6) {
  figure.innerHTML = svg;
  figure.querySelectorAll("title").forEach((title) => title.remove());
  const drawing = figure.firstElementChild;
  const { width, height } = drawing.viewBox.baseVal;
  drawing.removeAttribute("height");
  // A tall drawing has to scroll anyway, and then it may as well be easy to read.
  const tall = height * 0.8 > innerHeight * heightShare;
  const least = tall ? `max(${width * 0.9}px, min(100%, ${width / 13}rem))` : `${width * 0.9}px`;
  drawing.style.width = `clamp(${least}, min(100%, ${(100 * heightShare * width) / height}vh), ${width / 11}rem)`;
  figure.setAttribute("aria-label", label);
  figure.tabIndex = 0;
}

/** Gives the class `mark` to exactly the parts of a figure that have one of `classes`. */
function light(figure, classes, mark = "lit") {
  const wanted = new Set(classes);
  let first = null;
  for (const part of figure.querySelectorAll(".node, .edge")) {
    if (
      part.classList.toggle(
        mark,
        [...part.classList].some((name) => wanted.has(name)),
      )
    )
      first = first ?? part;
  }
  if (!first || mark !== "lit") return;
  const [inner, outer] = [first.getBoundingClientRect(), figure.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    figure.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.left < outer.left || inner.right > outer.right)
    figure.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
}

/** Back, next and a slider over `count` steps. The arrow keys work on all three. */
function stepper(count, show) {
  let at = 0;
  const back = el("button", { class: "back", click: () => go(at - 1) }, "← Back");
  const next = el("button", { class: "next", click: () => go(at + 1) }, "Next →");
  const slider = el("input", {
    type: "range",
    min: 0,
    max: count - 1,
    "aria-label": "Step",
    input: () => go(Number(slider.value)),
  });
  const counter = el("output", {});
  function go(step) {
    at = Math.max(0, Math.min(count - 1, step));
    slider.value = at;
    counter.textContent = `${at + 1} / ${count}`;
    back.setAttribute("aria-disabled", at === 0);
    next.setAttribute("aria-disabled", at === count - 1);
    show(at);
  }
  function keydown(event) {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by && event.target !== slider) go(at + by);
  }
  return { element: el("div", { class: "stepper", keydown }, back, next, slider, counter), go };
}

/** A row of buttons of which one is pressed. */
function choices(labels, choose, first = 0) {
  const buttons = labels.map((label, i) => el("button", { click: () => press(i) }, label));
  function press(chosen) {
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === chosen));
    choose(chosen);
  }
  press(first);
  return el("div", { class: "choices", role: "group" }, buttons);
}

const moveText = ({ read, write, right }) =>
  `(${Machine.symbols[read]}, ${Machine.symbols[write]}, ${right ? "→" : "←"})`;

function stateTag(id) {
  const { name, universal } = Machine.states[id];
  return el(
    "span",
    { class: universal ? "universal" : "existential" },
    `${universal ? "∀" : "∃"} ${name}`,
  );
}

function bigNumber(number) {
  const digits = String(number);
  return digits.length <= 9
    ? Number(digits).toLocaleString("en")
    : [`${digits[0]}.${digits[1]}×10`, el("sup", {}, String(digits.length - 1))];
}

function table(caption, heads, rows) {
  return el(
    "table",
    {},
    el("caption", {}, caption),
    el(
      "tr",
      {},
      heads.map((head) => el("th", { scope: "col" }, math(head))),
    ),
    rows.map((row) =>
      el(
        "tr",
        {},
        row.map((cell) => el("td", {}, cell)),
      ),
    ),
  );
}

document.title = `${DATA.name}: why entailment is hard`;
byId("facts").append(
  ...[
    DATA.name,
    DATA.input && `input ${DATA.input}`,
    `N = ${DATA.bits}: ${2n ** BigInt(DATA.bits)} cells`,
    `rules: ${DATA.rulesName}`,
    DATA.bounded.machine.accepts ? "accepts" : "rejects",
  ]
    .filter(Boolean)
    .map((fact) => el("span", {}, fact)),
);
byId("warnings").append(
  ...DATA.warnings.map((warning) => el("p", { class: "note" }, `Note: ${warning}.`)),
);
if (DATA.slips.length > 0) {
  byId("warnings").append(
    el(
      "p",
      { class: "note" },
      "With these rules the proof has a gap on this machine: ",
      el("a", { href: "#slips" }, "see the tree that slips through"),
      ".",
    ),
  );
}
