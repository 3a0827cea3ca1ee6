#include "helpers.hpp"
#include "slatm/logic/circuit.hpp"
#include "slatm/logic/pce.hpp"

namespace slatm {

TEST(RuleSyntax, TakesThePapersSigns) {
  EXPECT_THAT(
      lines_of(rules_of("p(x) ⇐ ∃b:bit ∃y. x ↦ [•, NIL, y]^2 ∗ p(y) ∗ b ≠ ~b  [my own]")),
      ElementsAre("p(x) <= exists b:bit, y . x -> [?, nil, y]^2 * p(y) * b != ~b  [my own]"));
}

TEST(RuleSyntax, NamesEachMistake) {
  EXPECT_THAT(error_of([] { rules_of("p(x) <= x -> (nil, nil)\nq(x) <= x -> (x, x) * p(x, x)"); }),
              HasSubstr("r:2:23: wrong arity: p takes 1 argument, not 2"));
  EXPECT_THAT(error_of([] { rules_of("p(x) <= x -> (y, nil)"); }),
              HasSubstr("r:1:15: y is neither"));
  EXPECT_THAT(error_of([] { rules_of("p(x, x) <= emp"); }), HasSubstr("r:1:6: x cannot be bound"));
  EXPECT_THAT(error_of([] { rules_of("p(x) <= x -> (nil"); }), HasSubstr("the text ends here"));
  EXPECT_THAT(error_of([] { rules_of("p(x) <= x -> (nil^99999)"); }), HasSubstr("limit"));
}

TEST(Pce, NamesTheRuleThatBreaksEachCondition) {
  const RuleSet rules = rules_of(
      "good(x, z) <= exists y . x -> (y, z) * good(y, z)\n"
      "good(x, z) <= x -> (nil, z)\n"
      "lazy(x) <= emp  [one]\n"
      "far(x, z) <= x -> (nil, nil) * good(z, z)  [two]\n"
      "loose(x) <= exists y, z . x -> (y, z) * good(y, z)  [three]\n"
      "tied(x) <= exists y, z . x -> (y, z) * good(y, z) * z = y\n");
  std::vector<std::string> causes;
  for (const Violation& violation : pce_violations(rules)) causes.push_back(violation.cause);
  EXPECT_THAT(causes, ElementsAre(HasSubstr("lazy [one] is not progressing"),
                                  HasSubstr("far [two] is not connected"),
                                  HasSubstr("loose [three] is not established: z")));
}

TEST(Witness, IsRejectedWheneverItIsWrong) {
  const RuleSet rules = rules_of("ls(x) <= x -> (nil)\nls(x) <= exists y . x -> (y) * ls(y)");
  const Unfolding right{{1, {1, 2}, {1}}, {0, {2}, {}}};
  EXPECT_TRUE(is_witness(rules, right, heap_of({{2}, {0}}), {0, {1}}));
  EXPECT_FALSE(is_witness(rules, right, heap_of({{2}, {0}}), {0, {2}}));
  EXPECT_FALSE(is_witness(rules, right, heap_of({{2}, {1}}), {0, {1}}));
  EXPECT_FALSE(is_witness(rules, right, heap_of({{2}, {0}, {0}}), {0, {1}}));
  EXPECT_FALSE(is_witness(rules, {{1, {1, 1}, {0}}}, heap_of({{1}}), {0, {1}}));
}

TEST(Circuit, FoldsBothValuesOfABitAndSubstitutes) {
  Circuit circuit;
  const Gate x = circuit.input(0);
  const Gate y = circuit.input(1);
  EXPECT_EQ(circuit.any({circuit.both(x, y), circuit.both(negated(x), y)}), y);
  EXPECT_EQ(circuit.substituted(circuit.both(x, y), std::vector{x, negated(x)}), never);
  const Gate either = circuit.either(x, y);
  EXPECT_TRUE(Circuit::holds(circuit.evaluate({false, true}), either));
  EXPECT_FALSE(Circuit::holds(circuit.evaluate({false, false}), either));
}

}  // namespace slatm
