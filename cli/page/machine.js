// Part 1: the state diagram, and the derivation or a losing branch, step by step.
/* global DATA, Machine, byId, el, showFigure, light, stepper, moveText, stateTag, table */
(() => {
  const { tree, ending } = DATA.run;
  const { nodes } = tree;
  const [diagram, figure] = [byId("diagram"), byId("run-tree")];

  if (DATA.machine.svg) {
    showFigure(diagram, DATA.machine.svg, "State diagram", 0.33);
  } else {
    const { transitions } = DATA.machine;
    const shown = transitions.slice(0, 200);
    diagram.append(
      el(
        "p",
        { class: "note" },
        `With ${Machine.states.length} states and ${transitions.length} transitions, the diagram would be unreadable and is left out.`,
      ),
      table(
        `The first ${shown.length} transitions`,
        ["from", "move", "to"],
        shown.map(([from, read, to, write, right]) => [
          stateTag(from),
          moveText({ read, write, right }),
          stateTag(to),
        ]),
      ),
    );
  }
  byId("run-title").textContent = ending
    ? "It has no derivation. This branch fails:"
    : "Its shallowest derivation";
  showFigure(figure, tree.svg, "Tree of (state, cell) nodes");
  if (!tree.drawnWhole) {
    const steps =
      nodes.length < tree.size
        ? `The buttons step through the first ${nodes.length}.`
        : "The buttons step through them all.";
    figure.before(
      el(
        "p",
        { class: "note" },
        `The tree has ${tree.size >= 100000 ? "at least " : ""}${tree.size} nodes, so the drawing leaves some out. ${steps}`,
      ),
    );
  }

  function showTape(index) {
    const written = new Map();
    for (let node = nodes[index]; node.parent >= 0; node = nodes[node.parent]) {
      if (!written.has(nodes[node.parent].cell)) written.set(nodes[node.parent].cell, node.write);
    }
    const head = nodes[index].cell;
    const width = Math.min(Machine.cells, innerWidth < 760 ? 8 : 16);
    const first = Math.min(Machine.cells - width, Math.floor(head / width) * width);
    const cells = Array.from({ length: width }, (_, i) => first + i);
    const symbolOn = (cell) => Machine.symbols[written.get(cell) ?? 0];
    byId("tape").replaceChildren(
      ...cells.map((cell) =>
        el(
          "div",
          { class: cell === head ? "head" : "" },
          el("b", {}, symbolOn(cell)),
          el("small", {}, cell === head ? `▲${cell}` : String(cell)),
        ),
      ),
    );
    byId("tape").setAttribute(
      "aria-label",
      `Tape from cell ${first}: ${cells.map(symbolOn).join(" ")}. The head is on cell ${head}.`,
    );
    return written.get(head) ?? 0;
  }

  function show(index) {
    const node = nodes[index];
    const read = showTape(index);
    const count = Machine.on(node.state, read).length;
    let outlook = "It has one move.";
    if (ending && index === tree.size - 1) outlook = el("b", { class: "bad" }, `Here ${ending}.`);
    else if (count === 0)
      outlook = el(
        "b",
        { class: "good" },
        "It is universal and has no move, so this branch succeeds.",
      );
    else if (count > 1 && Machine.states[node.state].universal)
      outlook = `All ${count} of its moves must succeed.`;
    else if (count > 1)
      outlook = ending
        ? `None of its ${count} moves succeeds; we follow one.`
        : `It picks one of ${count} moves.`;
    const arrival =
      index === 0
        ? ""
        : `${node.parent === index - 1 ? "After" : "On the next branch, after"} ${moveText(node)}, `;
    byId("run-caption").replaceChildren(
      arrival,
      stateTag(node.state),
      ` reads ${Machine.symbols[read]} on cell ${node.cell}. `,
      outlook,
    );

    light(figure, [`b${index}`]);
    const trail = [];
    for (let i = index; i >= 0; i = nodes[i].parent) trail.push(`b${i}`, `a${i}`);
    light(figure, trail, "trail");
    light(diagram, [
      `q${node.state}`,
      index > 0 ? `t${nodes[node.parent].state}-${node.state}` : "",
    ]);
  }

  const { element, go } = stepper(nodes.length, show);
  byId("run-stepper").append(element);
  go(0);
})();
