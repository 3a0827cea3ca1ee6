#include "slatm/cli/commands/commands.hpp"

namespace slatm {
namespace {

using Options = std::vector<Option>;

Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<Command> make_commands() {
  const Options bits{{"bits", 'N', "N",
                      "The tape has 2^N cells. Default: the least N on which the machine never "
                      "runs off the right end."}};
  const Options depth{{"depth", 0, "D|all",
                       "Check trees of at most D machine steps, or all trees. Default: at least 4, "
                       "and deep enough to show a derivation."}};
  const Options loading{
      {"input", 0, "WORD", "Start the machine on WORD, by putting the loader M_w before it."},
      {"accept", 0, "STATE", "An imported machine accepts on stopping in STATE. Repeatable.", true},
      {"accept-halting", 0, "", "An imported machine accepts whenever it halts."},
      {"start", 0, "STATE", "An imported machine starts in STATE."},
      {"letters", 0, "WORD", "An imported machine's wildcards match these letters too."}};
  const Options variant{
      {"variant", 0, "repaired|printed",
       "The rules with all five repairs (default), or as the paper prints them."},
      {"without", 0, "start-cell|tape-edge|last-write|root-read|leaf-read",
       "Leave out one repair. Repeatable.", true},
      {"rules", 0, "FILE", "The predicates in FILE replace the generated ones of the same name."}};
  const Options engine{
      {"engine", 0, "auto|enumerate|symbolic|exact",
       "enumerate puts every model through Z3; symbolic lets Z3 search the positions, for wide "
       "tapes; exact uses tree automata, and can decide all depths."}};
  const Options json{
      {"json", 0, "", "Print one JSON document, and nothing else, on standard output."}};
  const Options output{{"output", 'o', "FILE", "Write to FILE, whole or not at all."}};
  const Options junit{{"junit", 0, "FILE", "Also write the report as JUnit XML."}};
  const Options form{{"form", 0, "paper|pure",
                      "With the paper's shorthands (default), or with two-field cells only."}};
  const Options common{
      {"jobs", 'j', "K", "Threads. Default: one for each core."},
      {"timeout", 0, "SECONDS", "Stop after this long, and report what was covered."},
      {"memory", 0, "MB", "Stop past this much memory. Default: three quarters of what there is."},
      {"verbose", 'v', "", "Log more."},
      {"quiet", 'q', "", "Log only errors."},
      {"help", 'h', "", "Show this help."}};
  const Options checking = bits + depth + loading + variant + engine;
  const Options machines{
      {"all", 0, "", "Every machine up to the size given, once each up to renaming."},
      {"random", 0, "K", "K random machines of the size given."},
      {"seed", 0, "S", "The seed for --random. Default: 0."},
      {"states", 0, "Q", "Default: 2."},
      {"symbols", 0, "G", "Not counting the blank. Default: 2."},
      {"transitions", 0, "T", "Default: 3."},
      {"shard", 0, "I/K", "Only part I of K, from 1. 'slatm merge' joins the JSON reports."}};
  return {
      {"check", "MACHINE", "Cross-validate both lemmas on a machine.",
       "slatm check examples/paper-example.atm -N 1 --depth 4", checking + json + common,
       check_command},
      {"rules", "MACHINE", "Print the rules S_M.",
       "slatm rules examples/paper-example.atm --form pure",
       form +
           Options{{"format", 0, "text|latex|smt2|hrs|defs",
                    "smt2 (SL-COMP), hrs (Harrsh) and defs (Cyclist) are in the pure form, and "
                    "carry the query and its status."}} +
           bits + loading + variant + output + json + common,
       rules_command},
      {"run", "MACHINE", "Run the machine directly, and show its shallowest derivation.",
       "slatm run examples/palindrome.atm --input abba", bits + loading + json + common,
       run_command},
      {"explain", "MACHINE",
       "Write the classroom page: one HTML file that walks through the proof.",
       "slatm explain examples/paper-example.atm -o proof.html", output + checking + json + common,
       explain_command},
      {"draw", "MACHINE",
       "Draw a tree, its heap, the rules or the machine, for slides and handouts.",
       "slatm draw examples/paper-example.atm --what heap -o heap.svg",
       Options{{"what", 0, "tree|heap|rules|machine", "Default: tree."},
               {"tree", 0, "derivation|head|last-write|blank-tape|missed|false-alarm",
                "Which tree: the shallowest derivation (default), one that breaks condition I, II "
                "or III, or a counterexample."},
               {"format", 0, "svg|dot|latex",
                "Default: by the ending of the output file, or else svg."}} +
           form + output + checking + common,
       draw_command},
      {"errata", "", "For each repair, find and show the smallest machine that needs it.",
       "slatm errata",
       Options{{"bits", 'N', "N", "The tape has 2^N cells. Default: 1."}} + json + common,
       errata_command},
      {"sweep", "[MACHINE...]",
       "Check many machines: files, folders, all small ones, or random ones.",
       "slatm sweep --all --states 2 --symbols 1 --transitions 2 -N 1 --depth all",
       machines + junit + checking + json + common, sweep_command},
      {"merge", "REPORT.json...", "Join the JSON reports of a sweep's shards.",
       "slatm merge shard-1.json shard-2.json", junit + json + common, merge_command},
      {"mutate", "[MACHINE...]",
       "Damage the rules one at a time, and report which damage goes unnoticed.", "slatm mutate",
       bits +
           Options{{"depth", 0, "D|all",
                    "Check trees of at most D machine steps. Default: all trees."}} +
           loading + variant + engine + json + common,
       mutate_command},
      {"entail", "FILE", "Look for a counter-model to an entailment in .smt2 or .hrs form.",
       "slatm entail examples/entailments/cycle.hrs",
       Options{{"depth", 0, "D",
                "The height of the unfolding trees. Without it the search deepens until --timeout, "
                "by default 10 seconds."}} +
           json + common,
       entail_command},
      {"convert", "MACHINE", "Write an imported machine as an .atm file.",
       "slatm convert examples/imported/even.yaml -o even.atm", loading + output + json + common,
       convert_command},
  };
}

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> table = make_commands();
  return table;
}

}  // namespace slatm
