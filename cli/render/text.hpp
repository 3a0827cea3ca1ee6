// Reports for people, as plain text.
#pragma once

#include <string>

#include "slatm/cli/render/sweep_record.hpp"
#include "slatm/harness/entail.hpp"
#include "slatm/harness/errata.hpp"
#include "slatm/harness/mutation.hpp"
#include "slatm/machine/run.hpp"

namespace slatm {

/// Each line of `text` after `prefix`, with a line end.
std::string indented(std::string_view text, std::string_view prefix);

/// One line for each node, with its `faults` marked. A large tree loses its middle.
std::string tree_text(const Machine& machine, unsigned bits, const Tree& tree,
                      const std::vector<Fault>& faults = {});
/// The counterexamples of a check, each with what is wrong.
std::string counterexamples_text(const CheckResult& result);

std::string check_text(const std::string& name, const CheckResult& result,
                       const std::string& rules);
std::string run_text(const std::string& name, const Machine& machine, unsigned bits,
                     const Run& run);
std::string entail_text(const Entailment& problem, const EntailResult& result);

std::string sweep_text(const SweepRecord& record);
std::string errata_text(const std::vector<Erratum>& errata);
std::string mutation_text(const MutationReport& report, const std::string& rules);

}  // namespace slatm
