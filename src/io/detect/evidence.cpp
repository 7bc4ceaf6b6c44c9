#include "io/detect/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/base/elementary.hpp"

namespace unmatrix::io {
namespace {

/// Consecutive columns.
struct Run {
  std::size_t first = 0;
  std::size_t size = 0;
};

/// Whether the first three rows, or columns, are at right angles and of like length.
bool has_square_axes(const double* m, std::size_t width) {
  const auto holds = [m](std::size_t axis_step, std::size_t step) {
    const auto dot = [&](std::size_t a, std::size_t b) {
      double sum = 0;
      for (std::size_t i = 0; i < 3; ++i) {
        sum += m[a * axis_step + i * step] * m[b * axis_step + i * step];
      }
      return sum;
    };
    for (std::size_t a = 0; a < 3; ++a) {
      const std::size_t b = (a + 1) % 3;
      if (!(dot(a, b) * dot(a, b) < 1e-4 * dot(a, a) * dot(b, b) && dot(a, a) < 1e4 * dot(b, b))) {
        return false;
      }
    }
    return true;
  };
  return holds(width, 1) || holds(1, width);
}

bool looks_like_transform(const double* m, std::size_t size) {
  if (size != 16) {
    return has_square_axes(m, 3) || (size == 12 && has_square_axes(m, 4));
  }
  return m[15] != 0 &&
         ((m[3] == 0 && m[7] == 0 && m[11] == 0) || (m[12] == 0 && m[13] == 0 && m[14] == 0));
}

using Row = std::vector<double>;

template <class Test>
bool mostly(const Grid& rows, Test test) {
  std::size_t finite = 0;
  std::size_t fitting = 0;
  for (const Row& row : rows) {
    if (std::all_of(row.begin(), row.end(), [](double number) { return std::isfinite(number); })) {
      ++finite;
      fitting += test(row) ? 1U : 0U;
    }
  }
  return fitting > 0 && 10 * fitting >= 9 * finite;
}

/// [[fx, skew, cx], [0, fy, cy], [0, 0, 1]], where a row is `down` numbers on and a column
/// `across`.
bool is_camera(const Row& m, std::size_t down, std::size_t across, double least_focal) {
  const auto at = [&](std::size_t row, std::size_t column) {
    return m[row * down + column * across];
  };
  const bool triangular = at(1, 0) == 0 && at(2, 0) == 0 && at(2, 1) == 0 && at(2, 2) == 1;
  return triangular && std::min(at(0, 0), at(1, 1)) > least_focal &&
         std::min(at(0, 2), at(1, 2)) > least_focal / 4;
}

/// 2 for a column that counts in even steps, 1 for one that rises or holds several whole numbers.
int likeness_to_index(const Grid& rows, std::size_t column) {
  if (rows.size() < 2) {
    return 0;
  }
  const double step = rows[1][column] - rows[0][column];
  bool even = step > 0;
  bool rising = rows.size() > 2;
  bool whole = true;
  bool varied = false;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const double value = rows[row][column];
    whole = whole && value >= 0 && value == std::floor(value);
    if (row > 0) {
      const double change = value - rows[row - 1][column];
      even = even && std::abs(change - step) < 0.05 * step;
      rising = rising && change > 0;
      varied = varied || change != 0;
    }
  }
  if (even && (rising || whole)) {
    return 2;
  }
  return rising || (whole && varied) ? 1 : 0;
}

/// The run around which every column is most like an index, if one stands out.
std::optional<Run> best_by_indices(const Grid& rows, const std::vector<Run>& runs) {
  std::optional<Run> best;
  int best_likeness = 0;
  for (const Run run : runs) {
    int likeness = 2;
    for (std::size_t column = 0; column < rows.front().size(); ++column) {
      if (column < run.first || column >= run.first + run.size) {
        likeness = std::min(likeness, likeness_to_index(rows, column));
      }
    }
    if (likeness >= best_likeness) {
      best = likeness > best_likeness ? std::optional(run) : std::nullopt;
      best_likeness = likeness;
    }
  }
  return best;
}

}  // namespace

Grid columns_of(const Grid& rows, const Columns& columns) {
  Grid chosen;
  for (const Row& row : rows) {
    std::transform(columns.begin(), columns.end(), std::back_inserter(chosen.emplace_back()),
                   [&](std::size_t column) { return row[column]; });
  }
  return chosen;
}

Grid blocks_of(const Grid& rows, std::size_t height) {
  Grid blocks(rows.size() / height);
  for (std::size_t row = 0; row < blocks.size() * height; ++row) {
    blocks[row / height].insert(blocks[row / height].end(), rows[row].begin(), rows[row].end());
  }
  return blocks;
}

bool are_transforms(const Grid& rows) {
  return mostly(rows, [](const Row& m) { return looks_like_transform(m.data(), m.size()); });
}

bool are_rigid_3x4(const Grid& rows) {
  return mostly(rows, [](const Row& m) { return has_square_axes(m.data(), 4); });
}

bool have_unit_length(const Grid& rows, double tolerance) {
  bool any = false;
  const auto is_unit = [&](const Row& row) {
    const double length = square_root(std::inner_product(row.begin(), row.end(), row.begin(), 0.0));
    any = any || length != 0;
    return length == 0 || std::abs(length - 1) <= tolerance;
  };
  return mostly(rows, is_unit) && any;
}

bool are_intrinsics(const Grid& rows, bool any_unit) {
  return mostly(rows, [any_unit](const Row& m) {
    const std::size_t width = m.size() == 9 ? 3 : 4;
    const double least_focal = any_unit ? 0 : 50;
    return is_camera(m, width, 1, least_focal) || is_camera(m, 1, width, least_focal);
  });
}

bool never_falls(const Grid& rows, std::size_t column) {
  Grid steps;
  for (std::size_t row = 1; row < rows.size(); ++row) {
    steps.push_back({rows[row][column] - rows[row - 1][column]});
  }
  return steps.empty() || mostly(steps, [](const Row& step) { return step[0] >= 0; });
}

std::optional<std::size_t> find_quaternion(const Grid& rows) {
  const auto is_full = [](const Row& row) {
    return std::all_of(row.begin(), row.end(), [](double number) {
      return std::abs(number) > 1e-6 && std::isfinite(number);
    });
  };
  // One row of arbitrary numbers has such a run by chance, unless the length is very near to 1.
  const double tolerance = rows.size() > 2 ? 2e-3 : 2e-5;
  for (std::size_t first = 0; !rows.empty() && first + 4 <= rows.front().size(); ++first) {
    const Grid four = columns_of(rows, run_of(first, 4));
    if (have_unit_length(four, tolerance) && std::any_of(four.begin(), four.end(), is_full)) {
      return first;
    }
  }
  return std::nullopt;
}

bool starts_with_counter(const Grid& rows) {
  const auto counts = [&](std::size_t column) { return likeness_to_index(rows, column) == 2; };
  if (rows.size() < 4 || !counts(0)) {
    return false;
  }
  // A matrix that is blended in even steps has many such columns.
  const Columns others = run_of(1, rows.front().size() - 1);
  const bool is_index = rows[1][0] - rows[0][0] == 1 && rows[0][0] == std::floor(rows[0][0]);
  const auto also = static_cast<std::size_t>(std::count_if(others.begin(), others.end(), counts));
  const auto varies = [&](std::size_t column) { return rows[1][column] != rows[0][column]; };
  return (is_index || also < 2) &&
         static_cast<std::size_t>(std::count_if(others.begin(), others.end(), varies)) > also;
}

std::optional<Columns> find_matrix_columns(const Grid& rows) {
  // 15 and 11 numbers are more likely a larger matrix that has lost one.
  const std::size_t width = rows.front().size();
  std::size_t size = 0;
  if (width > 16 && width <= 20) {
    size = 16;
  } else if (width == 13 || width == 14) {
    size = 12;
  } else if (width == 10 || width == 5) {
    size = width - 1;
  } else {
    return std::nullopt;
  }
  std::vector<Run> all;
  std::vector<Run> fitting;
  for (std::size_t first = 0; first + size <= width; ++first) {
    all.push_back({first, size});
    if (size > 4 && are_transforms(columns_of(rows, run_of(first, size)))) {
      fitting.push_back(all.back());
    }
  }
  const std::optional<Run> run = fitting.size() == 1
                                     ? fitting.front()
                                     : best_by_indices(rows, fitting.empty() ? all : fitting);
  return run ? std::optional(run_of(run->first, run->size)) : std::nullopt;
}

std::optional<std::size_t> find_packed_rotation(const Grid& rows) {
  const auto often = [&](std::size_t start, std::size_t width) {
    const auto square = [&](const std::vector<double>& row) {
      return has_square_axes(&row[start], width);
    };
    return 2 * static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), square)) >
           rows.size();
  };
  if (often(0, 4) || (!often(0, 3) && !often(3, 3))) {
    return std::nullopt;
  }
  return often(0, 3) ? 0 : 3;
}

std::optional<std::size_t> find_block_height(const Grid& rows, bool whole) {
  const std::size_t width = rows.front().size();
  const bool by_four = are_transforms(blocks_of(rows, 4));
  const bool by_three = are_transforms(blocks_of(rows, 3));
  // A fourth row or column of (0, 0, 0, w) is no accident.
  if (by_four && width == 4) {
    return 4;
  }
  if (by_four != by_three && rows.size() > 5) {
    return by_four ? 4 : 3;
  }
  if (whole && (rows.size() % 4 == 0) != (rows.size() % 3 == 0)) {
    return rows.size() % 4 == 0 ? 4 : 3;
  }
  return std::nullopt;
}

}  // namespace unmatrix::io
