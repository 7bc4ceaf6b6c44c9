// What names say: those in a table's header, the keys of a JSON object, and those of arrays.
#ifndef UNMATRIX_IO_DETECT_NAMES_HPP
#define UNMATRIX_IO_DETECT_NAMES_HPP

#include <optional>
#include <string>
#include <vector>

#include "io/stream/read_options.hpp"
#include "io/stream/shape.hpp"

namespace unmatrix::io {

using Names = std::vector<std::string>;
using Columns = std::vector<std::size_t>;

/// In lower case, and without marks or a unit: "Pos_X (mm)" is "posx".
std::string plain_name(std::string_view name);

/// `patterns` has spaces between them.
bool is_one_of(std::string_view text, std::string_view patterns);

/// Whether a word of `name`, in lower case, is_one_of() the patterns.
bool has_word(std::string_view name, std::string_view patterns);

enum class Quantity { angle, length, time };

/// The unit that a name gives, as "x_mm" and "Time (Seconds)" do: how many of it make a turn, a
/// metre or a second.
std::optional<double> unit_in(std::string_view name, Quantity quantity);

/// Columns whose names differ only in their place in a matrix, such as m00 to m33 or M1 to M16.
struct NamedMatrix {
  /// What chooses them as ReadOptions::columns.
  std::string pattern;
  /// Row by row.
  Columns columns;
  Shape axes;
  /// Why they make no whole matrix, if they do not.
  std::string fault;
};

/// Looks at the `among` columns only.
std::vector<NamedMatrix> named_matrices(const Names& names, const Columns& among);

/// Columns whose names differ only in x, y, z and maybe w, such as q_RS_w or pose.position.x.
struct NamedVector {
  /// What the names have in common, such as "q_RS_". It may be empty.
  std::string stem;
  /// In the order x, y, z, w.
  Columns columns;
  /// Otherwise they are called q0 to q3, or roll, pitch and yaw, and only custom gives their axes.
  bool lettered = true;
};

/// `xyzw` in the order in which `form` has its numbers. Angles about an axis that comes twice stay.
Columns in_order_of(const RotationFormat& form, Columns xyzw);

/// In the order of their first columns.
std::vector<NamedVector> named_vectors(const Names& names);

/// What the name of an array, or the stem of a vector, says that it is.
enum class Meaning { unknown, position, rotation, scale, intrinsics, axis, other };

Meaning meaning_of(std::string_view name);

/// Whose `part` the stem of a vector says that it is: "Head" in "HeadRot", "Head.localRotation."
/// and "q_Head_", and "" in "rot_". Empty if it does not name that part.
std::optional<std::string> owner_in(std::string_view stem, Meaning part);

/// Without marks such as "_" at its ends.
std::string_view without_marks(std::string_view name);

/// The order of a quaternion, where its name gives it, as "q_wxyz" does, or COLMAP's "qvec".
std::optional<Rotation> quaternion_form_in(std::string_view name);

/// Whether free text has a quaternion in the order "qw qx qy qz", "(w x y z)" or the like.
bool puts_w_first(std::string_view text);

/// Whether a header has such names as yaw, q0, qw or scale_x.
bool names_parts(const Names& names);

/// Whether a column of this name is an index, a time or a name.
bool is_label_name(const std::string& name);

/// Whether a header names a matrix or a quaternion.
bool names_a_transform(const Names& names);

/// The columns, of `count`, that the value `wanted` of `option` lists. Throws, naming `file`.
Columns select_columns(std::string_view option, const std::string& wanted, const Names& names,
                       std::size_t count, const ReadOptions& options, const std::string& file);

/// As those options take them: "2-17" or "1-3,5-10".
std::string ranges_text(const Columns& columns);

/// Those of `all` that are not among `taken`.
Columns without(Columns all, const Columns& taken);

Columns run_of(std::size_t first, std::size_t size);

}  // namespace unmatrix::io

#endif
