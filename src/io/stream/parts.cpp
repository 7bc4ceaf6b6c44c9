#include "io/stream/parts.hpp"

#include <algorithm>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

/// `pattern` once for each of `labels`, which have a space between them.
std::vector<std::string> columns(const std::string& pattern, std::string_view labels) {
  std::vector<std::string> names;
  for (const std::string_view label : split(labels, ' ')) {
    names.push_back(std::string(pattern).replace(pattern.find('*'), 1, label));
  }
  return names;
}

std::vector<std::string> rotation_columns(const Options& options) {
  const std::string unit = options.degrees ? "deg" : "rad";
  switch (options.rotation) {
    case Rotation::euler: {
      // The word repeats what the letter case says, because tools change the case of headers.
      const std::string order = name(options.order);
      const char* axes = order == lower_case(order) ? "extrinsic" : "intrinsic";
      return columns(fmt::format("rotation_euler_{}_{}_*_{}", axes, order, unit), "1 2 3");
    }
    case Rotation::axis_angle: return columns("rotation_axis_angle_*_" + unit, "x y z");
    case Rotation::matrix: return columns("rotation_matrix_*", "00 01 02 10 11 12 20 21 22");
    // Each number is named for its place in the matrix for column vectors.
    case Rotation::six_d_columns: return columns("rotation_6d_columns_*", "00 10 20 01 11 21");
    case Rotation::six_d_rows: return columns("rotation_6d_rows_*", "00 01 02 10 11 12");
    case Rotation::six_d_interleaved:
      return columns("rotation_6d_interleaved_*", "00 01 10 11 20 21");
    // The names alone tell the form, since a table's columns may be moved.
    case Rotation::quaternion_wxyz: return columns("rotation_quaternion_wxyz_*", "w x y z");
    case Rotation::quaternion: break;
  }
  return columns("rotation_quaternion_*", "x y z w");
}

}  // namespace

std::vector<PartSpec> parts_of(const Options& options) {
  using F = Parts<float>;
  using D = Parts<double>;
  const Shape rotation_shape =
      options.rotation == Rotation::matrix ? Shape{3, 3} : Shape{component_count(options.rotation)};
  return {
      {Part::translation,
       "translation",
       {3},
       columns("translation_*", "x y z"),
       {&F::translation, &D::translation}},
      {Part::scale, "scale", {3}, columns("scale_*", "x y z"), {&F::scale, &D::scale}},
      options.method == Method::polar ? PartSpec{Part::scale_orientation,
                                                 "scale_orientation",
                                                 {4},
                                                 columns("scale_orientation_*", "x y z w"),
                                                 {&F::scale_orientation, &D::scale_orientation}}
                                      : PartSpec{Part::shear,
                                                 "shear",
                                                 {3},
                                                 columns("shear_*", "xy xz yz"),
                                                 {&F::shear, &D::shear}},
      {Part::rotation,
       "rotation",
       rotation_shape,
       rotation_columns(options),
       {&F::rotation, &D::rotation}},
      {Part::perspective,
       "perspective",
       {4},
       columns("perspective_*", "x y z w"),
       {&F::perspective, &D::perspective}},
      {Part::homogeneous, "homogeneous", {}, {"homogeneous"}, {&F::homogeneous, &D::homogeneous}},
  };
}

std::vector<PartSpec> kept_parts(const PartsHeader& header) {
  std::vector<PartSpec> parts = parts_of(header.options);
  const auto is_left_out = [&](const PartSpec& part) {
    return header.left_out.count(part.name) > 0;
  };
  parts.erase(std::remove_if(parts.begin(), parts.end(), is_left_out), parts.end());
  return parts;
}

PartNames parts_besides(const std::vector<std::string>& kept, const Options& options) {
  PartNames others;
  for (const PartSpec& part : parts_of(options)) {
    if (std::count(kept.begin(), kept.end(), part.name) == 0) {
      others.insert(part.name);
    }
  }
  return others;
}

std::optional<PartSpec> find_part(std::string_view word, const Options& options) {
  for (const PartSpec& part : parts_of(options)) {
    if (word == part.name || word == part.word()) {
      return part;
    }
  }
  return std::nullopt;
}

bool names_a_part(std::string_view name, const Options& options) {
  return name == "status" || parts_besides({}, options).count(std::string(name)) > 0;
}

PartBlock::PartBlock(const PartsHeader& header) : precision(header.precision) {
  for (PartSpec& part : kept_parts(header)) {
    arrays.push_back({std::move(part), {}});
  }
}

const Numbers& PartBlock::operator[](Part part) const {
  const auto holds_it = [part](const Array& array) { return array.part.id == part; };
  return std::find_if(arrays.begin(), arrays.end(), holds_it)->numbers;
}

void PartBlock::resize(std::size_t matrices) {
  count = matrices;
  status.resize(count);
  for (Array& array : arrays) {
    array.numbers.resize(precision, count * array.part.size());
  }
}

}  // namespace unmatrix::io
