#include "slatm/machine/atm.hpp"

#include "helpers.hpp"

namespace slatm {

const std::string plain_header = "alphabet: a b\nstart: q0\nuniversal: yes\nexistential: q0\n";

TEST(Atm, ReadsTheSameMachineHoweverItIsTyped) {
  const std::string expected =
      write_atm(machine_of(plain_header + "q0 _ -> yes a R\nq0 a -> q0 b L\n"));
  for (const std::string& text : std::vector<std::string>{
           plain_header + "q0,_ → yes,a,→\r\nq0\ta\t->\tq0\tb\tleft",
           plain_header + "q0 □->yes a Right # why\nq0, a, ->, q0, b, ←\nq0 ␣ -> yes a r\n",
           "My machine: version 2\nEXISTENTIAL : q0\nStart:q0\nq0 _ -> yes a R\nq0 a -> q0 b "
           "l\nUniversal: yes\nAlphabet: a, b, _\n"}) {
    EXPECT_EQ(write_atm(machine_of(text)), expected) << text;
  }
}

TEST(Atm, NamesEachMistake) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {plain_header + "q0 _ -> yse a R", "m:5:9: the state 'yse' is not declared"},
      {plain_header + "q0 _ -> yess a R", "did you mean 'yes'?"},
      {plain_header + "q0 z -> yes a R", "m:5:4: the symbol 'z' is not in the alphabet"},
      {plain_header + "q0 _ -> yes _ R", "m:5:13: the blank is never written"},
      {plain_header + "q0 _ -> yes a S", "m:5:15: 'S' is not a move"},
      {plain_header + "q0 _ -> yes a", "a field is missing"},
      {plain_header + "q0 _ yes a R", "neither a header nor a transition"},
      {"q0 _ yes a R\n" + plain_header, "m:1:6: this is neither"},
      {plain_header + "universal: q0", "m:5:12: the state 'q0' is both"},
      {plain_header + "start: yes", "a second start state"},
      {plain_header + "universl: x", "did you mean 'universal'?"},
      {"alphabet: a\nuniversal: q", "there is no 'start:' line"}};
  for (const auto& each : cases)
    EXPECT_THAT(error_of([&] { machine_of(each.first); }), HasSubstr(each.second));
  EXPECT_THAT(error_of([] { machine_of(plain_header, "abz"); }),
              HasSubstr("--input:1:3: the letter 'z' is not in the alphabet"));
}

TEST(Atm, WarnsOfAnUnreachableState) {
  EXPECT_THAT(load_machine(Source("m", plain_header)).warnings,
              ElementsAre("m:3:12: the state 'yes' is unreachable"));
}

TEST(Atm, WritesAnyNameSoThatItReadsBack) {
  Machine machine{{{"a#b", true},
                   {"start:", true},
                   {"x y", false},
                   {"->", false},
                   {"\\u{41}", false},
                   {"состояние", false}},
                  {"_", "_", "#", ",", " ", "□", "→", "\\", "\u00A0"},
                  1};
  for (SymbolId a = 1; a < machine.symbols.size(); ++a)
    machine.transitions.push_back({a % 6, a, (a + 1) % 6, a, Move::left});
  EXPECT_EQ(machine_of(write_atm(machine)), machine);
}

}  // namespace slatm
