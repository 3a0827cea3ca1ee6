// The reports on many machines.
#include <fmt/core.h>

#include <algorithm>

#include "slatm/cli/render/text.hpp"
#include "slatm/machine/atm.hpp"
#include "slatm/support/text.hpp"

namespace slatm {
namespace {

/// Equation numbers in their order, then the names.
std::string origins_in_order(std::vector<std::string> origins) {
  std::ranges::sort(origins, {}, [](const std::string& origin) {
    return std::pair(origin.size() > 2 || origin == "r", origin);
  });
  return origins.empty() ? "none" : join(origins, " ");
}

std::string changed_rules(const std::vector<std::string>& lines, std::string_view sign) {
  constexpr std::size_t most = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i)
    text += fmt::format("  {} {}\n", sign, lines[i]);
  return lines.size() > most
             ? text + fmt::format("  {} ... and {} more\n", sign, lines.size() - most)
             : text;
}

std::string erratum_text(const Erratum& erratum) {
  const RepairNotes& notes = notes_on(erratum.repair);
  const CheckResult& result = erratum.without;
  std::string text = fmt::format(
      "== {} ==\n{}\n{}\n{}\n\nThe smallest machine that needs it (number {} in the search) {} at "
      "N = {}:\n{}",
      notes.name, notes.problem, notes.change, notes.weight, erratum.searched,
      result.accepts == true ? "accepts" : "rejects", result.bits,
      indented(write_atm(erratum.machine), "  "));
  text += fmt::format(
      "\nWithout the repair, Lemma violation fails{}.\n",
      result.lemma_entailment() == Standing::holds ? ", though Lemma entailment holds"
      : result.accepts == true
          ? ", and so does Lemma entailment: the machine accepts, yet p_M |= c_M"
          : ", and so does Lemma entailment: the machine rejects, yet p_M does not entail c_M");
  text += counterexamples_text(result);
  return text + "\nThe rules for this machine, as printed (- removed, = kept) and repaired (+):\n" +
         changed_rules(erratum.change.removed, "-") + changed_rules(erratum.change.amended, "=") +
         changed_rules(erratum.change.added, "+");
}

}  // namespace

std::string sweep_text(const SweepRecord& record) {
  constexpr std::size_t most_shown = 10;
  const SweepReport& report = record.report;
  std::string text = fmt::format(
      "Sweep     {}{}\nTape      {}\nDepth     {}\nRules     {}\n", record.machines,
      record.shard.count > 1 ? fmt::format(", shard {}/{}", record.shard.index, record.shard.count)
                             : "",
      record.bits ? fmt::format("N = {}", *record.bits) : "each machine's own N", record.depth,
      record.rules);
  text +=
      fmt::format("Machines  {} checked, {} accept, {} failed\n", readable(Count(report.machines)),
                  readable(Count(report.accepting)), readable(Count(report.failed)));
  text += fmt::format("Rules of c_M that were needed  {}\n",
                      origins_in_order({report.rules_needed.begin(), report.rules_needed.end()}));
  text += fmt::format("                 never needed  {}\n",
                      origins_in_order(report.rules_never_needed()));
  for (const auto& [number, named] : report.named) {
    if (named.verdict != "passed") text += fmt::format("  {}: {}\n", named.name, named.verdict);
  }
  if (!report.complete())
    text += "The sweep is not complete: " +
            (report.stopped.empty() ? counted(report.undecided, "machine") + " passed a limit"
                                    : report.stopped) +
            "\n";
  if (report.failed == 0) return text + (report.complete() ? "No lemma failed.\n" : "");

  text += fmt::format("\nThe failures shrink to {}.\n", counted(report.failures.size(), "machine"));
  for (std::size_t i = 0; i < std::min(report.failures.size(), most_shown); ++i) {
    const ShrunkFailure& failure = report.failures[i];
    text += fmt::format("\n# {}: {}, first {}\n# {}\n{}{}", failure.kind,
                        counted(failure.count, "failure"), failure.first_name,
                        record.command_for(failure), failure.shrunk,
                        failure.tree.empty() ? "" : indented(failure.tree, "#   "));
  }
  return report.failures.size() > most_shown ? text + "\n--json lists the others too.\n" : text;
}

std::string errata_text(const std::vector<Erratum>& errata) {
  std::string text =
      "Slips in the rules of arXiv:2004.07578. Each machine is the first, by transitions, then "
      "states, then\n"
      "symbols, on which a lemma fails without one repair. Nothing here puts the theorem in "
      "doubt.\n";
  for (const Erratum& erratum : errata) text += "\n" + erratum_text(erratum);
  return text;
}

std::string mutation_text(const MutationReport& report, const std::string& rules) {
  using Fate = MutantResult::Fate;
  std::string text =
      fmt::format("Rules    {}\nMutants  {}: {} killed, {} equivalent, {} survived\n", rules,
                  report.mutants.size(), report.with(Fate::killed).size(),
                  report.with(Fate::equivalent).size(), report.with(Fate::survived).size());
  if (!report.stopped.empty())
    text += fmt::format("Stopped  with {} untried\n", report.with(Fate::untried).size());
  for (const std::string& failure : report.failing)
    text += "Even the undamaged rules fail: " + failure + "\n";
  if (!report.with(Fate::equivalent).empty())
    text += "\nEquivalent, so no machine can kill them:\n";
  for (const MutantResult& mutant : report.with(Fate::equivalent))
    text += fmt::format("  {}\n      {}\n", mutant.name, mutant.reason);
  if (!report.with(Fate::survived).empty()) text += "\nUnnoticed by these machines:\n";
  for (const MutantResult& mutant : report.with(Fate::survived)) text += "  " + mutant.name + "\n";
  return text;
}

}  // namespace slatm
