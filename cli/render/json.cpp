#include "slatm/cli/render/json.hpp"

#include "slatm/cli/render/json_values.hpp"
#include "slatm/cli/render/labels.hpp"
#include "slatm/machine/atm.hpp"

namespace slatm {
namespace {

Json tree_json(const Machine& machine, const Tree& tree) {
  Json nodes = Json::array();
  for (const TreeNode& node : tree) {
    Json& out = nodes.emplace_back(Json{{"state", machine.states[node.state].name},
                                        {"position", node.position},
                                        {"parent", nullptr}});
    if (node.parent != absent) {
      out["parent"] = node.parent;
      out["read"] = machine.symbols[node.action.read];
      out["write"] = machine.symbols[node.action.write];
      out["move"] = node.action.move == Move::left ? "L" : "R";
    }
    if (node.halts_on) out["halts_on"] = machine.symbols[*node.halts_on];
  }
  return nodes;
}

Json heap_json(const Heap& heap, const LocationNames& names) {
  Json cells = Json::array();
  for (Location l = 0; l < heap.size(); ++l) {
    if (!heap[l]) continue;
    Json fields = Json::array();
    for (const Location field : heap[l]->fields) fields.push_back(names(field));
    cells.push_back({{"location", names(l)}, {"fields", std::move(fields)}});
  }
  return cells;
}

Json counterexamples_json(const CheckResult& result) {
  Json list = Json::array();
  for (const Kind kind : {missed, false_alarm}) {
    const std::optional<Example>& example = kind.of(result.examples);
    if (!example) continue;
    const Subject& subject = *result.subject;
    Json faults = Json::array();
    for (const Fault& fault : example->faults) {
      faults.push_back({{"node", fault.node},
                        {"condition", name_of(fault.condition)},
                        {"text", subject.judge.describe(example->decoded.value().tree, fault)}});
    }
    list.push_back(
        {{"kind", kind.in_c_M ? "false_alarm" : "missed"},
         {"depth", kind.of(result.shallowest).value()},
         {"tree", example->decoded ? tree_json(subject.machine, example->decoded->tree) : Json()},
         {"faults", std::move(faults)},
         {"heap", heap_json(example->model.heap, LocationNames(subject, example->model))}});
  }
  if (list.size() == 2 && list[1]["depth"] < list[0]["depth"]) std::swap(list[0], list[1]);
  return list;
}

Json least_of(const CheckResult& result, std::initializer_list<Kind> kinds) {
  Depth least = absent;
  for (const Kind kind : kinds)
    least = std::min(least, kind.of(result.shallowest).value_or(absent));
  return least == absent ? Json() : Json(least);
}

void add_variant(Json& json, const Variant& variant) {
  json["repairs"] = variant.repairs.names();
  json["rules_file"] = variant.replacements ? Json(variant.replacements->name()) : Json();
}

}  // namespace

Json document(const std::string& command, const std::string& stopped) {
  return {{"format_version", json_format_version},
          {"command", command},
          {"complete", stopped.empty()},
          {"stopped", stopped.empty() ? Json() : Json(stopped)}};
}

std::string dumped(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json counts_json(const Counts& counts) {
  return {{"models", counts.models().get_str()},
          {"derivations", counts.derivations().get_str()},
          {"c_models", counts.c_models().get_str()},
          {"missed", missed.of(counts.by_kind).get_str()},
          {"false_alarms", false_alarm.of(counts.by_kind).get_str()}};
}

Json verdicts_json(const CheckResult& result) {
  Json json{
      {"machine",
       {{"accepts", or_null(result.accepts)}, {"least_depth", or_null(result.least_depth)}}},
      {"bits", result.bits > 0 ? Json(result.bits) : Json()},
      {"depth", result.depth ? Json(*result.depth) : Json("all")},
      {"engine", name_of(result.engine)},
      {"covered_depth", result.searched && !result.depth ? Json("all") : or_null(result.covered)},
      {"counts", result.counts ? counts_json(*result.counts) : Json()},
      {"counts_by_depth", Json::array()},
      {"least_depths",
       {{"derivation", least_of(result, {honest, false_alarm})},
        {"missed", least_of(result, {missed})},
        {"false_alarm", least_of(result, {false_alarm})},
        {"outside_c_M", least_of(result, {missed, honest})}}},
      {"entailment", entailment_word(result.entailment())},
      {"lemma_violation", lemma_word(result.lemma_violation())},
      {"lemma_entailment", lemma_word(result.lemma_entailment())}};
  for (const auto& [depth, counts] : result.counts_by_depth)
    json["counts_by_depth"].emplace_back(Json{{"depth", depth}}).update(counts_json(counts));
  return json;
}

std::string check_json(const CheckResult& result, const Variant& variant) {
  Json json = document("check", result.stopped);
  add_variant(json, variant);
  json.update(verdicts_json(result));
  json["counterexamples"] = counterexamples_json(result);
  json["warnings"] = result.warnings;
  return dumped(json);
}

std::string run_json(const Machine& machine, unsigned bits, const Run& run) {
  constexpr std::size_t most_nodes = 100'000;
  Json json = document("run", "");
  json["machine"] = {{"accepts", run.least_depth().has_value()},
                     {"least_depth", or_null(run.least_depth())}};
  json["bits"] = bits;
  json["configurations"] = run.size();
  json["runs_off_right_end"] = run.runs_off(Move::right);
  const Tree tree = run.least_depth() ? run.derivation(most_nodes + 1) : Tree();
  json["derivation"] = tree.empty() || tree.size() > most_nodes ? Json() : tree_json(machine, tree);
  return dumped(json);
}

std::string entail_json(const Entailment& problem, const EntailResult& result) {
  Json json = document("entail", result.stopped);
  json["entailment"] = entailment_word(result.entailment);
  json["models"] = std::to_string(result.models);
  json["covered_depth"] = or_null(result.covered);
  if (const std::optional<Model>& model = result.counter_model) {
    const LocationNames names(problem.rules, *model);
    Json store = Json::object();
    for (std::size_t i = 0; i < model->goal.arguments.size(); ++i) {
      store[problem.rules.names[problem.rules.rules[model->unfolding[0].rule].variables[i].name]] =
          names(model->goal.arguments[i]);
    }
    json["counter_model"] = {{"store", std::move(store)}, {"heap", heap_json(model->heap, names)}};
  }
  return dumped(json);
}

std::string errata_json(const std::vector<Erratum>& errata, const std::string& stopped) {
  Json json = document("errata", stopped);
  json["errata"] = Json::array();
  for (const Erratum& erratum : errata) {
    Json entry{{"repair", notes_on(erratum.repair).name},
               {"atm", write_atm(erratum.machine)},
               {"searched", erratum.searched},
               {"removed_rules", erratum.change.removed},
               {"added_rules", erratum.change.added}};
    entry.update(verdicts_json(erratum.without));
    entry["counterexamples"] = counterexamples_json(erratum.without);
    json["errata"].push_back(std::move(entry));
  }
  return dumped(json);
}

std::string mutation_json(const MutationReport& report, const Variant& variant) {
  using Fate = MutantResult::Fate;
  const auto listed = [&](Fate fate) {
    Json list = Json::array();
    for (const MutantResult& mutant : report.with(fate))
      list.push_back({{"name", mutant.name}, {"reason", mutant.reason}});
    return list;
  };
  Json json = document("mutate", report.stopped);
  add_variant(json, variant);
  json["mutants"] = report.mutants.size();
  json["killed"] = report.with(Fate::killed).size();
  json["survivors"] = listed(Fate::survived);
  json["equivalent"] = listed(Fate::equivalent);
  json["kills"] = listed(Fate::killed);
  json["failing_undamaged"] = report.failing;
  return dumped(json);
}

std::string stopped_json(const std::string& command, const std::string& reason) {
  return dumped(document(command, reason));
}

std::string document_json(const std::string& key, const std::string& value) {
  return dumped({{"format_version", json_format_version}, {key, value}});
}

}  // namespace slatm
