// Finds the transforms among named arrays: the members of an NPZ, or the keys of a JSON file.
//
// The order of evidence is that of sheet.hpp.
#ifndef UNMATRIX_IO_DETECT_MEMBERS_HPP
#define UNMATRIX_IO_DETECT_MEMBERS_HPP

#include <functional>

#include "io/detect/sheet.hpp"

namespace unmatrix::io {

/// Gives the next `count` numbers of an array, or all that are left.
using NumberStream = std::function<void(std::size_t count, Precision precision, Numbers& numbers)>;

struct Member {
  std::string name;
  Shape shape;
  Precision precision = Precision::f64;
  /// For reading in rows of `width` numbers.
  std::function<NumberStream(std::size_t width)> open;
  /// The array was made of keys: x, y, z and maybe w, or the cells of a matrix.
  bool of_keys = false;
  /// Each of many records has one.
  bool in_records = false;
  /// A matrix lies within so many of its last axes: three records of a vector each are none.
  std::size_t item_axes = max_axes;

  /// The way in which its last axes hold a matrix, or null.
  [[nodiscard]] const MatrixShape* matrix() const;
};

using Members = std::vector<Member>;

/// The one that holds the transforms, for a user who named none. Throws where that is not plain,
/// and NoMatrices where none does.
const Member& choose_member(const Members& members, const std::string& file,
                            const ReadOptions& options);

inline constexpr std::uint64_t most_joints_in_row = 65536;

/// How an array is read: in rows that hold so many numbers of it, and then of each array beside it.
struct MemberPlan {
  Shape leading;
  std::vector<std::pair<Member, std::size_t>> shares;
  /// The column of those rows that may be their time, which is given as the last label, and its
  /// name.
  std::optional<std::pair<std::size_t, std::string>> time;
  /// Of those rows.
  Arrangement arrangement;
};

/// Appends the labels that stand beside a row of all `rows`.
using RowLabels = std::function<void(std::uint64_t row, std::uint64_t rows, Names& labels)>;

/// The matrices of `plan`. Of `contents` it takes the facts and the names of the labels.
std::unique_ptr<MatrixSource> open_members(const MemberPlan& plan, const Contents& contents,
                                           const RowLabels& labels, const std::string& name,
                                           const ReadOptions& options);

/// `beside` has the arrays that may hold its position. Messages call the array `name`.
MemberPlan plan_member(const Member& member, const Members& beside, const std::string& name,
                       const ReadOptions& options);

// What the files that go by the names of arrays share.

/// The first items of `width` numbers.
Grid first_items(const Member& member, std::size_t width);

/// An array of matrices is read whole if the columns do not fit it, so that one call can take
/// arrays beside tables whose columns it chooses.
bool columns_apply(const Member& member, const ReadOptions& options);

/// The same numbers with the matrices first, if they show them to stand along the last axis, as
/// MATLAB's do.
std::optional<Member> with_pages_first(const Member& member);

/// The form of an array of quaternions whose name, or whose keys, give their order.
std::optional<RotationFormat> quaternion_form_of(const Member& member);

/// The shape in front of rotations of `size` numbers, if the member can be read as such.
std::optional<Shape> leading_shape_of(const Member& member, std::size_t size);

}  // namespace unmatrix::io

#endif
