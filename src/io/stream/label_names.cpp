#include "io/stream/label_names.hpp"

#include <algorithm>
#include <set>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

bool is_reserved(const std::string& name, const PartsHeader& header) {
  const auto among = [&](std::string_view patterns) {
    const std::vector<std::string_view> list = split(patterns, ' ');
    return std::any_of(list.begin(), list.end(),
                       [&](std::string_view pattern) { return matches(name, pattern); });
  };
  return among(
             "translation* scale* shear* rotation* perspective* homogeneous status options "
             "format_version index unmatrix*") ||
         (header.extent.shape.size() > 1 && among("index_*")) ||
         (header.skeleton &&
          among("frame time joint name names parents offsets channels bones rest_axes end_site* "
                "positions_add angle_quadrants world_position*")) ||
         ((header.skeleton || header.timed) && among("times frame_time")) ||
         ((header.skeleton || !header.clips.empty()) && among("clip clip_names")) ||
         (header.unit_and_axes && among("meters axes"));
}

}  // namespace

std::vector<std::string> output_names(const PartsHeader& header) {
  constexpr std::size_t longest = 64;
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const std::string& label : header.labels) {
    std::string name = printable(cut_to(label, longest));
    const auto is_awkward = [](char c) {
      return std::string_view(",;|\"/\\#").find(c) != std::string_view::npos;
    };
    std::replace_if(name.begin(), name.end(), is_awkward, '_');
    if (name.empty() || name.find_first_of("=+-@. ") == 0 ||
        is_reserved(lower_case(name), header)) {
      name.insert(0, "input_");
    }
    names.push_back(name);
    for (int copy = 2; !taken.insert(lower_case(names.back())).second; ++copy) {
      names.back() = fmt::format("{}_{}", name, copy);
    }
  }
  return names;
}

}  // namespace unmatrix::io
