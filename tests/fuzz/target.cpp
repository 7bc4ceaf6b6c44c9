// Gives each input to the program's readers as a file with the extension in UNMATRIX_FUZZ_READER,
// and on to check and bake. A Failure is a right answer. Any other exception is a finding.
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <string>

#include "io/base/failure.hpp"
#include "io/formats.hpp"
#include "tools/bake/bake.hpp"
#include "tools/check/check.hpp"

namespace {

using namespace unmatrix;

/// A few bytes may rightly stand for millions of matrices, which would only waste the time.
constexpr std::uint64_t most_matrices = 20'000;

void read_parts(const io::File& file) {
  const auto reader = io::open_parts(file);
  io::PartBlock block(reader->header());
  reader->read(256, block);
}

/// The size of a file picks its options.
io::ReadOptions options_for(const io::File& file) {
  io::ReadOptions reading;
  reading.all_clips = true;
  reading.fps = file.size() % 3 == 0 ? std::optional(7.0) : std::nullopt;
  if (file.size() % 13 == 0) {
    reading.range = {-0.5, file.size() % 4 == 0 ? std::nullopt : std::optional(2.0)};
  }
  if (file.size() % 17 == 0) {
    reading.from = RotationFormat{static_cast<Rotation>(file.size() % 7)};
  }
  if (file.size() % 9 < 2) {
    reading.axes = io::parse_axes(file.size() % 9 == 0 ? "unreal" : "z,-x,y");
  }
  reading.space = file.size() % 5 == 0 ? io::Space::world : io::Space::local;
  return reading;
}

void read_matrices(const io::File& file) {
  io::ReadOptions reading = options_for(file);
  io::MatrixReader reader = io::open_matrices(file, reading);
  for (io::MatrixBlock block; reader.read(block);) {
    if (reader.count() > most_matrices) {
      return;
    }
  }
  if (reader.contents().extent.tracks() > most_matrices) {
    return;
  }
  if (file.size() % 2 == 0) {
    tools::check_file(file, reading, {{}, {}, file.size() % 4 == 0 ? 100'000U : 0U});
  } else {
    tools::BakeOptions options;
    options.policy.mirror_given = file.size() % 7 == 0;
    options.drop_shear = file.size() % 11 == 0;
    if (file.size() % 4 == 1) {
      options.format = tools::BakeFormat::bvh;
      options.channel_order = file.size() % 20 == 1 ? std::optional(EulerOrder::XYX) : std::nullopt;
      // Through the reader, since sampling uneven keys anew may rightly make millions of frames.
      reading.keep_original = true;
      reading.space = io::Space::local;
      reading.precision = io::Precision::f64;
      io::MatrixReader again = io::open_matrices(file, reading);
      tools::bake(again, "/dev/null", options);
    } else {
      options.max_error = file.size() % 8 == 3 ? 0.05 : 0;
      tools::bake(file, reading, "/dev/null", options);
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const reader = std::getenv("UNMATRIX_FUZZ_READER");
  // No such folder exists, so a glTF input can name no other file.
  const io::File file(::memfd_create("input", 0),
                      fmt::format("/dev/null/input.{}", reader == nullptr ? "" : reader));
  file.append({reinterpret_cast<const char*>(data), size});
  try {
    if (io::parts_format_of(file) != nullptr) {
      read_parts(file);
    }
    read_matrices(file);
  } catch (const io::Failure&) {
    return 0;
  }
  return 0;
}
