// Shorthands for the tests.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "slatm/logic/formats/text.hpp"
#include "slatm/logic/heap.hpp"
#include "slatm/machine/load.hpp"
#include "slatm/reduction/repairs.hpp"
#include "slatm/support/budget.hpp"
#include "slatm/support/error.hpp"
#include "slatm/support/text.hpp"

namespace slatm {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

inline const Budget unlimited;

/// Set for the sanitizers, under which the long exhaustive tests take only a sample of their cases.
inline const bool sampling = std::getenv("SLATM_SAMPLE") != nullptr;

inline Source project_file(const std::string& path) { return Source::read(SLATM_ROOT "/" + path); }
inline Machine machine_named(const std::string& name) {
  return load_machine(project_file("tests/data/machines/" + name + ".atm")).machine;
}
inline Machine machine_of(const std::string& text, const std::string& input = "") {
  return load_machine(Source("m", text), {input}).machine;
}

inline RuleSet rules_of(const std::string& text) {
  Source source("r", text);
  return read_rules(source);
}

inline std::vector<std::string> lines_of(const RuleSet& rules) {
  std::vector<std::string> lines;
  lines.reserve(rules.rules.size());
  for (const Rule& rule : rules.rules) lines.push_back(to_text(rules, rule));
  return lines;
}

/// The cells of locations 1, 2, ... An empty one is unallocated.
inline Heap heap_of(const std::vector<std::vector<Location>>& cells) {
  Heap heap(1);
  for (const std::vector<Location>& fields : cells)
    heap.push_back(fields.empty() ? std::nullopt : std::optional(Cell{fields}));
  return heap;
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

/// A row of expected.tsv or verdicts.tsv.
struct Row {
  std::string text;
  Machine machine;
  unsigned bits;
  Repairs repairs;
  std::vector<std::string> rest;
};

inline std::vector<Row> rows_of(const std::string& table) {
  const Source source = project_file("tests/data/" + table);
  const std::vector<std::string_view> lines = words_of(source.text(), "\n");
  std::vector<Row> rows;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string_view> cells = split(lines[i], '\t');
    Repairs repairs = cells[2] == "none" ? Repairs::printed() : Repairs::repaired();
    if (cells[2].starts_with("all-but:"))
      repairs = repairs.without(repair_named(cells[2].substr(8)).value());
    rows.push_back({std::string(lines[i]),
                    machine_named(std::string(cells[0])),
                    static_cast<unsigned>(cells[1][0] - '0'),
                    repairs,
                    {cells.begin() + 3, cells.end()}});
  }
  return rows;
}

}  // namespace slatm
