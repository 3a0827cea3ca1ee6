#include <fmt/core.h>

#include "slatm/cli/commands/commands.hpp"
#include "slatm/cli/commands/settings.hpp"
#include "slatm/cli/console.hpp"
#include "slatm/cli/output.hpp"
#include "slatm/cli/render/json.hpp"
#include "slatm/cli/render/text.hpp"

namespace slatm {

Status check_command(const Arguments& arguments) {
  // With every choice left to us, an answer is owed within a minute.
  constexpr double patience = 50;
  const bool all_defaults =
      !arguments.has("depth") && !arguments.has("engine") && !arguments.has("bits");
  const Budget budget =
      budget_from(arguments, all_defaults ? std::optional(patience) : std::nullopt);
  const CheckOptions options = check_options_from(arguments);
  const std::string& path = arguments.operands()[0];
  const CheckResult result = check(machine_from(arguments, path).machine, options, budget);

  log_warnings(result.warnings);
  if (result.subject) {
    log_detail(fmt::format("{} rules with shorthands, {} without; engine {}",
                           result.subject->reduction.paper.rules.size(),
                           result.subject->reduction.pure.rules.size(), name_of(result.engine)));
  }
  if (!result.complete()) log_error("stopped: " + result.stopped);
  write_output(std::nullopt, arguments.has("json")
                                 ? check_json(result, options.variant)
                                 : check_text(path, result, rules_description(options.variant)));
  return status_of(result.failed(), result.complete());
}

}  // namespace slatm
