#include "slatm/cli/commands/commands.hpp"
#include "slatm/cli/commands/settings.hpp"
#include "slatm/cli/console.hpp"
#include "slatm/cli/output.hpp"
#include "slatm/cli/render/page.hpp"

namespace slatm {

Status explain_command(const Arguments& arguments) {
  const Budget budget = budget_from(arguments);
  const CheckOptions options = check_options_from(arguments);
  const std::string& path = arguments.operands()[0];
  require_writable(arguments.text("output"));
  const Lesson lesson = prepare_lesson(machine_from(arguments, path).machine, options, budget);
  log_warnings(lesson.bounded.warnings);
  const std::string page =
      classroom_page(lesson,
                     {path, arguments.text("input").value_or(""),
                      rules_description(options.variant), options.variant.repairs},
                     budget);
  write_document(arguments, [&](std::ostream& out) { out << page; });
  if (const auto file = arguments.text("output"))
    log_note("wrote " + *file + "; open it in a browser");
  return Status::done;
}

}  // namespace slatm
