#include <fmt/core.h>

#include <map>

#include "helpers.hpp"
#include "slatm/machine/atm.hpp"
#include "slatm/machine/run.hpp"
#include "slatm/support/random.hpp"

namespace slatm {

bool import_accepts(const std::string& text, const LoadOptions& options = {}) {
  const Machine machine = load_machine(Source("m", text), options).machine;
  return Run(machine, 7, unlimited).least_depth().has_value();
}

std::string jflap(const std::string& inner, const std::string& type = "turing") {
  return "<structure><type>" + type +
         "</type>\n<state id='0'><initial/></state><state id='1'/><state "
         "id='2'><final/></state>\n" +
         inner + "</structure>";
}

std::string arc(int from, int to, const std::string& read, const std::string& write = "~",
                const std::string& move = "R") {
  return fmt::format(
      "<transition><from>{}</from><to>{}</to><read>{}</read><write>{}</write><move>{}</move></"
      "transition>",
      from, to, read, write, move);
}

TEST(Import, EveryFormatAcceptsTheSameWordsBeforeAndAfterConversion) {
  for (const std::string ending : {"jff", "yaml", "morphett", "ugarte"}) {
    const std::string text(project_file("examples/imported/even." + ending).text());
    for (const std::string word : {"", "1", "0", "11", "010", "1001", "10101"}) {
      const bool even = std::ranges::count(word, '1') % 2 == 0;
      EXPECT_EQ(import_accepts(text, {word}), even) << ending << " " << word;
      EXPECT_EQ(import_accepts(write_atm(machine_of(text)), {word}), even) << ending << " " << word;
    }
  }
  EXPECT_TRUE(import_accepts("1RB1LB_1LA0LC_1RZ1LD_1RD0RA"));  // The four-state champion.
  EXPECT_FALSE(import_accepts("1RB1RB_0LA---"));
}

TEST(Import, KeepsAcceptanceOfRandomMachinesOnATwoWayTape) {
  int decided = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    std::map<std::pair<char, char>, std::string> table;
    std::string text;
    for (const char state : {'0', '1', '2'}) {
      for (const char read : {'_', 'a', 'b'}) {
        const std::string step{"_ab"[random.below(3)], "lr*"[random.below(3)],
                               "0120120yn"[random.below(9)]};
        table[{state, read}] = step;
        const std::map<char, std::string> halts{{'y', "halt"}, {'n', "halt-reject"}};
        text += fmt::format("{} {} {} {} {}\n", state, read, step[0], step[1],
                            halts.contains(step[2]) ? halts.at(step[2]) : step.substr(2));
      }
    }
    const std::string word = std::string("ab_a").substr(0, seed % 5);
    std::string tape = std::string(40, '_') + word + std::string(40, '_');
    std::size_t head = 40;
    char state = '0';
    for (int steps = 0; steps < 30 && state < 'a'; ++steps) {
      const std::string step = table[{state, tape[head]}];
      tape[head] = step[0];
      head = head + std::string("l*r").find(step[1]) - 1;
      state = step[2];
    }
    if (state < 'a') continue;
    ++decided;
    EXPECT_EQ(import_accepts(text, {word}), state == 'y') << text << word;
  }
  EXPECT_GT(decided, 100);
}

TEST(Import, FollowsJflapsWildcardsAndVariables) {
  const std::string fallback = jflap(arc(0, 2, "!a") + arc(0, 1, "b"));
  EXPECT_TRUE(import_accepts(fallback, {"c"}));
  EXPECT_FALSE(import_accepts(fallback, {"a"}));
  EXPECT_FALSE(import_accepts(fallback, {"b"}));
  const std::string twice = jflap(arc(0, 1, "a,b}v") + arc(1, 2, "v"));
  EXPECT_TRUE(import_accepts(twice, {"bb"}));
  EXPECT_FALSE(import_accepts(twice, {"ab"}));
  const std::string underscore = jflap(arc(0, 2, "_") + arc(2, 1, "~"));
  EXPECT_TRUE(import_accepts(underscore, {"_"}));
  EXPECT_FALSE(import_accepts(underscore));
}

TEST(Import, AcceptanceCanBeChosen) {
  const std::string text = "0 _ a r halt-reject\nother _ a r halt\n";
  EXPECT_FALSE(import_accepts(text));
  EXPECT_TRUE(import_accepts(text, {.accept = {"halt-reject"}}));
  EXPECT_TRUE(import_accepts(text, {.accept_halting = true}));
  EXPECT_TRUE(import_accepts(text, {.start = "other"}));
  EXPECT_TRUE(import_accepts("0 b b r halt\n", {"a*b"}));
  EXPECT_TRUE(import_accepts("0 _ : * start\nstart : : r halt\n"));  // No .atm header, this.
  EXPECT_FALSE(import_accepts("0 a a r halt\n0 _ _ s halt\n"));
  // Entering an accept state is not enough in this format: the machine must stop there.
  EXPECT_FALSE(import_accepts("init: s\naccept: s\ns,_\nt,_,>\n"));
  EXPECT_TRUE(import_accepts("init: s\naccept: s\ns,a\nt,_,>\n"));
}

TEST(Import, RefusesByNameAndLine) {
  const std::string yaml = "blank: ' '\nstart state: s\ntable:\n  s:\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {jflap("", "pda"), "a pushdown automaton"},
      {jflap("<tapes>2</tapes>"), "m:3:1: several tapes"},
      {jflap("<block id='3'><tag>B</tag></block><B><block id='0'/></B>"), "m:3:1: building blocks"},
      {jflap(arc(0, 7, "a")), "m:3:27: the state with id 7 does not exist"},
      {jflap("<state id='1'/>"), "m:3:1: the state id 1 is repeated"},
      {jflap("<state id='4'><initial/></state>"), "m:3:1: two start states"},
      {jflap(arc(0, 1, "ab")), "several letters"},
      {jflap("<transition><from>0</from></transition>"), "m:3:1: the field <to> is missing"},
      {yaml + "    a: {R: t}\n", "m:5:12: the state 't' does not exist"},
      {yaml + "    a: {write: xy, R: s}\n", "several letters"},
      {yaml + "  s:\n", "m:5:3: the state 's' is repeated"},
      {"name: n\nsource code: |\n  blank: ' '\n  start state: t\n  table:\n    s:\n",
       "m:4:3: the state 't' does not exist"},
      {"init: s\ns,a,b\ns,a,b,>,>\n", "m:2:1: several tapes"},
      {"init: s\ns,a\ns,>\n", "m:3:1: a field is missing"},
      {"init: s\ninit: t\n", "m:2:1: two start states"},
      {"init: s\ns,a\ns,a,>\ns,a\ns,b,>\n", "m:4:1: this conflicts"},
      {"1RB1LB_1LA", "m:1:8: a field is missing"},
      {"hello", "not a machine in any format"}};
  for (const auto& each : cases)
    EXPECT_THAT(error_of([&] { machine_of(each.first); }), HasSubstr(each.second));
  EXPECT_THAT(load_machine(Source("m", "0 _ a r halt\n0 a r halt\n0 ab a r halt\n")).warnings,
              ElementsAre(HasSubstr("m:2:1: a field is missing"),
                          HasSubstr("m:3:1: the symbol 'ab' has several letters")));
}

}  // namespace slatm
