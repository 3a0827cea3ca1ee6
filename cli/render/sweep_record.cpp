#include "slatm/cli/render/sweep_record.hpp"

#include <fmt/core.h>

#include <pugixml.hpp>
#include <sstream>

#include "slatm/cli/render/json_values.hpp"
#include "slatm/support/limits.hpp"
#include "slatm/support/text.hpp"

namespace slatm {
namespace {

Json parsed_json(const Source& source) {
  const auto shallow = [&](int depth, Json::parse_event_t, const Json&) {
    if (static_cast<std::size_t>(depth) > limits::nesting)
      source.fail(source.at(0),
                  fmt::format("brackets are nested past the limit of {}", limits::nesting));
    return true;
  };
  try {
    return Json::parse(source.text(), shallow);
  } catch (const Json::parse_error& error) {
    source.fail(source.at(error.byte - 1), "this is not valid JSON",
                "write a shard's report with 'slatm sweep --shard I/K --json'");
  }
}

std::uint64_t natural(const Json& object, const char* key) {
  if (!object.at(key).is_number_unsigned())
    throw std::invalid_argument(fmt::format("'{}' is not a count", key));
  return object.at(key);
}

SweepRecord record_in(const Json& json) {
  const Json& sweep = json.at("sweep");
  SweepRecord record{sweep.at("machines"),
                     {},
                     sweep.at("depth"),
                     sweep.at("check_options"),
                     json.at("repairs"),
                     sweep.at("rules"),
                     sweep.at("fingerprint"),
                     {natural(json.at("shard"), "index"), natural(json.at("shard"), "count")}};
  if (!sweep.at("bits").is_null()) record.bits = natural(sweep, "bits");
  SweepReport& report = record.report;
  report = {natural(json, "machines"),
            natural(json, "accepting"),
            natural(json, "failed"),
            natural(json, "undecided"),
            json.at("stopped").is_null() ? "" : json.at("stopped"),
            json.at("rules_never_needed"),
            json.at("rules_needed")};
  report.rules.insert(report.rules_needed.begin(), report.rules_needed.end());
  std::uint64_t failed = 0;
  for (const Json& failure : json.at("failures")) {
    report.failures.push_back({failure.at("kind"), failure.at("bits"), failure.at("shrunk"),
                               natural(failure, "count"), natural(failure, "first"),
                               failure.at("first_name"), failure.at("tree")});
    failed += report.failures.back().count;
  }
  for (const Json& file : json.at("files"))
    report.named[natural(file, "number")] = {file.at("name"), file.at("verdict"),
                                             file.at("shrunk")};
  if (record.shard.index == 0 || record.shard.index > record.shard.count || failed != report.failed)
    throw std::invalid_argument("its numbers do not add up");
  return record;
}

/// XML 1.0 cannot hold most control characters at all.
std::string xml_safe(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c >= 0 && c < ' ' && c != '\n'; }, '?');
  return Json::parse(dumped(text)).get<std::string>();  // Mends bytes that are not UTF-8.
}

}  // namespace

bool SweepRecord::is_same_sweep(const SweepRecord& other) const {
  const auto identity = [](const SweepRecord& r) {
    return std::tie(r.machines, r.bits, r.depth, r.check_options, r.repairs, r.fingerprint,
                    r.shard.count);
  };
  return identity(*this) == identity(other);
}

std::string SweepRecord::command_for(const ShrunkFailure& failure) const {
  return fmt::format("slatm check shrunk.atm -N {} {}", failure.bits, check_options);
}

std::string sweep_json(const SweepRecord& record) {
  const SweepReport& report = record.report;
  Json json = document("sweep", report.stopped);
  json["complete"] = report.complete();
  json["sweep"] = {{"machines", record.machines},
                   {"bits", or_null(record.bits)},
                   {"depth", record.depth},
                   {"rules", record.rules},
                   {"check_options", record.check_options},
                   {"fingerprint", record.fingerprint}};
  json["shard"] = {{"index", record.shard.index}, {"count", record.shard.count}};
  json["repairs"] = record.repairs;
  json["machines"] = report.machines;
  json["accepting"] = report.accepting;
  json["failed"] = report.failed;
  json["undecided"] = report.undecided;
  json["rules_needed"] = report.rules_needed;
  json["rules_never_needed"] = report.rules_never_needed();
  json["failures"] = Json::array();
  for (const ShrunkFailure& f : report.failures) {
    json["failures"].push_back({{"kind", f.kind},
                                {"bits", f.bits},
                                {"count", f.count},
                                {"first", f.first},
                                {"first_name", f.first_name},
                                {"shrunk", f.shrunk},
                                {"tree", f.tree},
                                {"command", record.command_for(f)}});
  }
  json["files"] = Json::array();
  for (const auto& [number, file] : report.named)
    json["files"].push_back({{"number", number},
                             {"name", file.name},
                             {"verdict", file.verdict},
                             {"shrunk", file.shrunk}});
  return dumped(json);
}

SweepRecord read_sweep_json(const Source& source) {
  try {
    const Json json = parsed_json(source);
    if (json.at("format_version") != json_format_version)
      source.fail(source.at(0), "this report has a format version that this slatm does not know",
                  "use a newer slatm");
    return record_in(json);
  } catch (const Json::exception& error) {
    source.fail(source.at(0), fmt::format("this is not the report of a sweep: {}",
                                          trim(split(error.what(), ']').back())));
  } catch (const std::invalid_argument& error) {
    source.fail(source.at(0), fmt::format("this report is damaged: {}", error.what()));
  }
}

std::string sweep_junit(const SweepRecord& record) {
  const SweepReport& report = record.report;
  pugi::xml_document xml;
  pugi::xml_node suite = xml.append_child("testsuites").append_child("testsuite");
  const auto add_case = [&](const std::string& name, const char* outcome = nullptr,
                            const std::string& message = "", const std::string& text = "") {
    pugi::xml_node test = suite.append_child("testcase");
    test.append_attribute("classname") = "slatm.sweep";
    test.append_attribute("name") = xml_safe(name).c_str();
    if (outcome == nullptr) return;
    test.append_child(outcome).append_attribute("message") = xml_safe(message).c_str();
    test.child(outcome).text() = xml_safe(text).c_str();
  };

  // A file is a test of its own. Generated machines are too many: each distinct failure is one, and
  // those that pass are one together.
  std::map<std::string, std::uint64_t> failed_files;
  std::uint64_t passed = report.machines - report.failed;
  for (const auto& entry : report.named) {
    const NamedResult& file = entry.second;
    const auto failure = std::ranges::find_if(report.failures, [&](const ShrunkFailure& f) {
      return f.shrunk == file.shrunk && f.kind == file.verdict;
    });
    if (failure != report.failures.end()) {
      add_case(file.name, "failure", file.verdict,
               "# " + record.command_for(*failure) + "\n" + file.shrunk);
      ++failed_files[failure->kind + file.shrunk];
    } else {
      add_case(file.name, file.verdict == "passed" ? nullptr : "error", file.verdict);
      passed -= file.verdict == "passed" ? 1 : 0;
    }
  }
  for (const ShrunkFailure& failure : report.failures) {
    if (failure.count <= failed_files[failure.kind + failure.shrunk]) continue;
    add_case(fmt::format("{} and others like it", failure.first_name), "failure",
             fmt::format("{}: {}", failure.kind, counted(failure.count, "machine")),
             "# " + record.command_for(failure) + "\n" + failure.shrunk);
  }
  if (passed > 0) add_case("generated machines that pass");
  if (!report.complete())
    add_case("the sweep is complete", "error",
             report.stopped.empty() ? "some machines passed a limit" : report.stopped);

  suite.append_attribute("name") = xml_safe("slatm sweep: " + record.machines).c_str();
  for (pugi::xml_node node : {suite, suite.parent()}) {
    node.append_attribute("tests") = suite.select_nodes("testcase").size();
    node.append_attribute("failures") = suite.select_nodes("testcase/failure").size();
    node.append_attribute("errors") = suite.select_nodes("testcase/error").size();
  }
  suite.append_child("system-out").text() =
      fmt::format("{} checked, {} accept, {} failed", counted(report.machines, "machine"),
                  report.accepting, report.failed)
          .c_str();
  std::ostringstream out;
  xml.save(out, "  ");
  return out.str();
}

}  // namespace slatm
