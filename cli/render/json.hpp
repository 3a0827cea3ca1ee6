// Reports for scripts, as JSON text (docs/json.md).
#pragma once

#include <string>

#include "slatm/harness/entail.hpp"
#include "slatm/harness/errata.hpp"
#include "slatm/harness/mutation.hpp"
#include "slatm/machine/run.hpp"

namespace slatm {

std::string check_json(const CheckResult& result, const Variant& variant);
std::string run_json(const Machine& machine, unsigned bits, const Run& run);
std::string entail_json(const Entailment& problem, const EntailResult& result);
std::string errata_json(const std::vector<Erratum>& errata, const std::string& stopped);
std::string mutation_json(const MutationReport& report, const Variant& variant);
/// For a command that was stopped before it had anything to report.
std::string stopped_json(const std::string& command, const std::string& reason);
/// For a command whose result is a file.
std::string document_json(const std::string& key, const std::string& value);

}  // namespace slatm
