#include "slatm/harness/subject.hpp"

#include "slatm/solver_bridge/solver.hpp"

namespace slatm {

Subject::Subject(Machine of_machine, unsigned with_bits, const Variant& variant,
                 const Budget& budget, Part part)
    : machine(std::move(of_machine)),
      bits(with_bits),
      reduction(reduce(machine, bits, variant, budget, part)),
      legend(machine, bits, reduction.pure),
      judge(machine, bits) {}

Example Subject::judged(Model model) const {
  Example example{std::move(model)};
  example.decoded = decode(legend, example.model.heap, example.model.unfolding);
  if (example.decoded) example.faults = judge.faults(example.decoded->tree);
  return example;
}

Example Subject::examined(Model model, Solver& solver) const {
  // The cover shares least with the engines, which makes it the better second opinion. It grows
  // with every rule instance, though, and on a large heap only the folded circuit stays small.
  constexpr std::size_t largest_cover = 100'000;
  Example example = judged(std::move(model));
  const Heap& heap = example.model.heap;
  const Goal goal = c_M_goal(example.model.goal);
  example.c_M = heap.size() * reduction.pure.rules.size() <= largest_cover
                    ? solver.satisfies(heap, goal)
                    : ShapeSolver(solver, {heap, {}}, goal).satisfies({});
  return example;
}

}  // namespace slatm
