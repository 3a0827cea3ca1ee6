// From the options that several commands share to the libraries' own types.
#pragma once

#include "slatm/cli/arguments.hpp"
#include "slatm/harness/sweep.hpp"
#include "slatm/machine/load.hpp"
#include "slatm/support/limits.hpp"

namespace slatm {

/// Starts the clock, and makes Ctrl-C spend the budget.
Budget budget_from(const Arguments& arguments,
                   std::optional<double> default_seconds = std::nullopt);

/// Logs the warnings and the note on the translation.
LoadedMachine machine_from(const Arguments& arguments, const std::string& path);
/// The operands: machine files, and folders, whose machine files are taken in order of name.
std::vector<NamedMachine> machines_from(const Arguments& arguments);

std::optional<unsigned> bits_from(const Arguments& arguments, unsigned most = limits::bits);
unsigned jobs_from(const Arguments& arguments);
Variant variant_from(const Arguments& arguments);
CheckOptions check_options_from(const Arguments& arguments);

/// The rules in the form that --form asks for.
RuleSet rules_to_show(const Arguments& arguments, const Machine& machine, unsigned bits,
                      const Variant& variant, const Budget& budget);

/// Writes to --output, or else to standard output. With --json, standard output gets a document
/// that names the file or holds the text.
void write_document(const Arguments& arguments, const std::function<void(std::ostream&)>& write);

/// Which rules are used, in words.
std::string rules_description(const Variant& variant);

inline Status status_of(bool failed, bool complete) {
  return failed ? Status::failed : complete ? Status::done : Status::stopped;
}

}  // namespace slatm
