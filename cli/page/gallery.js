// Part 3: an honest tree and three cheats, each with the unfolding of c_M that Z3 found.
/* global DATA, byId, el, math, ruleBox, showFigure, light, stepper, choices */
/* exported exhibit */

/** A tree beside a walk along its unfolding of c_M. `extra` goes below the walk. */
const exhibit = (() => {
  const PURPOSE = {
    c_M: "Choose which condition the tree breaks.",
    c_1: "Guess a move and the cell b where it starts. c is the complement of the cell where it should end.",
    c_2: "Guess a cell b, one bit in each cell of the hat.",
    c_3: "Guess a cell b, one bit in each cell of the hat.",
    "~e_1": "Here is the guessed move.",
    f_1: "One bit of this node’s cell equals a bit of c, so it is not where the move ends. Caught!",
    "~e_2": "This move writes on cell b. Guess a different symbol γ.",
    e_2: "This node is on cell b.",
    f_2: "This node is not on cell b, so the symbol there stays as it is.",
    g_2: "The head is back on cell b.",
    "~g_2": "It reads γ, which differs from the symbol remembered. Caught!",
    d_3: "This node is not on cell b, so that cell is still blank.",
    e_3: "This is the first visit to cell b.",
    "~f_3": "It reads a symbol that is not the blank. Caught!",
  };

  function purpose({ head, origin }) {
    if (origin === "21")
      return "Remember that the symbol written here is not γ. But this move wrote on the cell above, not on cell b.";
    if (origin === "14" || (origin === "last-write" && head === "d_2"))
      return "This node is on cell b.";
    return (
      PURPOSE[head] ??
      (head.startsWith("~")
        ? "Pass over this move."
        : "Go on down one branch. The others may be any tree.")
    );
  }

  function guesses({ u, g, b }) {
    const parts = [];
    if (b)
      parts.push(
        b.every((digit) => /^[01]$/.test(digit))
          ? `b = ${b.join("")} (cell ${BigInt(`0b${b.join("")}`)})`
          : `b = ${b.join(" ")}`,
      );
    if (u) parts.push(`u = ${u[0]} (${u[0] === "1" ? "→" : "←"})`);
    if (g) parts.push(`γ = ${g[0] === "nil" ? "_" : g[0].slice(1, -1)}`);
    return parts.length > 0 ? `Guessed: ${parts.join(", ")}` : "\u00a0";
  }

  function walk({ steps }, figure) {
    const detail = el("div", { class: "step", "aria-live": "polite" });
    const chips =
      steps.length > 30
        ? []
        : steps.map((step, i) =>
            el("button", { tabindex: -1, click: () => go(i) }, DATA.rules[step.rule].origin),
          );
    const { element, go } = stepper(steps.length, (index) => {
      const step = steps[index];
      chips.forEach((chip, i) => chip.setAttribute("aria-pressed", i === index));
      detail.replaceChildren(
        el("p", {}, el("b", {}, purpose(DATA.rules[step.rule]))),
        ruleBox(DATA.rules[step.rule]),
        el("p", { class: "hint" }, guesses(step.values)),
      );
      light(figure, [step.at]);
      light(
        figure,
        steps.slice(0, index).map(({ at }) => at),
        "trail",
      );
    });
    go(0);
    return [element, el("div", { class: "path" }, chips), detail];
  }

  return (example, ...extra) => {
    const figure = el("figure", {});
    showFigure(figure, example.svg, "Tree, with the offending node in red");
    const { faults, caught } = example;
    const judgement = el(
      "div",
      { class: "card judgement" },
      el(
        "h3",
        { class: faults.length > 0 ? "bad" : "good" },
        faults.length > 0 ? "The machine says: not a derivation" : "The machine says: a derivation",
      ),
      faults
        .slice(0, 4)
        .map(({ condition, text }) => el("p", {}, el("b", {}, `${condition}: `), `${text}.`)),
      faults.length > 4 && el("p", { class: "hint" }, `… and ${faults.length - 4} more.`),
      !example.drawnWhole &&
        el(
          "p",
          { class: "note" },
          `The tree has ${example.size} nodes, so the drawing leaves some out.`,
        ),
    );
    const rules = el(
      "div",
      { class: "card accusation" },
      el(
        "h3",
        { class: caught ? "bad" : "good" },
        math(caught ? "The heap satisfies c_M: caught" : "The heap does not satisfy c_M"),
      ),
      caught
        ? example.steps.length > 0 && walk(example, figure)
        : el(
            "p",
            {},
            math(
              `Z3 found that no unfolding fits. So this model of p_M refutes the entailment${faults.length > 0 ? ", though it cheats" : ""}.`,
            ),
          ),
    );
    return el(
      "div",
      { class: "columns wide-right" },
      figure,
      el("div", { class: "stack" }, judgement, rules, extra),
    );
  };
})();

(() => {
  const TABS = [
    "Honest",
    "I: the head jumps",
    "II: a write is forgotten",
    "III: a blank is misread",
  ];
  function show(index) {
    const { example, condition } = DATA.gallery[index];
    const missing = condition
      ? `No small tree of this machine breaks condition ${condition}.`
      : DATA.bounded.machine.accepts
        ? "The derivation lies deeper than was searched."
        : "This machine rejects, so it has no honest tree.";
    byId("gallery-body").replaceChildren(
      example ? exhibit(example) : el("p", { class: "note" }, missing),
    );
  }
  byId("gallery-tabs").append(
    choices(
      TABS,
      show,
      Math.max(
        0,
        DATA.gallery.findIndex(({ example }) => example),
      ),
    ),
  );
})();
