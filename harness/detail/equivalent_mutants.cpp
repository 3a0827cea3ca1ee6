#include "slatm/harness/detail/equivalent_mutants.hpp"
namespace slatm {
std::string why_equivalent(const std::string&) { return ""; }
}  // namespace slatm
