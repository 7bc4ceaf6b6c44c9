#include "tools/pipeline.hpp"

#include <algorithm>

#include "io/stream/library.hpp"
#include "tools/unsheared.hpp"

namespace unmatrix::tools {

void make_room(const io::MatrixBlock& matrices, io::PartBlock& parts) {
  static_cast<io::BlockPlace&>(parts) = matrices;
  parts.resize(matrices.count);
}

Guidance guidance_for(const Policy& policy, bool is_animation) {
  Guidance guidance;
  guidance.hints = !policy.mirror_given;
  guidance.continuous = policy.continuous.value_or(is_animation);
  return guidance;
}

void check_track_count(const io::MatrixReader& reader) {
  if (const std::uint64_t tracks = reader.contents().extent.tracks(); tracks > io::max_nodes) {
    io::fail("{}: a frame of {} matrices is beyond the limit of {} nodes", reader.file().name(),
             tracks, io::max_nodes);
  }
}

io::PartsHeader parts_header(const io::Contents& contents, const Options& options) {
  io::PartsHeader header;
  header.options = options;
  header.vectors = io::vectors_of(contents.layout);
  header.precision = contents.precision;
  header.extent = contents.extent;
  header.likely_frames = contents.likely_frames;
  header.skeleton = contents.skeleton;
  header.timed = contents.timed;
  header.frame_time = contents.frame_time;
  header.has_quadrants = contents.has_quadrants;
  header.unit_and_axes = contents.unit_and_axes;
  return header;
}

void decompose_block(const io::MatrixBlock& matrices, io::PartBlock& parts,
                     const Options& options) {
  make_room(matrices, parts);
  io::with_type(parts.precision, [&](auto zero) {
    using T = decltype(zero);
    io::expect_success(decompose(matrices.view<T>(), parts.view<T>(), options));
  });
}

PartStream::PartStream(io::MatrixReader& reader, const Policy& policy)
    : reader_(reader),
      header_(parts_header(reader.as_read(), policy.options)),
      guidance_(guidance_for(policy, reader.contents().skeleton.has_value())) {
  const io::Contents& contents = reader.contents();
  if (guidance_.continuous) {
    check_track_count(reader);
  }
  header_.options.noise = reader.allow_noise();
  header_.vectors = reader.options().vectors.value_or(io::default_vectors);
  // No other part depends on the kind of vectors, so the rest need not pay for a transposition.
  if (policy.options.rotation == Rotation::matrix && header_.vectors == io::Vectors::column) {
    reader.use_column_vectors();
  }
  header_.continuous = guidance_.continuous;
  header_.left_out = policy.left_out;
  header_.labels = contents.labels;
  if (reader.options().clip == "all" || contents.clips.size() > 1) {
    header_.clips = reader.as_read().clips;
  }
}

template <class T>
Guides<T> PartStream::hints_of(const io::MatrixBlock& block) const {
  Guides<T> guides;
  if (guidance_.hints && reader_.contents().has_scales) {
    guides.sign_hints = Components<T>::aos(block.scales.as<T>().data(), 3 * sizeof(T));
  }
  return guides;
}

template Guides<float> PartStream::hints_of(const io::MatrixBlock&) const;
template Guides<double> PartStream::hints_of(const io::MatrixBlock&) const;

/// A track that begins hidden takes its first rotation from later on, if need be by a second
/// reader.
template <class T>
Continuity<T> PartStream::start_clip(const io::MatrixBlock& first) const {
  Continuity<T> continuity(header_.extent.tracks());
  const auto look_at = [&](const io::MatrixBlock& block) {
    Guides<T> guides = hints_of<T>(block);
    guides.continuity = &continuity;
    io::expect_success(look_ahead(block.view<T>(), header_.options, guides));
  };
  look_at(first);
  if (continuity.started()) {
    return continuity;
  }
  io::MatrixReader preview = reader_.replay(first.clip);
  for (io::MatrixBlock block; !continuity.started() && preview.read(block);) {
    if (block.first + block.count > first.count) {
      look_at(block);
    }
  }
  return continuity;
}

template Continuity<float> PartStream::start_clip(const io::MatrixBlock&) const;
template Continuity<double> PartStream::start_clip(const io::MatrixBlock&) const;

bool PartStream::read(io::PartBlock& parts) {
  if (!reader_.read(matrices_)) {
    return false;
  }
  io::with_type(parts.precision, [&](auto zero) {
    using T = decltype(zero);
    auto& continuity = std::get<std::optional<Continuity<T>>>(continuity_);
    if (guidance_.continuous && matrices_.first_in_clip == 0) {
      continuity = start_clip<T>(matrices_);
    }
    Guides<T> guides = hints_of<T>(matrices_);
    guides.continuity = continuity ? &*continuity : nullptr;
    const auto jumps = [&] { return continuity ? continuity->noise_jumps() : 0; };
    const std::uint64_t earlier = jumps();
    make_room(matrices_, parts);
    io::expect_success(decompose(matrices_.view<T>(), parts.view<T>(), header_.options, guides));
    noise_jumps_ += jumps() - earlier;
  });
  parts.labels.swap(matrices_.labels);
  return true;
}

void compose_block(io::PartBlock& parts, io::MatrixBlock& matrices, const Options& options,
                   const std::vector<std::string>& dropped) {
  matrices.count = parts.count;
  matrices.numbers.resize(parts.precision, 16 * parts.count);
  io::with_type(parts.precision, [&](auto zero) {
    using T = decltype(zero);
    Parts<T> kept = parts.view<T>();
    const auto drops = [&](const std::string& word) {
      return std::count(dropped.begin(), dropped.end(), word) != 0;
    };
    for (const auto& [part, numbers] : parts.arrays) {
      if (drops(part.word()) && part.id != io::Part::scale_orientation) {
        part.in(kept) = {};
      }
    }
    if (drops("shear") && !kept.scale_orientation.empty()) {
      compose_unsheared(kept, matrices.view<T>(), options);
    } else {
      io::expect_success(compose(kept, matrices.view<T>(), options));
    }
  });
}

}  // namespace unmatrix::tools
