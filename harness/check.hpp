// The main job: both lemmas, cross-validated on one machine.
//
// Lemma violation: a model of p_M satisfies c_M exactly when its tree is not a derivation.
// Lemma entailment: p_M(x) ⊨ c_M(x) exactly when the machine rejects.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "slatm/enumerator/census.hpp"
#include "slatm/harness/subject.hpp"

namespace slatm {

enum class Engine {
  automatic,
  enumerate,  ///< Every model through Z3.
  symbolic,   ///< Z3 searches all positions of one tree at once. It does not count.
  exact,      ///< Tree automata. It counts at any depth, and decides all depths.
};
std::string_view name_of(Engine engine);

struct DepthLimit {
  bool all = false;
  /// If there is none, and not `all`: at least 4, and deep enough for a derivation. For a machine
  /// that rejects, check() also looks briefly at all depths, and goes as deep as a failure lies.
  std::optional<Depth> steps;
};

/// Called now and then, one call at a time, from any thread.
using Progress = std::function<void(double done, double total)>;

struct CheckOptions {
  std::optional<unsigned> bits;  ///< By default, as choose_bits() says.
  DepthLimit depth;
  Variant variant;
  Engine engine = Engine::automatic;
  unsigned jobs = 0;  ///< 0: one for each core.
  Progress progress;
};

enum class Standing { holds, fails, open };

/// A kind of model, by what the two sides say of it.
struct Kind {
  bool in_c_M;
  bool derivation;
  template <class T>
  T& of(ByKind<T>& table) const {
    return entry_for(table, in_c_M, derivation);
  }
  template <class T>
  [[nodiscard]] const T& of(const ByKind<T>& table) const {
    return entry_for(table, in_c_M, derivation);
  }
};
inline constexpr Kind caught{true, false};
inline constexpr Kind missed{false, false};
inline constexpr Kind false_alarm{true, true};
inline constexpr Kind honest{false, true};  ///< A derivation that is rightly outside c_M.

struct Counts {
  ByKind<Count> by_kind;
  [[nodiscard]] Count models() const {
    return c_models() + missed.of(by_kind) + honest.of(by_kind);
  }
  [[nodiscard]] Count derivations() const { return honest.of(by_kind) + false_alarm.of(by_kind); }
  [[nodiscard]] Count c_models() const { return caught.of(by_kind) + false_alarm.of(by_kind); }
};

/// What was found, and what follows from it.
struct Outcome {
  std::optional<bool> accepts;  ///< Nothing if the direct run was stopped.
  std::optional<Depth> least_depth;
  std::optional<Depth> depth;  ///< The bound. Nothing for all depths.
  bool searched = false;       ///< Whether the search reached that bound.
  bool entailed = false;       ///< Shown for all depths, though the search had a bound.
  /// The depth of the shallowest model of each kind but `caught`.
  ByKind<std::optional<Depth>> shallowest;

  [[nodiscard]] Standing entailment() const;
  [[nodiscard]] Standing lemma_violation() const;
  [[nodiscard]] Standing lemma_entailment() const;
  [[nodiscard]] bool failed() const {
    return lemma_violation() == Standing::fails || lemma_entailment() == Standing::fails;
  }
  [[nodiscard]] bool complete() const { return searched && accepts.has_value(); }
};

struct CheckResult : Outcome {
  unsigned bits = 0;
  Engine engine = Engine::automatic;       ///< The one that ran.
  std::shared_ptr<const Subject> subject;  ///< Null if the check stopped before it had rules.
  std::string stopped;                     ///< Why it is not complete.
  std::vector<std::string> warnings;
  std::optional<Depth> covered;  ///< Every model up to this depth was checked.
  std::optional<Counts> counts;  ///< Of the models that were checked.
  /// Up to each of the first few depths, and up to the last one covered.
  std::vector<std::pair<Depth, Counts>> counts_by_depth;
  /// The shallowest of each kind but `caught`, each confirmed by Z3 and by the judge.
  ByKind<std::optional<Example>> examples;
};

/// Throws InputError for bad options or rules. A spent budget or a limit gives a partial result.
CheckResult check(const Machine& machine, const CheckOptions& options,
                  const Budget& budget = Budget());

/// The largest N at which the exact engine is picked unasked: it has a state for every position.
inline constexpr unsigned widest_exact = 10;

/// The bound on the depth that `limit` means for a machine with such a shallowest derivation.
std::optional<Depth> depth_bound(const DepthLimit& limit, std::optional<Depth> least_depth);

/// `bits` if given. Otherwise the default N, with a warning if the machine does not fit it.
unsigned settle_bits(const Machine& machine, std::optional<unsigned> bits, const Budget& budget,
                     std::vector<std::string>& warnings);

/// What to tell the user when the machine runs off the right end.
std::string right_end_warning(unsigned bits);

}  // namespace slatm
