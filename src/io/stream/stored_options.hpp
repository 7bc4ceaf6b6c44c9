// The version and the options that stand beside stored parts.
#ifndef UNMATRIX_IO_STREAM_STORED_OPTIONS_HPP
#define UNMATRIX_IO_STREAM_STORED_OPTIONS_HPP

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/stream/parts.hpp"

namespace unmatrix::io {

/// The newest version that is read. It goes up only for files that a reader of the version before
/// would misread, or would call damaged.
inline constexpr std::uint64_t format_version = 3;

/// The version that a file is stamped with: the oldest that can hold such parts.
std::uint64_t version_for(const PartsHeader& header);

/// Throws for a file, called `name`, of a version that this program does not know.
std::uint64_t check_format_version(std::optional<std::uint64_t> version, const std::string& name);

/// Whether a file of this version may leave parts out.
constexpr bool may_leave_out(std::uint64_t version) { return version >= 2; }

/// How a file lists its kept parts: "translation,rotation", or "status" if there is no other.
std::string kept_text(const PartsHeader& header);

/// A part that was left out, and that a user has added since, is to be read like the others.
void keep_added_parts(PartsHeader& header, const std::function<bool(const PartSpec&)>& is_there);

/// The options as NPY and NPZ store them: "vectors=row rotation=euler order=xyz unit=radians ...".
std::string options_text(const PartsHeader& header);

/// What such a text says of the meaning of the numbers.
struct StoredOptions {
  std::optional<Vectors> vectors;
  /// Only an animation has one.
  std::optional<Space> space;
  std::optional<Method> method;
  std::optional<Rotation> rotation;
  std::optional<EulerOrder> order;
  std::optional<bool> degrees;
  bool continuous = false;
  double noise = 0;
  /// Only where some parts are left out.
  std::optional<std::vector<std::string>> kept;
};

/// Passes over keys that it does not need. Throws, naming `name`, for an unknown value.
StoredOptions parse_options_text(std::string_view text, const std::string& name);

/// The inverse of options_text(). It also throws where a key is missing that the numbers need.
void read_options_text(std::string_view text, std::uint64_t version, const std::string& name,
                       PartsHeader& header);

}  // namespace unmatrix::io

#endif
