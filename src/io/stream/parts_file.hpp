// What a format implements to store parts, and to read them back.
#ifndef UNMATRIX_IO_STREAM_PARTS_FILE_HPP
#define UNMATRIX_IO_STREAM_PARTS_FILE_HPP

#include <memory>

#include "io/base/file.hpp"
#include "io/base/output_file.hpp"
#include "io/stream/parts.hpp"
#include "io/stream/read_options.hpp"

namespace unmatrix::io {

/// Writes one block after another, each in two steps. A writer may have many at work.
class PartsEncoder {
 public:
  virtual ~PartsEncoder() = default;

  /// All that needs no other block, on any thread. `block` is not empty.
  virtual void encode(const PartBlock& block) = 0;

  /// The rest for the same block, when all before it have been written.
  virtual void write(const PartBlock& block) = 0;
};

class PartsWriter {
 public:
  virtual ~PartsWriter() = default;

  /// The writer must outlive it.
  virtual std::unique_ptr<PartsEncoder> new_encoder() = 0;

  /// After this the output is ready to commit.
  virtual void finish() = 0;
};

class PartsReader {
 public:
  virtual ~PartsReader() = default;

  [[nodiscard]] virtual const PartsHeader& header() const = 0;

  /// Adds to header() what the file holds beside the parts, which read() then gives too, for whole
  /// frames. It is called before that, if at all.
  virtual void find_clip(const ReadOptions& options) = 0;

  /// Puts the numeric parts of the next `count` matrices, or of as many as are left, into a block
  /// made for header(). The status is not read: it would not hold for parts that were edited.
  virtual void read(std::size_t count, PartBlock& block) = 0;
};

/// Finds PartsHeader::runs from the clip and the time of each frame.
class RunFinder {
 public:
  explicit RunFinder(std::uint64_t tracks) : tracks_(tracks) {}

  void add(std::size_t clip, std::optional<double> time);

  /// Also says whether the header is timed.
  void finish(const std::string& file, const ReadOptions& options, PartsHeader& header);

 private:
  std::uint64_t tracks_;
  std::uint64_t frames_ = 0;
  std::vector<StoredRun> runs_;
  /// The first frame whose time is none.
  std::optional<std::uint64_t> fault_;
};

struct PartsFormat {
  /// Also its extension, without the dot.
  const char* name;
  /// Whether `file` is of this format and has the marks of stored parts.
  bool (*holds_parts)(const File& file);
  std::unique_ptr<PartsReader> (*open)(const File& file);
  /// `output` must outlive the writer.
  std::unique_ptr<PartsWriter> (*create)(const OutputFile& output, const PartsHeader& header);
  /// Whether `file` has the options of `header`, as far as it shows them. It may throw for a
  /// damaged one.
  bool (*matches)(const File& file, const PartsHeader& header);
};

}  // namespace unmatrix::io

#endif
