// What the names of a header, or the keys of a JSON object, say together.
#ifndef UNMATRIX_IO_DETECT_NAMES_HPP
#define UNMATRIX_IO_DETECT_NAMES_HPP

#include <optional>
#include <string>
#include <vector>

#include "io/detect/words.hpp"
#include "io/stream/read_options.hpp"
#include "io/stream/shape.hpp"

namespace unmatrix::io {

using Columns = std::vector<std::size_t>;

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
