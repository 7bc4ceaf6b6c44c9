#include "tools/check/kinds.hpp"

#include <algorithm>

#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

template <class Test>
std::set<Kind> kinds_where(Test test) {
  std::set<Kind> found;
  for (std::size_t index = 0; index < kinds.size(); ++index) {
    if (test(kinds[index])) {
      found.insert(static_cast<Kind>(index));
    }
  }
  return found;
}

}  // namespace

std::set<Kind> kinds_that_fail_by_default() {
  return kinds_where([](const KindTraits& kind) { return kind.fails == Fails::by_default; });
}

std::optional<std::set<Kind>> parse_kinds(std::string_view text) {
  std::set<Kind> chosen;
  for (const std::string_view piece : io::split(text, ',')) {
    const std::string_view word = io::trimmed(piece);
    std::set<Kind> named = kinds_where([word](const KindTraits& kind) {
      return (word == "all" && kind.fails != Fails::only_if_named) || word == kind.name ||
             std::count(kind.aliases.begin(), kind.aliases.end(), word) > 0;
    });
    if (word.empty() || (named.empty() && word != "none")) {
      return std::nullopt;
    }
    chosen.merge(named);
  }
  return chosen;
}

}  // namespace unmatrix::tools
