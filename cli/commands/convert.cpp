#include "slatm/cli/commands/commands.hpp"
#include "slatm/cli/commands/settings.hpp"
#include "slatm/cli/console.hpp"
#include "slatm/cli/output.hpp"
#include "slatm/cli/render/json.hpp"
#include "slatm/cli/render/text.hpp"
#include "slatm/machine/atm.hpp"

namespace slatm {

Status convert_command(const Arguments& arguments) {
  const LoadedMachine loaded = machine_from(arguments, arguments.operands()[0]);
  const std::string text =
      (loaded.translation.empty() ? "" : indented("From a " + loaded.translation, "# ")) +
      write_atm(loaded.machine);
  write_document(arguments, [&](std::ostream& out) { out << text; });
  return Status::done;
}

}  // namespace slatm
