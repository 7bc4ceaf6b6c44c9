// The way from a reader's blocks to parts, and what guides it for every command and for Python.
#ifndef UNMATRIX_TOOLS_PIPELINE_HPP
#define UNMATRIX_TOOLS_PIPELINE_HPP

#include <optional>
#include <tuple>
#include <unmatrix/guides.hpp>

#include "io/stream/matrix_reader.hpp"
#include "io/stream/parts_file.hpp"
#include "tools/keep.hpp"

namespace unmatrix::tools {

/// What a user chose about taking an input apart.
struct Policy {
  Options options;
  /// The user named Options::mirror, as against leaving its default.
  bool mirror_given = false;
  /// Empty: go by the input.
  std::optional<bool> continuous;
  /// From parts_to_leave_out().
  io::PartNames left_out;
};

/// What guides a decomposition besides its options.
struct Guidance {
  /// The scales in the file are sign hints.
  bool hints = false;
  /// Each frame of a clip follows the one before.
  bool continuous = false;
};

/// What an input gets where the user has not said otherwise: an animation is continuous, and the
/// file's scales are its hints.
Guidance guidance_for(const Policy& policy, bool is_animation);

/// Throws if a frame has more matrices than can be followed through time.
void check_track_count(const io::MatrixReader& reader);

/// Describes the parts that `options` make of `contents`.
io::PartsHeader parts_header(const io::Contents& contents, const Options& options);

/// Gives `parts` the place and the count of `matrices`.
void make_room(const io::MatrixBlock& matrices, io::PartBlock& parts);

/// Takes each matrix apart on its own. The labels stay with the matrices.
void decompose_block(const io::MatrixBlock& matrices, io::PartBlock& parts, const Options& options);

/// The parts of an input, block after block.
class PartStream {
 public:
  /// `reader` must outlive the stream. The noise is that which it allows, and the parts are for
  /// default_vectors unless its options name a side.
  PartStream(io::MatrixReader& reader, const Policy& policy);

  [[nodiscard]] io::MatrixReader& reader() const { return reader_; }
  [[nodiscard]] const io::PartsHeader& header() const { return header_; }

  /// `parts` must have been made for header(). False at the end.
  bool read(io::PartBlock& parts);

  /// Those of the last read().
  [[nodiscard]] const io::MatrixBlock& matrices() const { return matrices_; }

  /// Continuity::noise_jumps() of all clips so far.
  [[nodiscard]] std::uint64_t noise_jumps() const { return noise_jumps_; }

  /// The guides of a block, all but continuity.
  template <class T>
  [[nodiscard]] Guides<T> hints_of(const io::MatrixBlock& block) const;

  /// The continuity for the clip that begins with `first`.
  template <class T>
  [[nodiscard]] Continuity<T> start_clip(const io::MatrixBlock& first) const;

 private:
  io::MatrixReader& reader_;
  io::PartsHeader header_;
  Guidance guidance_;
  io::MatrixBlock matrices_;
  std::tuple<std::optional<Continuity<float>>, std::optional<Continuity<double>>> continuity_;
  std::uint64_t noise_jumps_ = 0;
};

/// Writes 4x4 matrices in the layout that `matrices` has, from all parts but the `dropped` ones.
void compose_block(io::PartBlock& parts, io::MatrixBlock& matrices, const Options& options,
                   const std::vector<std::string>& dropped);

}  // namespace unmatrix::tools

#endif
