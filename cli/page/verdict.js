// Parts 5 and 6: the counts and the two lemmas, what slips through, and how the sizes grow.
/* global DATA, byId, el, math, ruleBox, exhibit, bigNumber, table */
(() => {
  const { bounded, allDepths } = DATA;
  const best = allDepths ?? bounded;
  const { accepts } = best.machine;
  const standing = (word) =>
    el(
      "span",
      { class: { holds: "good", fails: "bad", open: "hint" }[word] },
      word === "open" ? "is still open" : word,
    );
  const alarming = (count) => (count === "0" ? "0" : el("b", { class: "bad" }, bigNumber(count)));

  const rows = bounded.counts_by_depth.filter(
    ({ models }, i, all) => all.length <= 12 || models !== "0" || i === all.length - 1,
  );
  byId("counts").append(
    rows.length === 0
      ? el("p", { class: "note" }, `The ${bounded.engine} engine does not count models.`)
      : table(
          math("All models of p_M, by depth"),
          ["depth\u00a0≤", "models", "derivations", "satisfy c_M", "missed", "false alarms"],
          rows
            .filter((_, i) => i < 11 || i === rows.length - 1)
            .map((row) => [
              String(row.depth),
              bigNumber(row.models),
              bigNumber(row.derivations),
              bigNumber(row.c_models),
              alarming(row.missed),
              alarming(row.false_alarms),
            ]),
        ),
    el(
      "p",
      { class: "hint" },
      math("Missed: a cheat outside c_M. False alarm: a derivation inside it."),
    ),
  );

  const { missed, false_alarm: alarm, outside_c_M: outside } = best.least_depths;
  const breaches = [
    missed !== null && `a cheat of depth ${missed} is missed`,
    alarm !== null && `a derivation of depth ${alarm} is accused`,
  ].filter(Boolean);
  byId("lemma-violation").append(
    el("h3", {}, "Lemma violation ", standing(best.lemma_violation)),
    el("p", {}, math("A model of p_M satisfies c_M exactly when its tree is not a derivation.")),
    el(
      "p",
      { class: "hint" },
      breaches.length > 0
        ? `But ${breaches.join(", and ")}.`
        : allDepths
          ? "Checked for this machine and N at all depths."
          : `Checked up to depth ${bounded.depth}.`,
    ),
  );

  const entailment = {
    refuted: `a model of depth ${outside} lies outside c_M, so the entailment is false`,
    holds: "no model of any depth lies outside c_M, so the entailment is true",
    open: `no model up to depth ${bounded.depth} lies outside c_M, but that settles nothing`,
  }[best.entailment];
  byId("lemma-entailment").append(
    el("h3", {}, "Lemma entailment ", standing(best.lemma_entailment)),
    el(
      "p",
      {},
      math(
        "p_M ⊨ c_M says that every pseudo-derivation is caught. By the first lemma, that means that none is a derivation: the machine rejects.",
      ),
    ),
    el(
      "p",
      {},
      el(
        "b",
        {},
        math(
          `This machine ${accepts ? "accepts" : "rejects"}, ${best.lemma_entailment === "fails" ? "yet" : "and"} ${entailment}.`,
        ),
      ),
    ),
  );

  function repairCard(repair) {
    if (!repair)
      return el("p", { class: "note" }, "No single one of the five repairs settles this tree.");
    const boxes = (rules, kind) => [
      rules.slice(0, 3).map((rule) => ruleBox(rule, kind)),
      rules.length > 3 && el("p", { class: "hint" }, `… and ${rules.length - 3} more`),
    ];
    return el(
      "div",
      { class: "card repair" },
      el("h3", {}, `The repair that stops it: ${repair.name}`),
      el("p", {}, math(`${repair.problem} ${repair.change}`)),
      el(
        "p",
        {},
        math(
          repair.leavesP
            ? "With it, Z3 finds that this heap is no model of p_M any more."
            : "With it, Z3 finds that c_M judges this heap rightly.",
        ),
      ),
      repair.removed.length > 0 && ["Removed:", ...boxes(repair.removed, "removed").flat()],
      "Added:",
      boxes(repair.added, "added"),
      el("p", { class: "hint" }, repair.weight),
    );
  }
  for (const { example, falseAlarm, repair } of DATA.slips) {
    byId("slips").append(
      el(
        "div",
        {},
        el(
          "h3",
          { class: "slip" },
          falseAlarm ? "The derivation that is wrongly accused" : "The tree that slips through",
        ),
        example
          ? exhibit(example, repairCard(repair))
          : el("p", { class: "note" }, "Its heap encodes no tree, so it cannot be drawn."),
      ),
    );
  }
})();

(() => {
  const rows = DATA.growth.map((row) => ({ ...row, cells: 2 ** row.bits }));
  const log10 = (number) =>
    String(number).length > 15
      ? String(number).length - 15 + Math.log10(Number(String(number).slice(0, 15)))
      : Math.log10(Number(number));
  // Each curve is a multiple of its value at N = 1, so that the slopes can be compared.
  const series = [
    ["models", "models of p_M", "#b3222a"],
    ["cells", "tape cells", "#8a6410"],
    ["terms", "size of S_M", "#1f55b5"],
  ]
    .filter(([key]) => Number(rows[0][key]) > 0)
    .map(([key, label, colour]) => ({
      label,
      colour,
      values: rows.map((row) => log10(row[key]) - log10(rows[0][key])),
    }));
  const top = Math.max(
    2,
    Math.min(8, Math.ceil(Math.max(...series.flatMap(({ values }) => values)))),
  );
  const [left, right, ceiling, floor] = [84, 620, 40, 340];
  const x = (i) => left + ((right - left) * i) / (rows.length - 1);
  const y = (value) => floor - ((floor - ceiling) * value) / top;

  function draw(tag, attributes, ...children) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.append(...children);
    return node;
  }
  const plot = draw(
    "svg",
    {
      viewBox: "0 0 640 400",
      role: "img",
      "aria-label": "Growth with N, on a logarithmic scale. The table has the numbers.",
    },
    draw("text", { x: left, y: 20, fill: "#555f6e" }, "Growth since N = 1, on a log scale"),
    draw("text", { x: 350, y: 394, "text-anchor": "middle" }, "N, the bits in a cell number"),
  );
  for (let power = 0; power <= top; power += top > 5 ? 2 : 1) {
    plot.append(
      draw("line", { x1: left, x2: right, y1: y(power), y2: y(power), stroke: "#d5d9e0" }),
      draw(
        "text",
        { x: left - 8, y: y(power) + 5, "text-anchor": "end" },
        power < 3 ? `×${10 ** power}` : `×10${"⁰¹²³⁴⁵⁶⁷⁸"[power]}`,
      ),
    );
  }
  rows.forEach(
    ({ bits }, i) =>
      (bits === 1 || bits % 2 === 0) &&
      plot.append(draw("text", { x: x(i), y: floor + 24, "text-anchor": "middle" }, String(bits))),
  );
  series.forEach(({ label, colour, values }, rank) => {
    const over = values.findIndex((value) => value > top);
    const points = (over < 0 ? values : values.slice(0, over)).map((value, i) => [x(i), y(value)]);
    if (over > 0)
      points.push([
        x(over - 1 + (top - values[over - 1]) / (values[over] - values[over - 1])),
        ceiling,
      ]);
    const [endX, endY] = points.at(-1);
    const place =
      over > 0
        ? { x: endX + 10, y: endY + 24 }
        : {
            x: endX,
            y:
              endY +
              (rank === series.length - 1 ? 32 : rank === 0 && series.length > 2 ? -30 : -10),
            "text-anchor": "end",
          };
    const [name, index] = label.split("_");
    plot.append(
      draw("polyline", {
        points: points.join(" "),
        fill: "none",
        stroke: colour,
        "stroke-width": 3.5,
      }),
      draw(
        "text",
        { ...place, fill: colour, "font-weight": 700 },
        name,
        draw("tspan", { dy: 4, "font-size": "75%" }, index ?? ""),
      ),
    );
  });
  byId("plot").append(plot);
  byId("growth").append(
    table(
      `The numbers, with models up to depth ${DATA.growthDepth}`,
      ["N", "rules", "size in terms", "tape cells", "models"],
      rows
        .filter(({ bits }) => bits <= 4 || bits % 4 === 0)
        .map((row) => [row.bits, row.rules, row.terms, row.cells, row.models].map(bigNumber)),
    ),
  );
})();
