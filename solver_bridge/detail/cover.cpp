#include "slatm/solver_bridge/detail/cover.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace slatm {
namespace {

bool is_null(const z3::expr& term) { return static_cast<Z3_ast>(term) == nullptr; }

/// For each atom, how many more times each of its steps is to be used.
using Uses = std::map<std::uint32_t, std::map<std::uint32_t, std::uint64_t>>;

/// Whether the steps that remain can all be reached from the `open` atoms.
bool is_connected(const Grounding& ground, const Uses& uses, std::vector<std::uint32_t> open) {
  std::set<std::uint32_t> reached;
  while (!open.empty()) {
    const auto entry = uses.find(open.back());
    open.pop_back();
    if (entry == uses.end() || !reached.insert(entry->first).second) continue;
    for (const auto& [step, times] : entry->second) {
      if (times > 0)
        std::ranges::copy(ground.callees(ground.steps[step]), std::back_inserter(open));
    }
  }
  return std::ranges::all_of(uses, [&](const auto& entry) {
    return reached.contains(entry.first) ||
           std::ranges::all_of(entry.second, [](auto use) { return use.second == 0; });
  });
}

/// Lays the steps out as a tree. Where an atom has several, it takes one that strands no other.
Unfolding arrange(const Grounding& ground, Uses uses, const std::vector<bool>& inputs,
                  const Budget& budget) {
  Unfolding unfolding;
  std::vector<std::uint32_t> atoms{0};
  for (std::size_t next = 0; next < atoms.size(); ++next) {
    budget.poll();
    auto& candidates = uses[atoms[next]];
    for (auto& [id, times] : candidates) {
      if (times == 0) continue;
      --times;
      const std::size_t known = atoms.size();
      std::ranges::copy(ground.callees(ground.steps[id]), std::back_inserter(atoms));
      if (candidates.size() == 1 ||
          is_connected(ground, uses,
                       {atoms.begin() + static_cast<std::ptrdiff_t>(next) + 1, atoms.end()})) {
        unfolding.push_back(ground.node(ground.steps[id], inputs));
        for (std::size_t child = known; child < atoms.size(); ++child)
          unfolding.back().children.push_back(static_cast<std::uint32_t>(child));
        break;
      }
      ++times;
      atoms.resize(known);
    }
  }
  return unfolding;
}

}  // namespace

Cover::Callers Cover::callers_in(const Grounding& ground) {
  Callers callers(ground.derivers.size());
  for (const std::uint32_t atom : ground.order) {
    for (const std::uint32_t step : ground.derivers[atom]) {
      for (const std::uint32_t callee : ground.callees(ground.steps[step]))
        callers[callee].push_back(step);
    }
  }
  return callers;
}

Cover::Cover(Z3Session& session, const Grounding& ground)
    : ground_(ground),
      budget_(session.budget()),
      callers_(callers_in(ground)),
      problem_(session, ground.circuit),
      used_(ground.steps.size(), z3::expr(session.context())),
      times_(used_) {
  declare_steps();
  allocate_each_cell_once();
  for (const std::uint32_t atom : ground.order) balance(atom);
  if (ground.cyclic) reach_from_the_goal();
}

bool Cover::is_used_at_most_once(std::uint32_t atom) const {
  if (atom == 0) return callers_[0].empty();
  const std::vector<std::uint32_t>& steps = ground_.derivers[atom];
  const Words first = ground_.cells(ground_.steps[steps[0]]);
  return !first.empty() && std::ranges::all_of(steps, [&](std::uint32_t step) {
    return std::ranges::count(ground_.cells(ground_.steps[step]), first[0]) != 0;
  });
}

void Cover::declare_steps() {
  for (const std::uint32_t atom : ground_.order) {
    const bool once = is_used_at_most_once(atom);
    for (const std::uint32_t id : ground_.derivers[atom]) {
      budget_.poll();
      const Step& step = ground_.steps[id];
      const z3::expr used = problem_.fresh_bool();
      used_[id] = used;
      if (step.condition != always) problem_.add_clause({!used, problem_.literal(step.condition)});
      if (once || !ground_.cells(step).empty()) continue;
      const z3::expr times = problem_.fresh_int();
      times_[id] = times;
      problem_.add(times >= 0 && used == (times > 0));
    }
  }
}

std::vector<z3::expr> Cover::literals(const std::vector<std::uint32_t>& steps) const {
  std::vector<z3::expr> list;
  list.reserve(steps.size() + 1);
  for (const std::uint32_t step : steps) list.push_back(used_[step]);
  return list;
}

void Cover::allocate_each_cell_once() {
  std::map<Location, std::vector<std::uint32_t>> allocators;
  for (const std::uint32_t atom : ground_.order) {
    for (const std::uint32_t step : ground_.derivers[atom]) {
      for (const Location cell : ground_.cells(ground_.steps[step]))
        allocators[cell].push_back(step);
    }
  }
  for (const Location cell : ground_.allocated) {
    budget_.check();
    problem_.add_clause(literals(allocators[cell]));
    problem_.add_at_most_one(literals(allocators[cell]));
  }
}

z3::expr Cover::total(const std::vector<std::uint32_t>& steps) {
  z3::context& context = problem_.context();
  z3::expr_vector terms(context);
  terms.push_back(context.int_val(0));
  for (const std::uint32_t step : steps) {
    terms.push_back(is_null(times_[step])
                        ? z3::ite(used_[step], context.int_val(1), context.int_val(0))
                        : times_[step]);
  }
  return z3::sum(terms);
}

void Cover::balance(std::uint32_t atom) {
  budget_.poll();
  const std::vector<std::uint32_t>& derivers = ground_.derivers[atom];
  const std::vector<std::uint32_t>& callers = callers_[atom];
  const z3::expr wanted = problem_.fresh_bool();
  for (const std::vector<std::uint32_t>* steps : {&derivers, &callers}) {
    if (atom == 0 && steps == &callers) break;
    std::vector<z3::expr> clause = literals(*steps);
    for (const z3::expr& step : clause) problem_.add_clause({!step, wanted});
    clause.push_back(!wanted);
    problem_.add_clause(clause);
  }
  if (atom == 0) problem_.add(wanted);

  const bool boolean =
      std::ranges::all_of(callers, [&](std::uint32_t step) { return is_null(times_[step]); });
  if (boolean && is_used_at_most_once(atom)) {
    problem_.add_at_most_one(literals(atom == 0 ? derivers : callers));
  } else {
    problem_.add(total(derivers) == total(callers) + (atom == 0 ? 1 : 0));
  }
}

void Cover::reach_from_the_goal() {
  std::map<std::uint32_t, z3::expr> ranks;
  for (const std::uint32_t atom : ground_.order) ranks.emplace(atom, problem_.fresh_int());
  for (const std::uint32_t atom : ground_.order) {
    if (atom == 0) continue;
    z3::expr_vector called(problem_.context());
    z3::expr_vector from_above(problem_.context());
    for (const std::uint32_t step : callers_[atom]) {
      budget_.poll();
      called.push_back(used_[step]);
      from_above.push_back(used_[step] && ranks.at(ground_.steps[step].atom) < ranks.at(atom));
    }
    problem_.add(z3::implies(z3::mk_or(called), z3::mk_or(from_above)));
  }
}

std::optional<Unfolding> Cover::solve(std::span<const Gate> assumptions) {
  if (!problem_.is_satisfiable(assumptions)) return std::nullopt;
  const z3::model model = problem_.model();
  Uses uses;
  for (std::uint32_t id = 0; id < used_.size(); ++id) {
    if (is_null(used_[id]) || !model.eval(used_[id], true).is_true()) continue;
    uses[ground_.steps[id].atom][id] =
        is_null(times_[id]) ? 1 : model.eval(times_[id], true).get_numeral_uint64();
  }
  return arrange(ground_, std::move(uses), problem_.inputs(model, ground_.all_inputs), budget_);
}

}  // namespace slatm
