// One stream of matrix blocks over every input format.
#ifndef UNMATRIX_IO_STREAM_MATRIX_READER_HPP
#define UNMATRIX_IO_STREAM_MATRIX_READER_HPP

#include <list>
#include <memory>
#include <optional>
#include <unmatrix/hierarchy.hpp>

#include "io/stream/source.hpp"

namespace unmatrix::io {

/// Adds to a format's source what all formats share: world space, other axes and lengths, the
/// chosen precision, and each block's place. open_matrices() in io/formats.hpp makes one.
class MatrixReader {
 public:
  MatrixReader(const InputFormat& format, const File& file, const ReadOptions& options);
  /// For a source that is open already.
  MatrixReader(const InputFormat& format, File file, ReadOptions options,
               std::unique_ptr<MatrixSource> source);

  [[nodiscard]] const char* format() const { return format_->name; }
  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }

  /// Gives ReadOptions::notify a line that starts with the file's name.
  template <class... Args>
  void tell(fmt::format_string<Args...> format, Args&&... args) const {
    options_.notify(file_.name() + ": " + fmt::format(format, std::forward<Args>(args)...));
  }

  /// Its precision is that of the blocks.
  [[nodiscard]] const Contents& contents() const { return contents_; }

  /// The same with the frame times of the frames that are read, for what stores them.
  [[nodiscard]] Contents as_read() const;

  /// What read() does to each block of the source, and has done to contents().
  [[nodiscard]] const BasisChange& basis_change() const { return basis_change_; }

  /// What the source's own matrices are for.
  [[nodiscard]] Vectors found_vectors() const { return vectors_of(source_->contents().layout); }

  /// Transposes matrices that are for row vectors, here and in contents(). It and the next two come
  /// before the first block.
  void use_column_vectors();

  /// The noise that the input's own numbers show. It may read ahead for that.
  double rounding();

  /// Settles Contents::noise, as ReadOptions::noise or else rounding(), and returns it. A matrix
  /// that is flat within it then comes singular, also from the readers that this one makes.
  double allow_noise();

  /// False at the end.
  bool read(MatrixBlock& block);

  /// A block on its way through the four steps below.
  struct Reading {
    MatrixBlock block;
    /// take() has then done all steps.
    bool starts_clip = false;
    std::unique_ptr<SourcePiece> piece;
  };

  /// For run_stages(), in place of read(). take() and accept() are in order, and the first is false
  /// at the end. A block may turn out empty.
  bool take(Reading& reading);
  static void parse(Reading& reading);
  void accept(Reading& reading);
  void finish(Reading& reading) const;

  /// How many matrices have been read.
  [[nodiscard]] std::uint64_t count() const { return count_; }

  /// A silent reader of the same input, from the first frame of one clip to its last.
  [[nodiscard]] MatrixReader replay(std::size_t clip) const;

  /// A silent reader of the frames that ReadOptions::fps has blended. Empty if it has not.
  [[nodiscard]] std::optional<MatrixReader> before_resampling() const;

  /// For a scene that is read in local space, and otherwise empty.
  [[nodiscard]] std::optional<ClipPlan> plan(std::size_t clip) const;

  /// A reader of a source that has been made from this one, and to which nothing is left to do.
  [[nodiscard]] MatrixReader derived(std::unique_ptr<MatrixSource> source) const;

  /// A reader of all joints of a scene at rest, or empty for any other input. In its second frame 1
  /// takes the place of each scale of 0, so that continuity gives a hidden joint its rotation in
  /// the first.
  [[nodiscard]] std::optional<MatrixReader> rest() const;

  /// The first constructor does this itself.
  void mention_idle_options() const;

 private:
  [[nodiscard]] MatrixReader with_own_noise(MatrixReader other) const;
  void read_source(MatrixBlock& block);
  void place(MatrixBlock& block);
  void transform(MatrixBlock& block) const;
  void cut_labels(MatrixBlock& block);

  const InputFormat* format_;
  File file_;
  ReadOptions options_;
  std::unique_ptr<MatrixSource> source_;
  Contents contents_;
  BasisChange basis_change_;
  /// Only where local matrices are to become world ones.
  std::optional<Hierarchy> hierarchy_;
  /// What rounding() has read ahead, as the source gave it, and what it found.
  std::list<MatrixBlock> ahead_;
  std::optional<double> rounding_;
  std::uint64_t count_ = 0;
  /// The clip of the last block, and the count at its start.
  std::size_t clip_ = 0;
  std::uint64_t clip_start_ = 0;
  /// A source is not taken in pieces once it has been read.
  bool read_ahead_ = false;
  bool labels_cut_ = false;
  bool took_first_piece_ = false;
};

}  // namespace unmatrix::io

#endif
