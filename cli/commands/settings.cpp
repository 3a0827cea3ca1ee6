#include "slatm/cli/commands/settings.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <sstream>

#include "slatm/cli/console.hpp"
#include "slatm/cli/output.hpp"
#include "slatm/cli/render/json.hpp"
#include "slatm/support/error.hpp"
#include "slatm/support/text.hpp"

namespace slatm {
namespace {

std::atomic<bool> interrupted = false;

void catch_interrupts() {
  struct sigaction action {};
  action.sa_flags = static_cast<int>(SA_RESTART);
  // Where the budget is not looked at, as in a blocked read or a layout, the alarm ends the
  // program.
  action.sa_handler = [](int) { _exit(static_cast<int>(Status::stopped)); };
  sigaction(SIGALRM, &action, nullptr);
  action.sa_handler = [](int) {
    constexpr unsigned seconds_to_report = 10;
    if (!interrupted.exchange(true)) alarm(seconds_to_report);
  };
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

std::vector<std::string> machine_files_in(const std::string& folder) {
  static const std::set<std::string> endings{".atm", ".jff", ".yaml",     ".yml",   ".txt",
                                             ".tm",  ".bb",  ".morphett", ".ugarte"};
  std::vector<std::string> paths;
  try {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      const bool hidden = entry.path().filename().string().starts_with('.');
      if (entry.is_regular_file() && !hidden &&
          endings.contains(lower(entry.path().extension().string())))
        paths.push_back(entry.path());
    }
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(folder + ":1:1: cannot list the folder: " + error.code().message());
  }
  std::erase_if(paths, [](const std::string& path) {
    const bool other_text = path.ends_with(".txt") && !looks_like_a_machine(Source::read(path));
    if (other_text) log_note(path + " is no machine, and is skipped");
    return other_text;
  });
  if (paths.empty())
    throw InputError(
        folder + ":1:1: there is no machine in this folder\n  hint: its files must end in one of " +
        join({endings.begin(), endings.end()}, " "));
  std::ranges::sort(paths);
  return paths;
}

}  // namespace

Budget budget_from(const Arguments& arguments, std::optional<double> default_seconds) {
  Budget::Terms terms{default_seconds, Budget::default_memory(), &interrupted};
  if (const auto text = arguments.text("timeout")) {
    double seconds = 0;
    const char* end = text->data() + text->size();
    if (std::from_chars(text->data(), end, seconds).ptr != end || !std::isfinite(seconds) ||
        seconds <= 0) {
      throw InputError("--timeout takes a positive number of seconds, not '" + *text + "'");
    }
    terms.seconds = seconds;
  }
  if (const auto megabytes = arguments.number("memory", 1, std::uint64_t{1} << 30))
    terms.memory_bytes = *megabytes << 20;
  catch_interrupts();
  return Budget(terms);
}

LoadedMachine machine_from(const Arguments& arguments, const std::string& path) {
  LoadedMachine loaded = load_machine(
      Source::read(path), {arguments.text("input").value_or(""), arguments.all("accept"),
                           arguments.has("accept-halting"), arguments.text("start").value_or(""),
                           arguments.text("letters").value_or("")});
  log_warnings(loaded.warnings);
  if (!loaded.translation.empty()) log_note(path + ": " + loaded.translation);
  log_detail(fmt::format("{}: {}, {}, {}", path, counted(loaded.machine.states.size(), "state"),
                         counted(loaded.machine.symbols.size() - 1, "symbol"),
                         counted(loaded.machine.transitions.size(), "transition")));
  return loaded;
}

std::vector<NamedMachine> machines_from(const Arguments& arguments) {
  std::vector<NamedMachine> machines;
  for (const std::string& operand : arguments.operands()) {
    std::error_code ignored;
    for (const std::string& path : std::filesystem::is_directory(operand, ignored)
                                       ? machine_files_in(operand)
                                       : std::vector{operand}) {
      machines.push_back({path, machine_from(arguments, path).machine});
    }
  }
  return machines;
}

std::optional<unsigned> bits_from(const Arguments& arguments, unsigned most) {
  return arguments.number("bits", 1, most);
}

unsigned jobs_from(const Arguments& arguments) {
  return static_cast<unsigned>(arguments.number("jobs", 1, limits::jobs).value_or(0));
}

Variant variant_from(const Arguments& arguments) {
  Variant variant{arguments.choice("variant") == "printed" ? Repairs::printed()
                                                           : Repairs::repaired()};
  for (const std::string& name : arguments.all("without"))
    variant.repairs = variant.repairs.without(repair_named(name).value());
  if (const auto path = arguments.text("rules"))
    variant.replacements = std::make_shared<Source>(Source::read(*path));
  return variant;
}

CheckOptions check_options_from(const Arguments& arguments) {
  CheckOptions options{.bits = bits_from(arguments),
                       .variant = variant_from(arguments),
                       .jobs = jobs_from(arguments),
                       .progress = progress_bar()};
  options.depth.all = arguments.text("depth") == "all";
  if (!options.depth.all) options.depth.steps = arguments.number("depth", 0, limits::depth);
  for (const Engine engine : {Engine::enumerate, Engine::symbolic, Engine::exact}) {
    if (arguments.choice("engine") == name_of(engine)) options.engine = engine;
  }
  return options;
}

RuleSet rules_to_show(const Arguments& arguments, const Machine& machine, unsigned bits,
                      const Variant& variant, const Budget& budget) {
  const bool paper = arguments.choice("form") == "paper";
  if (paper && !variant.replacements) return generate_rules(machine, bits, variant.repairs);
  Reduction reduction = reduce(machine, bits, variant, budget);
  log_warnings(reduction.warnings);
  if (paper && !reduction.paper_is_complete)
    log_note("the rule file is in the pure form, so that form is shown");
  return std::move(paper && reduction.paper_is_complete ? reduction.paper : reduction.pure);
}

void write_document(const Arguments& arguments, const std::function<void(std::ostream&)>& write) {
  const std::optional<std::string> path = arguments.text("output");
  if (!arguments.has("json")) return write_output(path, write);
  if (path && *path != "-") {
    write_output(path, write);
    return write_output(std::nullopt, document_json("output", *path));
  }
  std::ostringstream text;
  text.exceptions(std::ios::badbit);
  write(text);
  write_output(std::nullopt, document_json("text", text.str()));
}

std::string rules_description(const Variant& variant) {
  return variant.repairs.description() +
         (variant.replacements ? ", with the predicates of " + variant.replacements->name() : "");
}

}  // namespace slatm
