// Rows of which each is one joint in one frame, in any order and with some left out.
#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "io/base/text.hpp"
#include "io/detect/clip.hpp"

namespace unmatrix::io {
namespace {

constexpr std::size_t rows_at_once = 2048;

struct Seating {
  Skeleton skeleton;
  /// For each row, its place among the joints of all frames.
  std::vector<std::uint64_t> seats;
  /// For each frame, how many rows must be read to have all of it and of those before it.
  std::vector<std::uint64_t> rows_needed;
};

class SeatedRows final : public BareSource {
 public:
  SeatedRows(std::unique_ptr<BareSource> rows, std::shared_ptr<const Seating> seating,
             std::string name)
      : rows_(std::move(rows)), seating_(std::move(seating)), name_(std::move(name)) {
    contents_ = rows_->contents();
    contents_.skeleton = seating_->skeleton;
    contents_.extent = {{seating_->rows_needed.size(), seating_->skeleton.names.size()}};
  }

  void read(std::size_t count, MatrixBlock& block) override {
    const std::uint64_t joints = contents_.extent.tracks();
    const std::uint64_t end = std::min<std::uint64_t>(
        given_ / joints + std::max<std::uint64_t>(count / joints, 1), seating_->rows_needed.size());
    while (row_ < seating_->rows_needed[end - 1]) {
      take_rows();
    }
    block.count = end * joints - given_;
    given_ += block.count;
    block.numbers.resize(Precision::f64, 0);
    move_front(numbers_, block.count * width_, std::nan(""), block.numbers.as<double>());
    move_front(labels_, block.count * contents_.labels.size(), std::string(), block.labels);
    if (block.count == 0) {
      rows_->read(1, read_);  // It may have something to say of its last lines.
    }
  }

 private:
  template <class T>
  static void move_front(std::deque<T>& from, std::size_t size, const T& lacking,
                         std::vector<T>& to) {
    from.resize(std::max(from.size(), size), lacking);
    const auto end = from.begin() + static_cast<std::ptrdiff_t>(size);
    to.assign(std::make_move_iterator(from.begin()), std::make_move_iterator(end));
    from.erase(from.begin(), end);
  }

  void take_rows() {
    rows_->read(rows_at_once, read_);
    if (read_.count == 0 || row_ + read_.count > seating_->seats.size()) {
      fail("{}: has changed while it was read", name_);
    }
    read_.numbers.convert(Precision::f64);
    width_ = read_.numbers.as<double>().size() / read_.count;
    const std::size_t labels = contents_.labels.size();
    for (std::size_t i = 0; i < read_.count; ++i) {
      const std::size_t seat = seating_->seats[row_++] - given_;
      numbers_.resize(std::max(numbers_.size(), (seat + 1) * width_), std::nan(""));
      labels_.resize(std::max(labels_.size(), (seat + 1) * labels));
      std::copy_n(&read_.numbers.as<double>()[i * width_], width_,
                  numbers_.begin() + static_cast<std::ptrdiff_t>(seat * width_));
      std::copy_n(&read_.labels[i * labels], labels,
                  labels_.begin() + static_cast<std::ptrdiff_t>(seat * labels));
    }
  }

  std::unique_ptr<BareSource> rows_;
  std::shared_ptr<const Seating> seating_;
  std::string name_;
  MatrixBlock read_;
  std::size_t width_ = 0;
  std::uint64_t row_ = 0;
  std::uint64_t given_ = 0;
  /// Of the seats from `given_` on.
  std::deque<double> numbers_;
  std::deque<std::string> labels_;
};

bool is_parent_name(std::string_view name) {
  return is_one_of(plain_name(name),
                   "parent parentname parentbone parentjoint parentindex parentid");
}

/// What the labels of all rows say.
struct Roll {
  Names names;
  Names parents;
  /// For each row, its joint, and its frame's number or time or else NaN.
  std::vector<std::uint64_t> joints;
  std::vector<double> moments;
};

/// Empty where the names do not come again, as those of pictures do not.
std::optional<Roll> call_roll(BareSource& rows, std::size_t joint_label) {
  constexpr std::size_t most_joints = 4096;
  const Names& labels = rows.contents().labels;
  const auto place_of = [&](bool (*test)(std::string_view)) {
    return static_cast<std::size_t>(std::find_if(labels.begin(), labels.end(), test) -
                                    labels.begin());
  };
  const std::size_t parent = place_of(is_parent_name);
  const std::size_t moment =
      place_of(is_frame_name) < labels.size() ? place_of(is_frame_name) : place_of(is_time_name);
  Roll roll;
  std::map<std::string, std::size_t> places;
  for (MatrixBlock block; rows.read(rows_at_once, block), block.count > 0;) {
    for (std::size_t row = 0; row < block.count; ++row) {
      const std::string* own = &block.labels[row * labels.size()];
      const auto [place, is_new] = places.try_emplace(own[joint_label], places.size());
      if (is_new && (places.size() > most_joints || place->first.empty())) {
        return std::nullopt;
      }
      if (is_new) {
        roll.names.push_back(place->first);
        roll.parents.push_back(parent < labels.size() ? own[parent] : "");
      }
      roll.joints.push_back(place->second);
      double number = 0;
      const bool known = moment < labels.size() && parse_number(own[moment], number);
      roll.moments.push_back(known ? number : std::nan(""));
    }
  }
  return roll;
}

/// By their moments, if that fills most seats and none twice. Otherwise empty.
std::vector<std::uint64_t> seats_by_moment(const Roll& roll) {
  std::vector<double> moments = roll.moments;
  if (!std::all_of(moments.begin(), moments.end(),
                   [](double each) { return std::isfinite(each); })) {
    return {};
  }
  std::sort(moments.begin(), moments.end());
  moments.erase(std::unique(moments.begin(), moments.end()), moments.end());
  if (2 * roll.joints.size() <= moments.size() * roll.names.size()) {
    return {};
  }
  std::vector<bool> taken(moments.size() * roll.names.size());
  std::vector<std::uint64_t> seats;
  for (std::size_t row = 0; row < roll.joints.size(); ++row) {
    const auto frame = std::lower_bound(moments.begin(), moments.end(), roll.moments[row]);
    seats.push_back(static_cast<std::uint64_t>(frame - moments.begin()) * roll.names.size() +
                    roll.joints[row]);
    if (taken[seats.back()]) {
      return {};
    }
    taken[seats.back()] = true;
  }
  return seats;
}

}  // namespace

bool is_joint_name(std::string_view name) {
  std::string plain = plain_name(name);
  for (const std::string_view ending : {"name", "id", "index"}) {
    plain.resize(plain.size() - (plain != ending && ends_with(plain, ending) ? ending.size() : 0));
  }
  return is_one_of(plain,
                   "name bone joint segment node object actor tracker sensor body rigidbody");
}

bool shapes_clip(std::string_view name) {
  return is_time_name(name) || is_frame_name(name) || is_joint_name(name) || is_parent_name(name) ||
         name == "column_1";
}

Skeleton skeleton_named(Names names, const Names& parents) {
  Skeleton skeleton;
  std::map<std::string, std::int32_t> places;
  for (std::size_t joint = 0; joint < names.size(); ++joint) {
    places[names[joint]] = static_cast<std::int32_t>(joint);
    names[joint] = cut_to(spelled_out(names[joint]), max_name_bytes);
  }
  for (std::size_t joint = 0; parents[0] == "-1" && joint < names.size(); ++joint) {
    places.emplace(std::to_string(joint), static_cast<std::int32_t>(joint));
  }
  for (const std::string& parent : parents) {
    const auto place = places.find(parent);
    const bool is_own =
        place != places.end() && static_cast<std::size_t>(place->second) == skeleton.parents.size();
    skeleton.parents.push_back(place == places.end() || is_own ? -1 : place->second);
  }
  skeleton.names = std::move(names);
  return skeleton;
}

std::optional<OpenBare> by_joints(const OpenBare& open, const Contents& contents, bool in_world,
                                  const std::string& name, const ReadOptions& options) {
  // Of "bone_id" and "bone_name" the name says more.
  const Names& labels = contents.labels;
  auto label = std::find_if(labels.begin(), labels.end(), [](const std::string& each) {
    return is_joint_name(each) && has_word(each, "bone joint segment") &&
           !has_word(each, "id index");
  });
  label = label == labels.end() ? std::find_if(labels.begin(), labels.end(), is_joint_name) : label;
  const std::size_t axes = contents.extent.shape.size();
  if (label == labels.end() || axes == 0 || axes > 2) {
    return std::nullopt;
  }
  std::optional<Roll> roll =
      call_roll(*open(ReadOptions().notify), static_cast<std::size_t>(label - labels.begin()));
  const std::size_t joints = roll ? roll->names.size() : 0;
  if (joints < 2 || (axes == 2 && joints != contents.extent.tracks())) {
    return std::nullopt;
  }
  const auto seating = std::make_shared<Seating>();
  seating->seats = seats_by_moment(*roll);
  for (std::size_t row = seating->seats.size(); row < roll->joints.size(); ++row) {
    if (roll->joints[row] != row % joints || roll->joints.size() % joints != 0) {
      return std::nullopt;
    }
    seating->seats.push_back(row);
  }
  std::vector<std::uint64_t>& needed = seating->rows_needed;
  for (std::size_t row = 0; row < seating->seats.size(); ++row) {
    needed.resize(std::max<std::size_t>(needed.size(), seating->seats[row] / joints + 1));
    needed[seating->seats[row] / joints] = row + 1;
  }
  if (needed.size() < 2 && axes == 1) {
    return std::nullopt;
  }
  for (std::size_t frame = 1; frame < needed.size(); ++frame) {
    needed[frame] = std::max(needed[frame], needed[frame - 1]);
  }
  seating->skeleton = skeleton_named(roll->names, in_world ? Names(joints) : roll->parents);
  const std::size_t lacking = needed.size() * joints - seating->seats.size();
  options.notify(fmt::format("{}: taken as {} of the {} joints that {} names{}", name,
                             counted(needed.size(), "frame", "frames"), joints, excerpt(*label),
                             lacking == 0
                                 ? ""
                                 : fmt::format(", with an invalid matrix for the {} that it lacks",
                                               counted(lacking, "row", "rows"))));
  return [&open, seating, name](const Notify& notify) {
    return std::make_unique<SeatedRows>(open(notify), seating, name);
  };
}

}  // namespace unmatrix::io
