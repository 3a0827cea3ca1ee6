// The two judges of "Try to cheat". Each sees only its own half of the data.
//
// A tree is a node: {state, cell, haltsOn, children}. A child also has the action above it:
// {read, write, right}. Symbol 0 is the blank.
/* exported DATA, Machine, faultsOf, accusationOf */

const DATA = JSON.parse(document.getElementById("data").textContent);

const Machine = (() => {
  const { states, symbols, transitions } = DATA.machine;
  const outgoing = states.map(() => []);
  for (const [from, read, state, write, right] of transitions)
    outgoing[from].push({ read, state, write, right });
  const on = (state, read) => outgoing[state].filter((step) => step.read === read);

  /** All that a node in this state may have below it: {steps, haltsOn}. */
  function options(state) {
    if (!states[state].universal)
      return outgoing[state].map((step) => ({ steps: [step], haltsOn: null }));
    const all = symbols.map((_, read) => ({ steps: on(state, read), haltsOn: read }));
    const leaves = all.filter(({ steps }) => steps.length === 0);
    const told = DATA.leafRead && outgoing[state].length > 0;
    const inner = all
      .filter(({ steps }) => steps.length > 0)
      .map(({ steps }) => ({ steps, haltsOn: null }));
    return [
      ...inner,
      ...(told ? leaves : leaves.slice(0, 1).map(() => ({ steps: [], haltsOn: null }))),
    ];
  }
  return { states, symbols, on, options, cells: 2 ** DATA.bits };
})();

/** What keeps a pseudo-derivation from being a derivation, from the machine alone. */
function faultsOf(root) {
  const faults = [];
  const name = (symbol) => Machine.symbols[symbol];
  function visit(node, expected, tape) {
    const report = (condition, text) => faults.push({ node, condition, text });
    if (node.cell !== expected && node === root)
      report("start", `the root is on cell ${node.cell}, not on cell 0`);
    else if (expected < 0 || expected >= Machine.cells)
      report("I", "the move above it leaves the tape");
    else if (node.cell !== expected)
      report("I", `the move above it ends on cell ${expected}, not ${node.cell}`);
    const there = tape.get(node.cell) ?? 0;
    const read = node.children.length > 0 ? node.children[0].read : node.haltsOn;
    if (read !== null && read !== there) {
      if (there === 0)
        report("III", `it reads ${name(read)} on cell ${node.cell}, which is still blank`);
      else
        report(
          "II",
          `it reads ${name(read)} on cell ${node.cell}, where ${name(there)} was last written`,
        );
    } else if (node.children.length === 0 && Machine.on(node.state, there).length > 0) {
      report("halting", `it halts, though it has a move on ${name(there)}`);
    }
    for (const child of node.children)
      visit(child, node.cell + (child.right ? 1 : -1), new Map(tape).set(node.cell, child.write));
  }
  visit(root, 0, new Map());
  return faults;
}

/**
 * The rules by which c_M accepts a tree's heap, as [{rule, node}], or null if it does not. This
 * runs the rules' tree automaton on the two-field cells, and knows nothing of the machine.
 */
const accusationOf = (() => {
  if (!DATA.automaton) return null;
  const { constants, starts, moves } = DATA.automaton;
  const byLetter = new Map();
  for (const move of moves) {
    const letter = `${move[1]},${move[2]}`;
    if (!byLetter.has(letter)) byLetter.set(letter, []);
    byLetter.get(letter).push(move);
  }
  const NIL = 0;
  const symbol = (id) => (id === 0 ? NIL : constants[id + 1]);

  /** A field is a constant or a cell. A cell knows the states that accept it, and by which move. */
  function tuple(fields, node) {
    const pair =
      fields.length <= 2
        ? [fields[0], fields[1] ?? NIL]
        : [fields[0], tuple(fields.slice(1), node)];
    const accepting = new Map();
    for (const move of byLetter.get(pair.map((field) => (field.pair ? -1 : field)).join()) ?? []) {
      if (
        !accepting.has(move[0]) &&
        pair.every((field, i) => !field.pair || field.accepting.has(move[3 + i]))
      )
        accepting.set(move[0], move);
    }
    return { pair, accepting, node };
  }

  function encode(node) {
    const digits = [...node.cell.toString(2).padStart(DATA.bits, "0")].map(
      (digit) => constants[Number(digit)],
    );
    const below = node.children.map((child) =>
      tuple([symbol(child.read), symbol(child.write), constants[child.right], encode(child)], node),
    );
    if (node.haltsOn !== null) below.push(tuple([symbol(node.haltsOn), NIL], node));
    return tuple([...digits, ...below], node);
  }

  function collect(cell, state, steps) {
    const move = cell.accepting.get(state);
    if (move[5] >= 0) steps.push({ rule: move[5], node: cell.node });
    cell.pair.forEach((field, i) => field.pair && collect(field, move[3 + i], steps));
    return steps;
  }

  return (root) => {
    const hat = tuple([...Array(DATA.bits).fill(NIL), encode(root)], null);
    const start = starts.find(([state]) => hat.accepting.has(state));
    return start
      ? collect(hat, start[0], start[1] >= 0 ? [{ rule: start[1], node: null }] : [])
      : null;
  };
})();
