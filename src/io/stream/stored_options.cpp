#include "io/stream/stored_options.hpp"

#include <algorithm>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/stream/read_options.hpp"

namespace unmatrix::io {

std::uint64_t version_for(const PartsHeader& header) {
  switch (header.options.rotation) {
    case Rotation::quaternion:
    case Rotation::euler:
    case Rotation::axis_angle:
    case Rotation::matrix: return header.left_out.empty() ? 1 : 2;
    case Rotation::quaternion_wxyz:
    case Rotation::six_d_columns:
    case Rotation::six_d_rows: return 2;
    case Rotation::six_d_interleaved: return 3;
  }
  return format_version;
}

std::uint64_t check_format_version(std::optional<std::uint64_t> version, const std::string& name) {
  if (!version || *version == 0) {
    fail("{}: the format version is damaged", name);
  }
  if (*version > format_version) {
    fail("{}: has format version {}, and this unmatrix reads up to {}; use a newer release", name,
         *version, format_version);
  }
  return *version;
}

std::string kept_text(const PartsHeader& header) {
  std::string text;
  for (const PartSpec& part : kept_parts(header)) {
    text += (text.empty() ? "" : ",") + part.name;
  }
  return text.empty() ? "status" : text;
}

void keep_added_parts(PartsHeader& header, const std::function<bool(const PartSpec&)>& is_there) {
  for (const PartSpec& part : parts_of(header.options)) {
    if (header.left_out.count(part.name) > 0 && is_there(part)) {
      header.left_out.erase(part.name);
    }
  }
}

std::string options_text(const PartsHeader& header) {
  const Options& options = header.options;
  std::string text =
      fmt::format("vectors={} rotation={}", name(header.vectors), name(options.rotation));
  if (options.rotation == Rotation::euler) {
    text += fmt::format(" order={}", name(options.order));
  }
  if (has_angles(options.rotation)) {
    text += options.degrees ? " unit=degrees" : " unit=radians";
  }
  if (header.skeleton) {
    text += fmt::format(" space={}", name(header.skeleton->space));
  }
  text += fmt::format(" tolerance={}", options.shear_tolerance);
  if (options.method != Method::thomas) {
    text += fmt::format(" method={}", name(options.method));
  }
  if (options.mirror != Mirror::all) {
    text += fmt::format(" mirror={}", name(options.mirror));
  }
  if (header.continuous) {
    text += " continuous=yes";
  }
  if (options.noise > 0) {
    text += fmt::format(" noise={}", options.noise);
  }
  if (!header.left_out.empty()) {
    text += " keep=" + kept_text(header);
  }
  return text;
}

StoredOptions parse_options_text(std::string_view text, const std::string& name) {
  const auto value_of = [&](const std::string& key, auto parse) -> decltype(parse("")) {
    for (const std::string_view word : split(text, ' ')) {
      if (starts_with(word, key + "=")) {
        if (auto value = parse(word.substr(key.size() + 1))) {
          return value;
        }
        fail("{}: the stored option {} is unknown", name, excerpt(word));
      }
    }
    return std::nullopt;
  };
  StoredOptions stored;
  stored.vectors =
      value_of("vectors", [](std::string_view word) { return parse_name(word, all_vectors); });
  stored.space =
      value_of("space", [](std::string_view word) { return parse_name(word, all_spaces); });
  stored.method = value_of("method", parse_method);
  stored.rotation = value_of("rotation", parse_rotation);
  if (stored.rotation.value_or(Rotation::euler) == Rotation::euler) {
    stored.order = value_of("order", parse_euler_order);
  }
  if (has_angles(stored.rotation.value_or(Rotation::euler))) {
    stored.degrees = value_of("unit", [](std::string_view word) {
      return word == "degrees" || word == "radians" ? std::optional(word == "degrees")
                                                    : std::nullopt;
    });
  }
  stored.continuous = text.find("continuous=yes") != std::string_view::npos;
  const auto allowance = [](std::string_view word) {
    double size = 0;
    return parse_number(word, size) && is_allowance(size) ? std::optional(size) : std::nullopt;
  };
  stored.noise = value_of("noise", allowance).value_or(0);
  stored.kept = value_of("keep", [&](std::string_view list) {
    Options options;
    options.method = stored.method.value_or(Method::thomas);
    const std::vector<std::string_view> words = split(list, ',');
    const bool known = std::all_of(words.begin(), words.end(),
                                   [&](auto word) { return names_a_part(word, options); });
    return known ? std::optional(std::vector<std::string>(words.begin(), words.end()))
                 : std::nullopt;
  });
  return stored;
}

void read_options_text(std::string_view text, std::uint64_t version, const std::string& name,
                       PartsHeader& header) {
  const auto needed = [&](const auto& value, const char* key) {
    if (!value) {
      fail("{}: the stored options do not give \"{}\"", name, key);
    }
    return *value;
  };
  const StoredOptions stored = parse_options_text(text, name);
  Options& options = header.options;
  header.vectors = needed(stored.vectors, "vectors");
  header.continuous = stored.continuous;
  options.noise = stored.noise;
  options.method = stored.method.value_or(Method::thomas);
  options.rotation = needed(stored.rotation, "rotation");
  if (options.rotation == Rotation::euler) {
    options.order = needed(stored.order, "order");
  }
  if (has_angles(options.rotation)) {
    options.degrees = needed(stored.degrees, "unit");
  }
  if (stored.kept && may_leave_out(version)) {
    header.left_out = parts_besides(*stored.kept, options);
  }
}

}  // namespace unmatrix::io
