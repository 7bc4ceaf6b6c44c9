#include "io/detect/arrangement.hpp"

#include <algorithm>

#include "io/stream/library.hpp"
#include "io/stream/parts.hpp"
#include "io/stream/rounding.hpp"

namespace unmatrix::io {
namespace {

/// Makes a row for each joint, of some numbers and all labels of each row.
class Picker final : public BareSource {
 public:
  Picker(std::unique_ptr<BareSource> rows, std::size_t width, Columns columns, std::size_t joints)
      : rows_(std::move(rows)), width_(width), columns_(std::move(columns)), joints_(joints) {
    contents_ = rows_->contents();
  }

  void read(std::size_t count, MatrixBlock& block) override {
    rows_->read(std::max<std::size_t>(count / joints_, 1), whole_);
    block.count = whole_.count * joints_;
    block.numbers.resize(whole_.numbers.precision(), whole_.count * columns_.size());
    with_type(whole_.numbers.precision(), [&](auto zero) {
      using T = decltype(zero);
      auto out = block.numbers.as<T>().begin();
      for (std::size_t row = 0; row < whole_.count; ++row) {
        out = std::transform(columns_.begin(), columns_.end(), out, [&](std::size_t column) {
          return column < zero_column ? whole_.numbers.as<T>()[row * width_ + column]
                                      : static_cast<T>(column == one_column);
        });
      }
    });
    const std::size_t labels = contents_.labels.size();
    block.labels.resize(block.count * labels);
    for (std::size_t i = 0; i < block.labels.size(); ++i) {
      block.labels[i] = whole_.labels[i / labels / joints_ * labels + i % labels];
    }
  }

 private:
  std::unique_ptr<BareSource> rows_;
  std::size_t width_;
  Columns columns_;
  std::size_t joints_;
  MatrixBlock whole_;
};

/// Makes matrices of rows that hold a rotation, then maybe a position, then maybe a scale.
class Composer final : public MatrixSource {
 public:
  Composer(std::unique_ptr<BareSource> rows, const Arrangement& arrangement,
           const ReadOptions& options)
      : MatrixSource(rows->contents()),
        rows_(std::move(rows)),
        width_(arrangement.columns.size() / arrangement.joints),
        has_position_(arrangement.has_position),
        options_(steady_options()) {
    options_.rotation = arrangement.form->form;
    options_.order = arrangement.form->order;
    options_.degrees = arrangement.form->degrees;
    contents_.layout = layout_4x4(options.vectors.value_or(default_vectors));
    contents_.precision =
        std::max(contents_.precision, options.precision.value_or(contents_.precision));
    contents_.rounding = std::make_shared<RoundingFinder>();
    contents_.has_scales = arrangement.has_scale && !options.keep_rotations;
    contents_.rotations = options.keep_rotations ? arrangement.form : std::nullopt;
  }

  void read(std::size_t count, MatrixBlock& block) override {
    rows_->read(count, block);
    block.numbers.convert(contents_.precision);
    with_type(contents_.precision, [&](auto zero) {
      using T = decltype(zero);
      const std::size_t bytes =
          block.numbers.bytes().size() / std::max<std::size_t>(block.count, 1);
      contents_.rounding->add(block.count, Components<T>::aos(block.numbers.as<T>().data(), bytes),
                              {options_.rotation, options_.order, options_.degrees});
    });
    if (!contents_.rotations) {
      std::swap(block.numbers, poses_);
      with_type(contents_.precision, [&](auto zero) { compose_into<decltype(zero)>(block); });
    }
  }

 private:
  template <class T>
  void compose_into(MatrixBlock& block) const {
    block.layout = contents_.layout;
    block.numbers.resize(contents_.precision, 16 * block.count);
    block.scales.resize(contents_.precision, contents_.has_scales ? 3 * block.count : 0);
    if (block.count == 0) {
      return;
    }
    const auto from = [&](std::size_t column) {
      return Components<T>::aos(&poses_.as<T>()[column], width_ * sizeof(T));
    };
    Parts<T> parts;
    parts.rotation = from(0);
    parts.translation = has_position_ ? from(component_count(options_.rotation)) : Components<T>();
    parts.scale = contents_.has_scales ? from(width_ - 3) : Components<T>();
    expect_success(compose(parts, block.view<T>(), options_));
    for (std::size_t i = 0; i < block.scales.as<T>().size(); ++i) {
      block.scales.as<T>()[i] = poses_.as<T>()[i / 3 * width_ + width_ - 3 + i % 3];
    }
  }

  std::unique_ptr<BareSource> rows_;
  std::size_t width_;
  bool has_position_;
  Options options_;
  Numbers poses_;
};

}  // namespace

Arrangement as_poses(const std::vector<PoseColumns>& poses, std::optional<RotationFormat> form,
                     Shape axes, const ReadOptions& options) {
  Arrangement all;
  for (const PoseColumns& pose : poses) {
    all.has_position = all.has_position || !pose.position.empty();
    all.has_scale = all.has_scale || !pose.scale.empty();
  }
  const bool as_rows = !form && options.vectors == Vectors::row;
  all.form = !form && all.has_scale ? RotationFormat{Rotation::matrix} : form;
  all.axes = all.form || !all.has_position ? std::move(axes) : as_rows ? Shape{4, 3} : Shape{3, 4};
  all.joints = poses.size();
  for (PoseColumns pose : poses) {
    pose.position.resize(all.has_position ? 3 : 0, zero_column);
    pose.scale.resize(all.has_scale ? 3 : 0, one_column);
    Columns& own = pose.turn;
    if (as_rows && all.form) {
      own = {own[0], own[3], own[6], own[1], own[4], own[7], own[2], own[5], own[8]};
    }
    for (std::size_t axis = 0; axis < pose.position.size(); ++axis) {
      const std::size_t place = all.form || as_rows ? own.size() : 4 * axis + 3;
      own.insert(own.begin() + static_cast<std::ptrdiff_t>(place), pose.position[axis]);
    }
    own.insert(own.end(), pose.scale.begin(), pose.scale.end());
    all.columns.insert(all.columns.end(), own.begin(), own.end());
  }
  return all;
}

void follow_angle_unit(std::optional<double> unit, RotationFormat& form, const std::string& name,
                       const ReadOptions& options) {
  if (unit && has_angles(form.form) && form.degrees != (unit == 360)) {
    options.notify(form.degrees ? fmt::format("{}: says radians, but {} says degrees, and counts",
                                              name, options.spell("from"))
                                : name + ": the angles are read in degrees, as it says");
    form.degrees = true;
  }
}

bool wants_poses(const ReadOptions& options) {
  return options.from && options.from->form != Rotation::matrix;
}

std::unique_ptr<MatrixSource> arranged(const OpenBare& open, std::size_t width,
                                       const Arrangement& arrangement, const std::string& name,
                                       const ReadOptions& options) {
  if (!arrangement.account.empty()) {
    options.notify(fmt::format("{}: {}", name, arrangement.account));
  }
  const std::size_t joints = arrangement.joints;
  Columns columns;
  for (std::size_t i = 0; i < arrangement.columns.size(); ++i) {
    if (!options.keep_rotations || !arrangement.form ||
        i % (arrangement.columns.size() / joints) < component_count(arrangement.form->form)) {
      columns.push_back(arrangement.columns[i]);
    }
  }
  const OpenBare picked = [&](const Notify& notify) -> std::unique_ptr<BareSource> {
    if (joints == 1 && columns == run_of(0, width)) {
      return open(notify);
    }
    return std::make_unique<Picker>(open(notify), width, columns, joints);
  };
  const auto to_matrices = [&](const OpenBare& rows) -> std::unique_ptr<MatrixSource> {
    if (arrangement.form) {
      return std::make_unique<Composer>(rows(options.notify), arrangement, options);
    }
    return BareSource::settled(rows, *matrix_shape_of(arrangement.axes, true), name, options);
  };
  return as_clip(picked, to_matrices, arrangement.clip, name, options);
}

}  // namespace unmatrix::io
