// The hierarchy and timing of a BVH file, from text and to text.
#ifndef UNMATRIX_IO_FORMATS_BVH_HEADER_HPP
#define UNMATRIX_IO_FORMATS_BVH_HEADER_HPP

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "io/base/line_reader.hpp"
#include "io/stream/contents.hpp"

namespace unmatrix::io::bvh {

using Point = std::array<double, 3>;

using Joint = RestJoint;

/// All that comes before the first frame. Each joint is followed by its descendants.
struct Header {
  Skeleton skeleton;
  std::vector<Joint> joints;
  std::uint64_t declared_frames = 0;
  double frame_time = 0;

  [[nodiscard]] std::size_t channel_count() const;
};

/// A BVH input whose values a writer can copy.
struct Source final : Original {
  Source(Header own_header, File own_file)
      : header(std::move(own_header)), file(std::move(own_file)) {}

  Header header;
  File file;
};

/// With its pose at rest.
Skeleton skeleton_of(const Header& header, bool positions_add = false);

/// The header of a clip that was once a BVH, without its count of frames. Empty for any other. A
/// name that would not be read back as it is, is left empty.
std::optional<Header> header_of(const Contents& contents);

/// Trims a line. False if it is empty or a comment.
bool holds_something(std::string_view& line);

/// Leaves `lines` before the first frame.
Header read_header(LineReader& lines);

/// The names must be such as read_header() gives.
std::string header_text(const Header& header);

/// Appends a finite number without an exponent, which some readers of BVH do not take.
void append_decimal(std::string& text, double value);

}  // namespace unmatrix::io::bvh

#endif
