// Part 2: a tree beside its heap, and the rules that made each part.
/* global DATA, byId, el, math, ruleBox, showFigure, light, choices */
(() => {
  if (!DATA.heap) {
    const none = DATA.growth[0].models === "0" && DATA.gallery.every(({ example }) => !example);
    byId("heap-body").replaceChildren(
      el(
        "p",
        { class: "note" },
        math(
          none
            ? "No small tree exists: p_M has a model only if every branch can end in a universal state."
            : "The trees of this machine are too large to draw beside their heaps, so this part is left out. Try a smaller machine, input or N.",
        ),
      ),
    );
    return;
  }
  const [tree, cells] = [byId("heap-tree"), byId("heap-cells")];
  const TITLES = {
    b: "A branching node",
    a: "An action node",
    h: "The symbol that a leaf halts on",
    f: "The frame, the same in every model",
  };
  let twoField = false;
  let selected = "b0";

  function select(at) {
    selected = at;
    light(tree, [at]);
    light(cells, [at]);
    const made = DATA.heap.made.filter(
      (cell) => cell.at === at && cells.querySelector(`.l${cell.location}`),
    );
    const rules = made.map(({ pure, paper }) => DATA.rules[twoField ? pure : (paper ?? pure)]);
    const summary = !twoField
      ? `Made by ${rules.length > 1 ? "these rules" : "this rule"}, in which • stands for 0 or 1:`
      : `${made.length} two-field ${made.length > 1 ? "cells, each" : "cell,"} made by one rule with no shorthand:`;
    byId("heap-rules").replaceChildren(
      el("p", {}, el("b", {}, `${TITLES[at[0]]}. `), summary),
      ...rules.map((rule) => ruleBox(rule)),
    );
  }

  function wire(figure) {
    for (const node of figure.querySelectorAll(".node")) {
      const at = [...node.classList].find((name) => /^([bah]\d+|frame)$/.test(name));
      node.setAttribute("tabindex", 0);
      for (const event of ["mouseenter", "focus", "click"])
        node.addEventListener(event, () => select(at));
    }
  }

  showFigure(tree, DATA.heap.tree.svg, "A pseudo-derivation", 0.45);
  wire(tree);
  byId("heap-switch").append(
    choices(["Tuples", "Two-field cells"], (chosen) => {
      twoField = chosen === 1;
      showFigure(cells, twoField ? DATA.heap.cells : DATA.heap.tuples, "Its heap", 0.45);
      wire(cells);
      select(selected);
    }),
  );
})();
