#include "slatm/cli/commands/commands.hpp"
#include "slatm/cli/commands/settings.hpp"
#include "slatm/cli/console.hpp"
#include "slatm/cli/output.hpp"
#include "slatm/cli/render/json.hpp"
#include "slatm/cli/render/text.hpp"
#include "slatm/logic/formats/import.hpp"

namespace slatm {

Status entail_command(const Arguments& arguments) {
  constexpr double default_seconds = 10;
  const std::optional<Depth> height = arguments.number("depth", 0, limits::depth);
  const Budget budget =
      budget_from(arguments, height ? std::nullopt : std::optional(default_seconds));
  const Source source = Source::read(arguments.operands()[0]);
  log_warnings(source.warnings());
  const Entailment problem = read_entailment(source);
  const EntailResult result = entail(problem, height, jobs_from(arguments), budget);
  if (!result.stopped.empty()) log_error("stopped: " + result.stopped);
  write_output(std::nullopt,
               arguments.has("json") ? entail_json(problem, result) : entail_text(problem, result));
  return status_of(false, result.stopped.empty());
}

}  // namespace slatm
