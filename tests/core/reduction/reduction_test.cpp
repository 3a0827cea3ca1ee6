#include "slatm/reduction/reduction.hpp"

#include <set>

#include "helpers.hpp"
#include "slatm/logic/pce.hpp"
#include "slatm/reduction/shorthands.hpp"

namespace slatm {

Variant replacing(const std::string& text) {
  return {.replacements = std::make_shared<Source>("r", text)};
}

TEST(Generator, ThePrintedRulesCarryEveryEquationNumber) {
  const RuleSet rules = generate_rules(machine_named("paper-example"), 2, Repairs::printed());
  std::set<std::string> origins;
  for (const Rule& rule : rules.rules) origins.insert(rules.names[rule.origin]);
  std::set<std::string> expected{"1", "2", "r"};  // 3 to 5 define shorthands.
  for (int number = 6; number <= 34; ++number) expected.insert(std::to_string(number));
  EXPECT_EQ(origins, expected);
  EXPECT_THAT(lines_of(rules),
              testing::IsSupersetOf(
                  {"c_1(x) <= exists b1:bit, y . x -> [y]^2 * d_1(y, 1, b1, 0, ~b1, 0)  [11]",
                   "f_1(x, b1, b2, c1, c2) <= exists e1:bit, e2:bit . x -> (e1, e2) | (e1, e2) !~ "
                   "~(c1, c2)  [17]"}));
}

TEST(Generator, TheFinalRulesArePceWithTwoFieldsAndNoShorthand) {
  for (const Row& row : rows_of("verdicts.tsv")) {
    const RuleSet rules = reduce(row.machine, row.bits + 1, {row.repairs}, unlimited).pure;
    EXPECT_TRUE(pce_violations(rules).empty()) << row.text;
    bool plain = rules.globals.empty();
    for (const Rule& rule : rules.rules) {
      plain = plain && rule.cells[0].fields.size() == 2 && rule.cells[0].hat == 0 && !rule.differs;
      for_each_term(
          rule, [&](Term term) { plain = plain && (term.is_variable() || term == Term::nil()); });
    }
    EXPECT_TRUE(plain) << row.text;
  }
}

TEST(Generator, GrowsPolynomially) {
  const auto size = [](unsigned bits) {
    return reduce(machine_named("halt"), bits, {}, unlimited).pure.term_count();
  };
  EXPECT_LE(size(64), 8 * size(32));  // Cubic.
}

TEST(Shorthands, ThePapersExampleOfEliminatingBulletsGivesEightRules) {
  RuleSet rules = rules_of("p(x) <= x -> (?^4)");
  RuleSet direct = rules;
  encode_tuples(rules, unlimited);
  EXPECT_THAT(lines_of(rules),
              ElementsAre("p(x) <= exists z . x -> (?, z) * p.1(z)",
                          "p.1(x) <= exists z . x -> (?, z) * p.2(z)", "p.2(x) <= x -> (?, ?)"));
  eliminate_bullets(rules);
  EXPECT_EQ(rules.rules.size(), 8);
  eliminate_bullets(direct);
  EXPECT_EQ(direct.rules.size(), 16);
}

TEST(Shorthands, EachPassDoesItsOwnJob) {
  RuleSet differs =
      rules_of("p(x, c1, c2) <= exists e1:bit, e2:bit . x -> (e1, e2) | (e1, e2) !~ ~(c1, c2)");
  eliminate_disequalities(differs);
  EXPECT_THAT(lines_of(differs),
              ElementsAre("p(x, c1, c2) <= x -> (c1, ?)", "p(x, c1, c2) <= x -> (?, c2)"));

  RuleSet hat = rules_of("p(x) <= exists a:bit, b:bit, y . x -> [y]^2 * q(y, a, ~a, ~b)");
  eliminate_binary_variables(hat);
  EXPECT_THAT(lines_of(hat),
              ElementsAre("p(x) <= exists z . x -> (nil, z) * p.1(z, 0, 1)",
                          "p(x) <= exists z . x -> (nil, z) * p.1(z, 1, 0)",
                          "p.1(x, a, not_a) <= exists y . x -> [y]^1 * q(y, a, not_a, 1)",
                          "p.1(x, a, not_a) <= exists y . x -> [y]^1 * q(y, a, not_a, 0)"));

  RuleSet back_pointer = rules_of("p(x) <= exists y . x -> (y, y, x) * p(y)");
  encode_tuples(back_pointer, unlimited);
  EXPECT_THAT(lines_of(back_pointer),
              ElementsAre("p(x) <= exists y, z . x -> (y, z) * p(y) * p.1(z, x, y)",
                          "p.1(z, x, y) <= z -> (y, x)"));

  RuleSet globals = rules_of("top(x) <= exists y . x -> (y, 0) * p(y)\np(x) <= x -> (1, 1)");
  eliminate_globals(globals, {0});
  EXPECT_THAT(lines_of(globals), ElementsAre("top(x) <= exists y, 0, 1 . x -> (y, 0) * p(y, 1)",
                                             "p(x, 1) <= x -> (1, 1)"));
}

TEST(Replacements, AreCheckedAgainstTheGeneratedRules) {
  const auto problem = [](const std::string& text) {
    return error_of([&] { reduce(machine_named("halt"), 1, replacing(text), unlimited); });
  };
  EXPECT_THAT(problem("\nd_1(x) <= x -> (nil)"),
              HasSubstr("r:2:1: wrong arity: d_1 takes 4 arguments"));
  EXPECT_THAT(problem("c_1(x) <= exists y . x -> (y) * d_9(y)"), HasSubstr("d_9 is not defined"));
  EXPECT_THAT(problem("c_1(x) <= x -> ('z')"), HasSubstr("'z' is neither"));
  EXPECT_THAT(problem("c_1(x) <= emp"), HasSubstr("r:1:1: a rule of c_1 is not progressing"));
  EXPECT_THAT(problem("c_1(x) <= exists b:bit . x -> (b)"), HasSubstr("needs one cell of a hat"));
  EXPECT_THAT(problem("p_M'(x) <= exists y . x -> (y)"), HasSubstr("not established"));
  EXPECT_THAT(
      reduce(machine_named("halt"), 1, replacing("c1(x) <= x -> (nil)"), unlimited).warnings,
      ElementsAre(HasSubstr("neither p_M nor c_M uses the predicate c1")));
}

}  // namespace slatm
