// Finds the transform in rows of numbers: those of a table, or the last axis of an array.
//
// A guess must be earned. What the user said counts first, then what names say, then what the
// numbers say, and a bare count of 16, 12 or 9 only where nothing speaks against it. A refusal
// gives the value of an option only if that reads the file rightly.
#ifndef UNMATRIX_IO_DETECT_SHEET_HPP
#define UNMATRIX_IO_DETECT_SHEET_HPP

#include <string>

#include "io/base/failure.hpp"
#include "io/detect/arrangement.hpp"
#include "io/detect/evidence.hpp"

namespace unmatrix::io {

/// Fewer rotations side by side, which no name tells apart, are more likely one with a position.
inline constexpr std::size_t fewest_bare_joints = 5;

struct Sheet {
  /// For messages: the file, and the place of the first row in it.
  std::string file;
  std::string place;
  /// The first rows, or none.
  Grid rows;
  std::size_t width = 0;
  /// One for each column. Empty without a header.
  Names names;
  /// Empty, or for each column the unit that is given apart from its name, as "[mm]".
  Names units;
  /// Empty, or for each column the name of its joint's parent.
  Names parents;
  /// The form of rotations of three numbers, where the file or its maker settles that.
  std::optional<RotationFormat> angles;
  /// What the lines above the header say.
  ClipClues clip;
  /// The columns that hold numbers, without those named as an index, a time or a name.
  Columns numeric;
  /// So many columns at the front are not the file's own, and the user does not count them.
  std::size_t hidden = 0;
  /// A table, where a matrix may be a block of rows of 4 or 3 and other columns are carried.
  bool is_table = false;
  /// The family of files that it has shown itself to be of, such as "COLMAP".
  std::string dialect;
  bool commas = false;
  /// The comments and titles above the rows.
  std::string remarks;

  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const {
    io::fail("{}: {}", place, fmt::format(format, std::forward<Args>(args)...));
  }

  /// As the user counts them: "2-17".
  [[nodiscard]] std::string text_of(Columns columns) const;
};

/// For a table the result may be just one row of 4 or 3 columns, without axes. Throws where nothing
/// settles it.
Arrangement arrange(const Sheet& sheet, const ReadOptions& options);

/// Each of these is one step of arrange(), and gives nothing where it does not apply.
using Recogniser = std::optional<Arrangement>(const Sheet& sheet, const ReadOptions& options);

/// by_user.cpp
Recogniser by_form, by_columns;
/// by_names.cpp
Recogniser by_named_matrix, by_named_rotation;
/// by_numbers.cpp
Recogniser as_tum, as_real_estate, by_count;

/// The position that the options choose for a rotation in the columns `used`, or else the one that
/// names show. Empty if there is none. Throws if names show several. For several `joints` the
/// options may choose one for each.
Columns position_in(const Sheet& sheet, const Columns& used, const ReadOptions& options,
                    std::size_t joints = 1);

/// The second half of that.
Columns named_position(const Sheet& sheet, const Columns& used, const ReadOptions& options);

/// Gives each of the `turns` of a row its position and scale, and the whole its units and the names
/// of its joints. `form` and `axes` are as for as_poses().
Arrangement with_other_parts(const Sheet& sheet, const std::vector<NamedVector>& turns,
                             std::optional<RotationFormat> form, const Shape& axes,
                             const ReadOptions& options);

/// The vectors of `size` columns that names or unit lengths show to be rotations.
std::vector<NamedVector> named_rotations(const Sheet& sheet, std::size_t size);

/// What to tell the user about four `columns` of unit length.
std::string quaternion_advice(const Sheet& sheet, const Columns& columns,
                              const ReadOptions& options);

/// Throws if matrices that only their count of numbers vouches for show themselves to be something
/// else. `items` has each as one row, from the `columns` of one or more rows of the sheet.
void check_bare_count(const Sheet& sheet, const Columns& columns, const Grid& items,
                      const ReadOptions& options);

/// Throws NoMatrices, naming `what`, if `items` are a camera's intrinsics and the user has not said
/// how to take them.
void check_not_intrinsics(const std::string& what, const Grid& items, const ReadOptions& options);

}  // namespace unmatrix::io

#endif
