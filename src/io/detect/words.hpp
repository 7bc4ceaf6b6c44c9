// What the words of one name say: its meaning, its owner and its unit.
#ifndef UNMATRIX_IO_DETECT_WORDS_HPP
#define UNMATRIX_IO_DETECT_WORDS_HPP

#include <optional>
#include <string>
#include <unmatrix/options.hpp>
#include <vector>

namespace unmatrix::io {

using Names = std::vector<std::string>;

inline constexpr std::string_view name_marks = "_-.,:/ ";

/// In lower case: "camPos_2" has "cam" and "pos".
Names words_in(std::string_view name);

/// Where the brackets open that end a name, or its size.
std::size_t brackets_at_end(std::string_view name);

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

}  // namespace unmatrix::io

#endif
