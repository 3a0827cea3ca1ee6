// The commands. table.cpp declares their options; each has a file of its own.
#pragma once

#include <vector>

#include "slatm/cli/arguments.hpp"

namespace slatm {

const std::vector<Command>& commands();

Status check_command(const Arguments& arguments);
Status rules_command(const Arguments& arguments);
Status run_command(const Arguments& arguments);
Status explain_command(const Arguments& arguments);
Status draw_command(const Arguments& arguments);
Status errata_command(const Arguments& arguments);
Status sweep_command(const Arguments& arguments);
Status merge_command(const Arguments& arguments);
Status mutate_command(const Arguments& arguments);
Status entail_command(const Arguments& arguments);
Status convert_command(const Arguments& arguments);

}  // namespace slatm
