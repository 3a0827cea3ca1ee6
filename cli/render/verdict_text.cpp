// The reports on one machine or one entailment.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "slatm/cli/render/labels.hpp"
#include "slatm/cli/render/text.hpp"
#include "slatm/harness/accusation.hpp"
#include "slatm/support/text.hpp"

namespace slatm {
namespace {

constexpr std::size_t most_lines = 200;

std::string tape_of(unsigned bits) {
  return fmt::format("N = {} ({} cells)", bits, readable(Count(1) << bits));
}

std::string verdict_of(std::optional<Depth> least_depth) {
  return least_depth ? fmt::format("accepts; its shallowest derivation has depth {}", *least_depth)
                     : "rejects";
}

std::string counts_table(const CheckResult& result) {
  constexpr std::size_t most_rows = 12;
  std::vector<std::vector<std::string>> rows{
      {"depth <=", "models", "derivations", "satisfy c_M", "missed", "false alarms"}};
  const auto add = [&](const std::string& depth, const Counts& counts) {
    rows.push_back({depth, readable(counts.models()), readable(counts.derivations()),
                    readable(counts.c_models()), readable(missed.of(counts.by_kind)),
                    readable(false_alarm.of(counts.by_kind))});
  };
  const auto& by_depth = result.counts_by_depth;
  for (std::size_t i = 0; i < by_depth.size(); ++i) {
    const bool last = i + 1 == by_depth.size();
    const bool nothing_yet = by_depth.size() > most_rows && by_depth[i].second.models() == 0;
    if (last || (rows.size() < most_rows && !nothing_yet))
      add(std::to_string(last && result.counts ? result.covered.value() : by_depth[i].first),
          by_depth[i].second);
  }
  if (!result.searched && result.counts && result.engine == Engine::enumerate)
    add("so far", *result.counts);
  if (rows.size() == 1) return "";

  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text + "\n";
}

std::string violation_line(const CheckResult& result) {
  if (result.lemma_violation() == Standing::holds) {
    return (result.depth ? fmt::format("holds up to depth {}", *result.depth)
                         : "holds at all depths") +
           ": c_M accepts exactly the non-derivations";
  }
  if (result.lemma_violation() == Standing::open) {
    return result.covered && result.depth
               ? fmt::format("open: no failure up to depth {}, and then the check was stopped",
                             *result.covered)
               : "open: the check was stopped";
  }
  std::vector<std::string> ways;
  if (const auto depth = missed.of(result.shallowest))
    ways.push_back(fmt::format("a miss at depth {}", *depth));
  if (const auto depth = false_alarm.of(result.shallowest))
    ways.push_back(fmt::format("a false alarm at depth {}", *depth));
  return "FAILS: " + join(ways, ", and ");
}

std::string entailment_line(const CheckResult& result) {
  if (result.entailment() == Standing::holds) return "holds at all depths";
  if (result.entailment() == Standing::open) {
    return result.searched
               ? fmt::format("open: no counter-model up to depth {} (--depth all decides it)",
                             result.depth.value())
               : "open";
  }
  return fmt::format("refuted by a model of depth {}",
                     std::min(missed.of(result.shallowest).value_or(absent),
                              honest.of(result.shallowest).value_or(absent)));
}

std::string lemma_entailment_line(const CheckResult& result) {
  if (result.lemma_entailment() == Standing::open) return "open";
  const bool holds = result.lemma_entailment() == Standing::holds;
  return fmt::format("{}: the machine {}, {} the entailment {}", holds ? "holds" : "FAILS",
                     result.accepts == true ? "accepts" : "rejects", holds ? "and" : "yet",
                     result.entailment() == Standing::holds ? "holds" : "is refuted");
}

}  // namespace

std::string indented(std::string_view text, std::string_view prefix) {
  if (text.ends_with('\n')) text.remove_suffix(1);
  std::string result;
  for (const std::string_view line : split(text, '\n'))
    result += fmt::format("{}{}\n", line.empty() ? "" : prefix, line);
  return result;
}

std::string tree_text(const Machine& machine, unsigned bits, const Tree& tree,
                      const std::vector<Fault>& faults) {
  constexpr Depth deepest_staircase =
      8;  // Below that, an only child stands right under its parent.
  constexpr std::size_t widest_margin = 200;
  const Judge judge(machine, bits);
  std::map<std::uint32_t, std::string> marks;
  for (const Fault& fault : faults)
    marks[fault.node] +=
        fmt::format("   <== {}: {}", name_of(fault.condition), judge.describe(tree, fault));
  const bool flat = std::ranges::max(node_depths(tree)) > deepest_staircase;

  std::string text;
  std::vector<std::string> margins(tree.size());  // For the node's children.
  std::size_t skipped = 0;
  for (std::uint32_t i = 0; i < tree.size(); ++i) {
    const TreeNode& node = tree[i];
    std::string line;
    if (i > 0) {
      const std::vector<std::uint32_t>& siblings = tree[node.parent].children;
      const bool straight =
          (flat && siblings.size() == 1) || margins[node.parent].size() > widest_margin;
      const bool last = siblings.back() == i;
      line = margins[node.parent] +
             (straight ? ""
              : last   ? "└─ "
                       : "├─ ") +
             action_label(machine, node.action) + " ";
      margins[i] = margins[node.parent] + (straight ? "" : last ? "   " : "│  ");
    }
    const bool first_marked = !marks.empty() && marks.begin()->first == i;
    if (i >= most_lines / 2 && i + most_lines / 2 < tree.size() && !first_marked) {
      ++skipped;
      continue;
    }
    if (skipped > 0)
      text += fmt::format("... {} left out ...\n", counted(std::exchange(skipped, 0), "node"));
    text +=
        fmt::format("{}{} on cell {}{}{}\n", line, machine.states[node.state].name, node.position,
                    node.halts_on ? ", halts on " + machine.symbols[*node.halts_on] : "",
                    marks.contains(i) ? marks[i] : "");
  }
  return text;
}

std::string counterexamples_text(const CheckResult& result) {
  std::string text;
  for (const Kind kind : {missed, false_alarm}) {
    const std::optional<Example>& example = kind.of(result.examples);
    if (!example) continue;
    const Subject& subject = *result.subject;
    text += fmt::format("\n{}, depth {}: {}\n", kind.in_c_M ? "False alarm" : "Missed",
                        kind.of(result.shallowest).value(),
                        kind.in_c_M ? "a derivation, yet its heap satisfies c_M"
                                    : "no derivation, yet its heap is outside c_M");
    if (!example->decoded) {
      text += "  The heap encodes no tree of branching and action nodes. --json shows it.\n";
      continue;
    }
    std::string tree =
        tree_text(subject.machine, subject.bits, example->decoded->tree, example->faults);
    if (const std::vector<Accusation> steps = accusation(subject, *example); !steps.empty()) {
      std::vector<std::string> origins;
      origins.reserve(steps.size());
      for (const Accusation& step : steps)
        origins.push_back(
            subject.reduction.paper.names[subject.reduction.paper.rules[step.rule].origin]);
      if (origins.size() > most_lines / 4)
        origins.erase(origins.begin() + 2, origins.end() - most_lines / 8)[-1] = "...";
      if (const std::uint32_t node = steps.back().owner.node;
          node != absent && example->decoded->tree.size() <= most_lines) {
        const std::uint32_t reader =
            steps.back().owner.part == Owner::action ? example->decoded->tree[node].parent : node;
        const auto lines = split(tree, '\n');
        tree.insert(static_cast<std::size_t>(lines[reader].end() - tree.data()),
                    "   <== c_M objects here");
      }
      tree += "c_M accepts it by the rules " + join(origins, ", ") + ".\n";
    }
    text += indented(tree, "  ");
  }
  return text;
}

std::string check_text(const std::string& name, const CheckResult& result,
                       const std::string& rules) {
  std::string text =
      fmt::format("Machine  {} {}\n", name,
                  result.accepts ? verdict_of(result.least_depth) : "could not be run to the end");
  if (result.bits > 0) text += fmt::format("Tape     {}\n", tape_of(result.bits));
  text += fmt::format("Rules    {}\nEngine   {}\n\n", rules, name_of(result.engine));
  text += counts_table(result);
  text +=
      fmt::format("Lemma violation   {}\np_M |= c_M        {}\nLemma entailment  {}\n",
                  violation_line(result), entailment_line(result), lemma_entailment_line(result));
  return text + counterexamples_text(result);
}

std::string run_text(const std::string& name, const Machine& machine, unsigned bits,
                     const Run& run) {
  constexpr std::size_t most_nodes = 100'000;
  const std::string text = fmt::format("Machine  {} {}\nTape     {}; {} reached\n\n", name,
                                       verdict_of(run.least_depth()), tape_of(bits),
                                       counted(run.size(), "configuration"));
  if (run.least_depth()) {
    const Tree tree = run.derivation(most_nodes);
    return text + tree_text(machine, bits, tree) +
           (tree.size() == most_nodes ? "... and the rest is left out\n" : "");
  }
  const Run::Refutation refutation = run.refutation(most_nodes);
  return text + "Every attempt at a derivation fails. This branch does:\n" +
         tree_text(machine, bits, refutation.path) + "Here " + ending_of(machine, refutation) +
         ".\n";
}

std::string entail_text(const Entailment& problem, const EntailResult& result) {
  const std::string checked = counted(result.models, "model");
  if (result.entailment == Standing::holds)
    return fmt::format(
        "holds: the left side has finitely many models, and all satisfy the right one ({} "
        "checked)\n",
        checked);
  if (!result.counter_model) {
    return fmt::format(
        "open: no counter-model in {}{}. That does not make the entailment valid.\n", checked,
        result.covered ? fmt::format(", among them all up to height {}", *result.covered) : "");
  }
  const Model& model = *result.counter_model;
  const LocationNames names(problem.rules, model);
  const std::vector<Variable>& variables = problem.rules.rules[model.unfolding[0].rule].variables;
  std::string text =
      "refuted: this is a model of the left side and not of the right (found with Z3, confirmed "
      "without)\n";
  for (std::size_t i = 0; i < model.goal.arguments.size(); ++i) {
    const std::string& variable = problem.rules.names[variables[i].name];
    if (names(model.goal.arguments[i]) != variable)
      text += fmt::format("  {} = {}\n", variable, names(model.goal.arguments[i]));
  }
  for (Location l = 0; l < model.heap.size(); ++l) {
    if (model.heap[l]) text += "  " + names.cell(model.heap, l) + "\n";
  }
  return text + (allocated_cells(model.heap) == 0 ? "  emp\n" : "") +
         "All other names stand for different locations.\n";
}

}  // namespace slatm
