#include "tools/api/read.hpp"

#include "io/formats.hpp"
#include "tools/api/options.hpp"
#include "tools/api/outcome.hpp"

namespace unmatrix {
namespace {

void describe(const io::Contents& contents, Loaded& loaded) {
  if (contents.skeleton) {
    loaded.names = contents.skeleton->names;
    loaded.parents = contents.skeleton->parents;
  }
  for (const io::ClipName& clip : contents.clips) {
    loaded.clips.push_back({clip.name});
  }
  for (const std::string& label : contents.labels) {
    loaded.fields.push_back({label, {}});
  }
  if (contents.unit_and_axes) {
    loaded.meters = contents.unit_and_axes->meters;
  }
  if (contents.unit_and_axes && contents.unit_and_axes->declares_axes) {
    loaded.axes = io::letters_of(contents.unit_and_axes->axes);
  }
}

void append(const io::MatrixBlock& block, std::uint64_t tracks, Loaded& loaded) {
  for (std::size_t index = 0; index < block.labels.size(); ++index) {
    loaded.fields[index % loaded.fields.size()].values.push_back(block.labels[index]);
  }
  loaded.times.insert(loaded.times.end(), block.times.begin(), block.times.end());
  if (!loaded.clips.empty()) {
    loaded.clips[block.clip].frame_count += static_cast<std::size_t>(block.count / tracks);
  }
}

}  // namespace

api::Loading::Loading(const std::string& path, const io::ReadOptions& reading, Loaded& loaded)
    : Loading(io::open_matrices(input_path(path, reading), reading), loaded) {}

api::Loading::Loading(io::MatrixReader reader, Loaded& loaded)
    : loaded_(loaded), reader_(std::move(reader)) {
  describe(contents(), loaded_);
}

bool api::Loading::read(io::MatrixBlock& block) {
  if (reader_.read(block)) {
    append(block, contents().extent.tracks(), loaded_);
    return true;
  }
  for (const std::uint64_t size : contents().extent.final_shape(reader_.count())) {
    loaded_.shape.push_back(static_cast<std::size_t>(size));
  }
  std::size_t frames = 0;
  for (Clip& clip : loaded_.clips) {
    clip.first_frame = std::exchange(frames, frames + clip.frame_count);
  }
  return false;
}

Loaded read_file(const std::string& path, const ReadOptions& options) {
  return api::attempt<Loaded>([&](Loaded& loaded) {
    api::Loading loading(path, api::reading_into(loaded, api::settings_of(options).reading),
                         loaded);
    for (io::MatrixBlock block; loading.read(block);) {
      for (std::size_t index = 0; index < block.count; ++index) {
        const std::array<double, 16> matrix = block.matrix(index);
        loaded.matrices.insert(loaded.matrices.end(), matrix.begin(), matrix.end());
      }
      for (std::size_t index = 0; loading.contents().has_scales && index < 3 * block.count;
           ++index) {
        loaded.sign_hints.push_back(block.scales[index]);
      }
    }
  });
}

}  // namespace unmatrix
