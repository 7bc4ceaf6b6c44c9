#include "io/stream/basis_change.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/stream/blocks.hpp"
#include "io/stream/clip_plan.hpp"
#include "io/stream/library.hpp"
#include "io/stream/read_options.hpp"

namespace unmatrix::io {
namespace {

/// A zero stays +0, which the minus sign would not leave it.
template <class T>
T negated_if(bool negative, T value) {
  return negative ? T{0} - value : value;
}

/// The old axes that become x, y and z, where right, up and front are to move from `old` to `now`.
SignedAxes way_between(const SignedAxes& old, const SignedAxes& now) {
  SignedAxes from{};
  for (std::size_t direction = 0; direction < 3; ++direction) {
    from[index_of(now[direction])] = now[direction] < 0 ? -old[direction] : old[direction];
  }
  return from;
}

/// Those of the three angles, counted from 0.
std::array<std::size_t, 3> axes_of(EulerOrder order) {
  const std::string letters = lower_case(name(order));
  std::array<std::size_t, 3> axes{};
  std::transform(letters.begin(), letters.end(), axes.begin(),
                 [](char letter) { return static_cast<std::size_t>(letter - 'x'); });
  return axes;
}

/// Where a number of an item comes from.
struct Move {
  std::size_t from = 0;
  bool negative = false;
};

/// Rearranges each of `count` items, which have a number for each of the `moves`.
template <class T>
void rearrange(T* numbers, std::size_t count, const std::vector<Move>& moves) {
  std::array<T, 16> old{};
  for (; count > 0; --count) {
    std::copy_n(numbers, moves.size(), old.begin());
    for (const Move& move : moves) {
      *numbers++ = negated_if(move.negative, old[move.from]);
    }
  }
}

}  // namespace

BasisChange::BasisChange(const Contents& contents, const ReadOptions& options,
                         const std::string& file)
    : from_(options.axes.value_or(NewAxes()).from),
      factor_(options.length_scale.value_or(1)),
      result_(contents.unit_and_axes),
      rotations_(contents.rotations) {
  if (options.axes && options.axes->engine != nullptr) {
    aim_at(*options.axes->engine, contents, options, file);
  } else if (result_) {
    result_->meters /= factor_;
    for (int& axis : result_->axes) {
      axis = result_->declares_axes ? signed_new_axis(axis) : axis;
    }
  }
  if (options.converts() &&
      (!std::isnormal(factor_) || (result_ && !std::isnormal(result_->meters)))) {
    fail("{}: the new unit of length is too large or too small for a number", file);
  }
}

void BasisChange::aim_at(const Engine& engine, const Contents& contents, const ReadOptions& options,
                         const std::string& file) {
  const UnitAndAxes& target = engine.unit_and_axes;
  const UnitAndAxes source = contents.unit_and_axes.value_or(UnitAndAxes());
  from_ = way_between(source.axes, target.axes);
  result_ = target;
  if (!source.declares_axes) {
    fail("{}: declares its unit but no axes, so {} has nothing to start from; give {} and {}", file,
         options.spell("axes", engine.name), options.spell("axes", letters_of(from_)),
         options.spell("length_scale", fmt::format("{:.9g}", source.meters / target.meters)));
  }
  if (contents.unit_and_axes) {
    result_->meters /= factor_;
    factor_ *= source.meters / target.meters;
    return;
  }
  const std::string asked = options.spell("axes", engine.name);
  const std::string by_letters = options.spell("axes", letters_of(from_));
  // Of the inputs that declare nothing, only BVH has bones at rest, and only BVH has a custom.
  if (!contents.skeleton || !contents.skeleton->rest) {
    fail(
        "{}: declares no axes and no unit, so {} has nothing to start from; give the axes by "
        "their letters, which for right-handed data with Y up is {}, and {} for the lengths",
        file, asked, by_letters, options.spell("length_scale"));
  }
  if (!options.length_scale) {
    fail(
        "{}: declares no unit, so {} needs {}: how many {} one of its lengths is; {} changes only "
        "the axes",
        file, asked, options.spell("length_scale"), target.meters == 1 ? "meters" : "centimeters",
        by_letters);
  }
  options.notify(fmt::format(
      "{}: declares no axes, and is taken to be right-handed with Y up, as is the custom", file));
}

std::size_t BasisChange::new_axis(std::size_t old) const {
  return index_of(from_[0]) == old ? 0 : index_of(from_[1]) == old ? 1 : 2;
}

int BasisChange::signed_new_axis(int old) const {
  const std::size_t axis = new_axis(index_of(old));
  return (static_cast<int>(axis) + 1) * (from_[axis] == old ? 1 : -1);
}

std::array<double, 3> BasisChange::point(const std::array<double, 3>& old) const {
  std::array<double, 3> result{};
  std::transform(from_.begin(), from_.end(), result.begin(),
                 [&](int axis) { return negated_if(axis < 0, old[index_of(axis)] * factor_); });
  return result;
}

void BasisChange::apply(Contents& contents) const {
  contents.unit_and_axes = result_;
  if (is_identity()) {
    return;
  }
  contents.original = contents.original ? contents.original->changed(*this) : nullptr;
  if (contents.skeleton && contents.skeleton->rest) {
    contents.skeleton->rest = std::make_shared<RestPose>(changed(*contents.skeleton->rest));
  } else if (contents.skeleton) {
    const Conversion before = contents.skeleton->converted_by.value_or(Conversion());
    Conversion& all =
        contents.skeleton->converted_by.emplace(Conversion{{}, before.factor * factor_});
    std::transform(from_.begin(), from_.end(), all.from.begin(), [&](int axis) {
      return axis < 0 ? -before.from[index_of(axis)] : before.from[index_of(axis)];
    });
  }
  for (ClipName& clip : contents.clips) {
    clip.rest = clip.rest ? std::make_shared<RestPose>(changed(*clip.rest)) : nullptr;
  }
  // The same turns about the same lines, which now have other letters.
  if (contents.rotations && contents.rotations->form == Rotation::euler) {
    EulerOrder& order = contents.rotations->order;
    const char* letters = *name(order) >= 'x' ? "xyz" : "XYZ";
    std::string renamed;
    for (const std::size_t axis : axes_of(order)) {
      renamed += letters[new_axis(axis)];
    }
    order = parse_euler_order(renamed).value_or(order);
  }
}

template <class T>
void BasisChange::change_matrices(T* numbers, std::size_t count, Layout layout) const {
  const std::size_t rows = row_count(layout);
  const std::size_t columns = column_count(layout);
  const std::array<int, 4> from{from_[0], from_[1], from_[2], 4};
  std::vector<Move> moves;
  std::vector<std::size_t> translation;
  std::vector<std::size_t> perspective;
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      if ((row == 3) != (column == 3)) {
        ((column == 3) == has_column_vectors(layout) ? translation : perspective)
            .push_back(moves.size());
      }
      moves.push_back({index_of(from[row]) * columns + index_of(from[column]),
                       (from[row] < 0) != (from[column] < 0)});
    }
  }
  rearrange(numbers, count, moves);
  for (; factor_ != 1 && count > 0; --count, numbers += moves.size()) {
    for (const std::size_t place : translation) {
      numbers[place] = static_cast<T>(static_cast<double>(numbers[place]) * factor_);
    }
    for (const std::size_t place : perspective) {
      numbers[place] = static_cast<T>(static_cast<double>(numbers[place]) / factor_);
    }
  }
}

RestPose BasisChange::changed(RestPose rest) const {
  for (std::array<double, 9>& basis : rest.bases) {
    change_matrices(basis.data(), 1, Layout::row_3x3);
  }
  for (RestJoint& joint : rest.joints) {
    joint.offset = point(joint.offset);
    for (EndSite& site : joint.end_sites) {
      site.offset = point(site.offset);
    }
    for (Channel& channel : joint.channels) {
      const auto is_alike = [&](Channel other) { return other.kind == channel.kind; };
      // The order of the turns decides where they lock. That of three positions or scales means
      // nothing, and many readers count on finding X, Y, Z.
      if (channel.kind == Channel::rotation ||
          std::count_if(joint.channels.begin(), joint.channels.end(), is_alike) < 3) {
        channel.axis = static_cast<std::uint8_t>(new_axis(channel.axis));
      }
    }
  }
  return rest;
}

template <class T>
void BasisChange::change_rotations(T* numbers, std::size_t count) const {
  const RotationFormat format = rotations_.value_or(RotationFormat());
  // A mirror reverses the sense of every turn.
  const auto reverses = [&](std::size_t axis) { return (from_[axis] < 0) != is_mirrored(from_); };
  std::vector<Move> moves;
  switch (format.form) {
    case Rotation::quaternion:
    case Rotation::quaternion_wxyz:
    case Rotation::axis_angle: {
      const std::size_t x = format.form == Rotation::quaternion_wxyz ? 1 : 0;
      moves = {{0}, {1}, {2}, {3}};
      moves.resize(component_count(format.form));
      for (std::size_t axis = 0; axis < 3; ++axis) {
        moves[x + axis] = {x + index_of(from_[axis]), reverses(axis)};
      }
      return rearrange(numbers, count, moves);
    }
    case Rotation::euler:
      for (const std::size_t axis : axes_of(format.order)) {
        moves.push_back({moves.size(), reverses(new_axis(axis))});
      }
      return rearrange(numbers, count, moves);
    case Rotation::matrix: return change_matrices(numbers, count, Layout::column_3x3);
    case Rotation::six_d_columns:
    case Rotation::six_d_rows:
    case Rotation::six_d_interleaved: {
      // The axis that six numbers leave out may be one of the two that they hold afterwards.
      std::vector<T> whole(9 * count);
      const auto six = Components<T>::aos(numbers, 6 * sizeof(T));
      const auto nine = Components<T>::aos(whole.data(), 9 * sizeof(T));
      const RotationFormat matrix{Rotation::matrix};
      expect_success(convert(count, six, format, nine, matrix, steady_options()));
      change_matrices(whole.data(), count, Layout::column_3x3);
      return expect_success(convert(count, nine, matrix, six, format, steady_options()));
    }
  }
}

void BasisChange::apply(JointPose& pose) const {
  change_matrices(pose.matrix.data(), 1, Layout::row_4x4);
  const std::array<double, 3> old = pose.scale;
  std::transform(from_.begin(), from_.end(), pose.scale.begin(),
                 [&](int axis) { return old[index_of(axis)]; });
}

void BasisChange::apply(MatrixBlock& block) const {
  if (is_identity() || block.count == 0) {
    return;
  }
  with_type(block.numbers.precision(), [&](auto zero) {
    auto* numbers = block.numbers.as<decltype(zero)>().data();
    rotations_ ? change_rotations(numbers, block.count)
               : change_matrices(numbers, block.count, block.layout);
  });
  with_type(block.scales.precision(), [&](auto zero) {
    auto& scales = block.scales.as<decltype(zero)>();
    rearrange(scales.data(), scales.size() / 3,
              {{index_of(from_[0])}, {index_of(from_[1])}, {index_of(from_[2])}});
  });
}

}  // namespace unmatrix::io
