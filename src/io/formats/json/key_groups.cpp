#include "io/formats/json/key_groups.hpp"

#include <algorithm>

namespace unmatrix::io {

const std::vector<KeyGroup>& KeyGroups::of(const JsonArrays::Record& record, std::size_t path) {
  if (record.size() < 3) {
    return none_;
  }
  Known& known = known_[path % known_.size()];
  if (std::equal(record.begin(), record.end(), known.keys.begin(), known.keys.end(),
                 [](const auto& member, const std::string& key) { return member.first == key; })) {
    return known.groups;
  }
  known = {};
  std::transform(record.begin(), record.end(), std::back_inserter(known.keys),
                 [](const auto& member) { return member.first; });
  for (const NamedMatrix& matrix : named_matrices(known.keys, run_of(0, record.size()))) {
    if (matrix.fault.empty()) {
      known.groups.push_back({matrix.pattern, matrix.columns, matrix.axes});
    }
  }
  for (const NamedVector& vector : named_vectors(known.keys)) {
    if (vector.lettered || vector.columns.size() == 4) {
      known.groups.push_back({vector.stem + "*", vector.columns, {vector.columns.size()}});
    }
  }
  return known.groups;
}

}  // namespace unmatrix::io
