// The parts of a stream of matrices, as every stored format sees them.
#ifndef UNMATRIX_IO_STREAM_PARTS_HPP
#define UNMATRIX_IO_STREAM_PARTS_HPP

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <unmatrix/options.hpp>
#include <unmatrix/views.hpp>
#include <utility>
#include <vector>

#include "io/stream/blocks.hpp"
#include "io/stream/contents.hpp"

namespace unmatrix::io {

/// Each is a PartSpec::name.
using PartNames = std::set<std::string>;

/// Consecutive stored matrices of one clip.
struct StoredRun {
  std::size_t clip = 0;
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  /// The time of its last frame.
  std::optional<double> duration;
};

/// All that it takes to turn stored parts back into the matrices they came from.
struct PartsHeader {
  /// Only what describes the numbers is read back: the method, the rotation's form, order and
  /// unit, and the noise, which a CSV does not hold.
  Options options;
  Vectors vectors = default_vectors;
  Precision precision = Precision::f64;
  Extent extent;
  /// Contents::likely_frames. It changes how fast a file is written, and none of its bytes.
  std::uint64_t likely_frames = 0;
  /// These are as in Contents. An NPZ holds them all, and a CSV the names and the times. They, the
  /// labels and the clips are read back only by PartsReader::find_clip().
  std::optional<Skeleton> skeleton;
  bool timed = false;
  std::optional<double> frame_time;
  bool has_quadrants = false;
  /// Only an NPZ holds them.
  std::optional<UnitAndAxes> unit_and_axes;
  /// Rotations may lie outside their canonical range. A CSV does not say, so it is taken to.
  bool continuous = false;
  /// False for a CSV, whose noise may be any.
  bool knows_noise = true;
  /// The names of the fields beside each matrix.
  std::vector<std::string> labels;
  /// Only where all of a file's were asked for, or several files are one.
  std::vector<ClipName> clips;
  /// Only read, and only where there are times or clips.
  std::vector<StoredRun> runs;
  /// The parts that are not stored, and so are read as the identity's.
  PartNames left_out;
  /// Written and not read back: the place in the world of each joint, and of so many end sites.
  bool world_positions = false;
  std::size_t world_end_sites = 0;
};

constexpr bool has_angles(Rotation form) {
  return form == Rotation::euler || form == Rotation::axis_angle;
}

/// The numeric parts. The status is not among them.
enum class Part {
  translation,
  scale,
  shear,
  scale_orientation,
  rotation,
  perspective,
  homogeneous
};

struct PartSpec {
  Part id;
  /// Of its array or field.
  std::string name;
  /// For one matrix.
  Shape shape;
  /// The CSV column of each of its numbers.
  std::vector<std::string> columns;
  std::tuple<Components<float> Parts<float>::*, Components<double> Parts<double>::*> member;

  [[nodiscard]] std::size_t size() const { return columns.size(); }

  /// What a user may call it with either method. The polar one holds the shear as an orientation.
  [[nodiscard]] std::string word() const { return id == Part::scale_orientation ? "shear" : name; }

  /// Its view among `parts`.
  template <class T>
  [[nodiscard]] Components<T>& in(Parts<T>& parts) const {
    return parts.*std::get<Components<T> Parts<T>::*>(member);
  }
};

/// The parts that `options` give, in the order in which they are stored.
std::vector<PartSpec> parts_of(const Options& options);

/// The one of them that has `word` for its name or its word().
std::optional<PartSpec> find_part(std::string_view word, const Options& options);

/// Those of them that are not left out.
std::vector<PartSpec> kept_parts(const PartsHeader& header);

/// The names of the parts that `options` give, except for those in `kept`.
PartNames parts_besides(const std::vector<std::string>& kept, const Options& options);

/// Whether `name` is that of the status, or of a part that `options` give.
bool names_a_part(std::string_view name, const Options& options);

/// The kept parts of one MatrixBlock.
struct PartBlock : BlockPlace {
  struct Array {
    PartSpec part;
    /// Packed: part.size() numbers for each matrix.
    Numbers numbers;
  };

  explicit PartBlock(const PartsHeader& header);

  /// Sets the count, and keeps the numbers that are there.
  void resize(std::size_t matrices);

  /// Those of a part, which must be there. They stay at this address.
  [[nodiscard]] const Numbers& operator[](Part part) const;
  [[nodiscard]] Numbers& operator[](Part part) {
    return const_cast<Numbers&>(std::as_const(*this)[part]);
  }

  /// T must be the type of the precision.
  template <class T>
  [[nodiscard]] Parts<T> view() {
    Parts<T> parts;
    for (Array& array : arrays) {
      array.part.in(parts) =
          Components<T>::aos(array.numbers.as<T>().data(), array.part.size() * sizeof(T));
    }
    parts.status = status.data();
    return parts;
  }

  Precision precision;
  std::vector<Array> arrays;
  std::vector<Status> status;
  /// With PartsHeader::world_positions, three numbers for each matrix, and for each end site of
  /// each frame.
  Numbers world_positions;
  Numbers end_site_positions;
  std::vector<std::string> labels;
};

}  // namespace unmatrix::io

#endif
