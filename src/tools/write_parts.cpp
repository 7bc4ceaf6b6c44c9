#include "tools/write_parts.hpp"

#include <memory>
#include <optional>

#include "io/base/text.hpp"
#include "io/base/workers.hpp"
#include "tools/keep.hpp"
#include "tools/sign_follower.hpp"

namespace unmatrix::tools {
namespace {

template <class T>
class PartStages {
 public:
  PartStages(PartStream& stream, PartsOutlet& outlet, const WorldPositions* positions)
      : stream_(stream),
        reader_(stream.reader()),
        header_(stream.header()),
        outlet_(outlet),
        positions_(positions),
        threads_(io::thread_count(header_.options.threads)),
        slots_(io::blocks_under_way(header_.extent, threads_)),
        losses_(header_.left_out, header_.options),
        signs_(header_) {}

  Written run() {
    using io::Stage;
    const auto parse = [this](std::size_t slot) { io::MatrixReader::parse(slots_[slot]->input); };
    const auto accept = [this](std::size_t slot) { reader_.accept(slots_[slot]->input); };
    const auto unless_empty = [this](void (PartStages::*work)(Slot&)) {
      return [this, work](std::size_t slot) {
        if (slots_[slot]->input.block.count > 0) {
          (this->*work)(*slots_[slot]);
        }
      };
    };
    outlet_.begin(slots_.size());
    written_.times =
        io::run_stages(threads_, slots_.size(), [this](std::size_t slot) { return take(slot); },
                       {{"parse", Stage::any_order, parse},
                        {"accept", Stage::in_order, accept},
                        {"pose", Stage::any_order, unless_empty(&PartStages::pose)},
                        {"decompose", Stage::any_order, unless_empty(&PartStages::take_apart)},
                        {"follow", Stage::in_order, unless_empty(&PartStages::follow)},
                        {"encode", Stage::any_order, unless_empty(&PartStages::encode)},
                        {"write", Stage::in_order, unless_empty(&PartStages::write)}});
    written_.count = reader_.count();
    written_.losses = losses_.text();
    return std::move(written_);
  }

 private:
  struct Slot {
    Slot(const io::PartsHeader& header, std::size_t own_index)
        : index(own_index), parts(header), losses(header.left_out, header.options) {}

    std::size_t index;
    io::MatrixReader::Reading input;
    /// Of the clip that the block begins, if it does.
    std::optional<Continuity<T>> start;
    io::PartBlock parts;
    /// Of this block alone.
    Losses losses;
    /// The parts were made without continuity, and need only their reversals.
    bool plain = false;
    Reversals reversals;
  };

  bool take(std::size_t index) {
    if (!slots_[index]) {
      slots_[index] = std::make_unique<Slot>(header_, index);
    }
    Slot& slot = *slots_[index];
    if (!reader_.take(slot.input)) {
      return false;
    }
    // Looking ahead may read the input again, which only this stage may do.
    if (header_.continuous && slot.input.starts_clip) {
      slot.start = stream_.start_clip<T>(slot.input.block);
    }
    return true;
  }

  void pose(Slot& slot) { reader_.finish(slot.input); }

  void fill(Slot& slot, const Guides<T>& guides) {
    const io::MatrixBlock& matrices = slot.input.block;
    slot.losses.clear();
    slot.losses.decompose(matrices.view<T>(), slot.parts.template view<T>(), guides);
  }

  void take_apart(Slot& slot) {
    io::MatrixBlock& matrices = slot.input.block;
    make_room(matrices, slot.parts);
    slot.parts.labels.swap(matrices.labels);
    if (positions_ != nullptr) {
      positions_->find(matrices, slot.parts.world_positions, slot.parts.end_site_positions);
    }
    const Guides<T> guides = stream_.hints_of<T>(matrices);
    slot.plain = false;
    if (!header_.continuous) {
      fill(slot, guides);
    } else if (!slot.start && signs_.is_steady()) {
      fill(slot, guides);
      slot.plain = signs_.find_within(slot.parts, guides, slot.reversals);
    }
  }

  void follow(Slot& slot) {
    const io::MatrixBlock& matrices = slot.input.block;
    slot.plain = slot.plain && signs_.join(matrices, slot.parts, slot.reversals);
    if (slot.plain || !header_.continuous) {
      return;
    }
    if (slot.start) {
      continuity_ = *std::exchange(slot.start, std::nullopt);
      signs_.forget();
    }
    signs_.catch_up(continuity_);
    Guides<T> guides = stream_.hints_of<T>(matrices);
    guides.continuity = &continuity_;
    const std::uint64_t earlier = continuity_.noise_jumps();
    fill(slot, guides);
    written_.noise_jumps += continuity_.noise_jumps() - earlier;
    written_.in_order += matrices.count;
    // One thread has nothing to gain from plain blocks.
    if (threads_ > 1) {
      signs_.resume(matrices, slot.parts, guides);
    }
  }

  void encode(Slot& slot) {
    if (slot.plain) {
      signs_.reverse(slot.parts, slot.reversals);
    }
    outlet_.encode(slot.index, slot.parts);
  }

  void write(Slot& slot) {
    written_.flags.add(slot.parts.status);
    losses_.add(slot.losses);
    outlet_.write(slot.index, slot.parts);
  }

  const PartStream& stream_;
  io::MatrixReader& reader_;
  const io::PartsHeader& header_;
  PartsOutlet& outlet_;
  const WorldPositions* positions_;
  std::size_t threads_;
  std::vector<std::unique_ptr<Slot>> slots_;
  Losses losses_;
  Continuity<T> continuity_;
  SignFollower<T> signs_;
  Written written_;
};

}  // namespace

Written write_parts(PartStream& stream, PartsOutlet& outlet, const WorldPositions* positions) {
  return io::with_type(stream.header().precision, [&](auto zero) {
    return PartStages<decltype(zero)>(stream, outlet, positions).run();
  });
}

Written write_parts(PartStream& stream, io::PartsWriter& writer) {
  WriterOutlet outlet(writer);
  return write_parts(stream, outlet, nullptr);
}

io::PartsHeader Decomposition::header(io::MatrixReader& reader) const {
  io::PartsHeader header = PartStream(reader, policy_).header();
  if (world_positions_) {
    skeleton_to_place(reader);
    header.world_positions = true;
    header.world_end_sites = most_end_sites(reader.contents());
    for (std::string& label : header.labels) {
      const bool taken = io::starts_with(label, "world_position") || label == "end_site_position";
      label.insert(0, taken ? "input_" : "");
    }
  }
  return header;
}

Written Decomposition::run(io::MatrixReader& reader, std::size_t sites, int threads,
                           PartsOutlet& outlet) const {
  Policy policy = policy_;
  policy.options.threads = threads;
  PartStream stream(reader, policy);
  if (!world_positions_) {
    return write_parts(stream, outlet, nullptr);
  }
  const WorldPositions positions(reader, sites);
  return write_parts(stream, outlet, &positions);
}

}  // namespace unmatrix::tools
