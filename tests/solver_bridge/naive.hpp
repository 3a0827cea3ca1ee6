// The satisfaction relation straight from its definition, sharing no code with the bridge: the
// least set of (atom, cells) facts that is closed under the rules, with every variable tried on
// every location.
#pragma once

#include <map>
#include <set>

#include "slatm/logic/heap.hpp"

namespace slatm {

class NaiveChecker {
 public:
  NaiveChecker(const RuleSet& rules, const Heap& heap) : rules_(rules), heap_(heap) {
    for (std::size_t known = SIZE_MAX; known != count_;) {
      known = count_;
      for (const Rule& rule : rules.rules) try_values(rule, {});
    }
  }

  bool satisfies(const Goal& goal) {
    unsigned all = 0;
    for (Location l = 0; l < heap_.size(); ++l) all |= heap_[l] ? 1U << l : 0;
    return facts_[{goal.predicate, goal.arguments}].contains(all);
  }

 private:
  void try_values(const Rule& rule, std::vector<Location> values) {
    if (values.size() == rule.variables.size()) return apply(rule, {0, values});
    values.push_back(0);
    for (; values.back() < heap_.size() + 3; ++values.back()) try_values(rule, values);
  }

  static std::vector<Location> values_of(const UnfoldingNode& node,
                                         const std::vector<Term>& terms) {
    std::vector<Location> values(terms.size());
    for (std::size_t i = 0; i < terms.size(); ++i) values[i] = node.value(terms[i]);
    return values;
  }

  void apply(const Rule& rule, const UnfoldingNode& node) {
    for (const Comparison& each : rule.comparisons) {
      if ((node.value(each.left) == node.value(each.right)) != each.equal) return;
    }
    std::set<unsigned> covers{0};
    const auto star = [&](const std::set<unsigned>& parts) {
      std::set<unsigned> next;
      for (const unsigned a : covers) {
        for (const unsigned b : parts) {
          if ((a & b) == 0) next.insert(a | b);
        }
      }
      covers = next;
    };
    for (const PointsTo& cell : rule.cells) {
      const Location source = node.value(cell.source);
      if (source >= heap_.size() || !heap_[source] ||
          heap_[source]->fields != values_of(node, cell.fields))
        return;
      star({1U << source});
    }
    for (const Call& call : rule.calls)
      star(facts_[{call.predicate, values_of(node, call.arguments)}]);
    std::set<unsigned>& known =
        facts_[{rule.head, {node.values.begin(), node.values.begin() + rules_.arity(rule)}}];
    for (const unsigned cover : covers) count_ += known.insert(cover).second ? 1 : 0;
  }

  const RuleSet& rules_;
  const Heap& heap_;
  std::map<std::pair<PredicateId, std::vector<Location>>, std::set<unsigned>> facts_;
  std::size_t count_ = 0;
};

}  // namespace slatm
