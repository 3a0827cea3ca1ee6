// Part 4: an editor for a small pseudo-derivation, judged twice at every change.
/* global DATA, Machine, faultsOf, accusationOf, byId, el, math, ruleBox, moveText, stateTag */
(() => {
  const MOST_NODES = 60;
  const options = Machine.states.map((_, state) => Machine.options(state));

  // The fewest nodes of a tree from each state, so that a changed move can be completed.
  const fewest = Machine.states.map(() => Infinity);
  const sizeOf = ({ steps }) => steps.reduce((sum, { state }) => sum + fewest[state], 1);
  for (let round = 0; round < MOST_NODES; round++) {
    options.forEach((list, state) =>
      list.forEach((option) => (fewest[state] = Math.min(fewest[state], sizeOf(option)))),
    );
  }
  const usable = (state) => options[state].filter((option) => sizeOf(option) <= MOST_NODES);

  function grow(node, option) {
    node.haltsOn = option.haltsOn;
    node.children = option.steps.map((step) => {
      const cell = Math.max(0, Math.min(Machine.cells - 1, node.cell + (step.right ? 1 : -1)));
      return grow(
        { ...step, cell },
        options[step.state].find((each) => sizeOf(each) === fewest[step.state]),
      );
    });
    return node;
  }

  function nested({ nodes }) {
    const copies = nodes.map((node) => ({ ...node, children: [] }));
    copies.slice(1).forEach((node) => copies[node.parent].children.push(node));
    return copies[0];
  }

  const { start } = DATA.machine;
  if (!accusationOf || fewest[start] > MOST_NODES) {
    byId("cheat-body").replaceWith(
      el(
        "p",
        { class: "note" },
        math(
          accusationOf
            ? `This machine has no pseudo-derivation of at most ${MOST_NODES} nodes, so there is no tree to edit.`
            : "The rules of c_M are too many, or too unusual, to run in the page, so this part is left out. Try a smaller N or alphabet.",
        ),
      ),
    );
    return;
  }

  const isTaken = (node, { steps, haltsOn }) =>
    haltsOn === node.haltsOn &&
    steps.length === node.children.length &&
    steps.every((step, i) => Object.keys(step).every((key) => step[key] === node.children[i][key]));

  function optionText({ steps, haltsOn }) {
    if (steps.length === 0)
      return haltsOn === null ? "halts" : `halts on ${Machine.symbols[haltsOn]}`;
    return steps
      .map((step) => `${moveText(step)} ${Machine.states[step.state].name}`)
      .join(" and ");
  }

  let root;
  let rows = new Map();

  function row(node) {
    const index = rows.size;
    const fixed = node === root && DATA.startCell;
    const cell = el("input", {
      type: "number",
      id: `cell-${index}`,
      min: 0,
      max: Machine.cells - 1,
      value: node.cell,
      ...(fixed && { disabled: "" }),
      input() {
        if (cell.value === "" || !cell.validity.valid) return;
        node.cell = Number(cell.value);
        judge();
      },
      blur: () => (cell.value = node.cell),
    });
    const list = usable(node.state);
    const move = el(
      "select",
      {
        id: `move-${index}`,
        "aria-label": "What this node does",
        change() {
          grow(node, list[move.selectedIndex]);
          draw();
          byId(`move-${index}`).focus();
        },
      },
      list.map((option) =>
        el("option", isTaken(node, option) ? { selected: "" } : {}, optionText(option)),
      ),
    );
    rows.set(
      node,
      el("div", { class: "row" }, stateTag(node.state), el("label", {}, "on cell ", cell), move),
    );
    return el(
      "li",
      {},
      rows.get(node),
      node.children.length > 0 &&
        el(
          "ul",
          { class: node.children.length === 1 && index > 3 ? "straight" : "" },
          node.children.map(row),
        ),
    );
  }

  function draw() {
    rows = new Map();
    byId("editor").replaceChildren(el("ul", {}, row(root)));
    judge();
  }

  function judge() {
    const faults = faultsOf(root);
    const steps = accusationOf(root);
    byId("editor").querySelector(".accused")?.remove();
    rows.forEach((element, node) =>
      element.classList.toggle(
        "faulty",
        faults.some((fault) => fault.node === node),
      ),
    );
    rows.get(steps?.at(-1)?.node)?.append(el("span", { class: "accused" }, math("c_M objects")));

    byId("by-machine").replaceChildren(
      el(
        "h3",
        { class: faults.length > 0 ? "bad" : "good" },
        faults.length > 0 ? "The machine: not a derivation" : "The machine: a derivation",
      ),
      ...faults
        .slice(0, 4)
        .map(({ node, condition, text }) =>
          el(
            "p",
            {},
            el("b", {}, `${condition} at ${Machine.states[node.state].name}: `),
            `${text}.`,
          ),
        ),
    );
    byId("by-rules").replaceChildren(
      el(
        "h3",
        { class: steps ? "bad" : "good" },
        math(steps ? "The rules: c_M catches it" : "The rules: c_M does not catch it"),
      ),
      ...(steps?.length
        ? [
            el(
              "div",
              { class: "path" },
              steps.map(({ rule }) => el("span", {}, DATA.rules[rule].origin)),
            ),
            ruleBox(DATA.rules[steps.at(-1).rule]),
          ]
        : []),
    );
    const agree = faults.length > 0 === Boolean(steps);
    byId("agreement").classList.toggle("alarm", !agree);
    byId("agreement").textContent = agree
      ? "They agree, as Lemma violation says."
      : steps
        ? "They disagree: a false alarm!"
        : "They disagree: your cheat slipped through!";
  }

  const presets = [
    ...DATA.gallery.map(({ example, condition }) => [
      condition ? `cheat ${condition}` : "the derivation",
      example,
    ]),
    ...DATA.slips.map(({ example }, i) => [`slip ${i + 1}`, example]),
  ]
    .filter(([, example]) => example && example.size <= MOST_NODES)
    .map(([label, example]) => [label, () => nested(example)]);
  if (presets.length === 0)
    presets.push([
      "the smallest tree",
      () =>
        grow(
          { state: start, cell: 0 },
          options[start].find((each) => sizeOf(each) === fewest[start]),
        ),
    ]);
  const load = (make) => {
    root = make();
    draw();
  };
  byId("cheat-presets").append(
    "Start from",
    el(
      "div",
      { class: "choices" },
      presets.map(([label, make]) => el("button", { click: () => load(make) }, label)),
    ),
  );
  load(presets[0][1]);
})();
