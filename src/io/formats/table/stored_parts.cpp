// Parts as a table with one header line. The names of the rotation's columns give its form, order
// and unit. The last column numbers the matrices, and its name gives all the rest.
#include <algorithm>
#include <cmath>
#include <limits>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/formats/table/clip_columns.hpp"
#include "io/formats/table/csv_reader.hpp"
#include "io/formats/table/marker.hpp"
#include "io/formats/table/parts_writer.hpp"
#include "io/stream/parts_file.hpp"
#include "io/stream/stored_options.hpp"

namespace unmatrix::io {
namespace {

/// One set of options for each way in which a rotation can be written.
std::vector<Options> rotation_choices() {
  std::vector<Options> choices;
  const auto add = [&](Rotation form, EulerOrder order, bool degrees) {
    Options& options = choices.emplace_back();
    options.rotation = form;
    options.order = order;
    options.degrees = degrees;
  };
  for (const Rotation form :
       {Rotation::quaternion, Rotation::quaternion_wxyz, Rotation::matrix, Rotation::six_d_columns,
        Rotation::six_d_rows, Rotation::six_d_interleaved}) {
    add(form, {}, false);
  }
  for (const bool degrees : {false, true}) {
    add(Rotation::axis_angle, {}, degrees);
    for (int order = 0; order <= static_cast<int>(EulerOrder::ZYZ); ++order) {
      add(Rotation::euler, static_cast<EulerOrder>(order), degrees);
    }
  }
  return choices;
}

/// Finds columns by name, so they may be moved, and others may be added.
class Reader final : public PartsReader {
 public:
  explicit Reader(const File& file) : file_(file), table_(file, marker_start) {
    read_marker(file.name());
    find_rotation();
    find_method();
    header_.continuous = true;
    header_.knows_noise = false;
    keep_added_parts(header_, [this](const PartSpec& part) { return has_any_column(part); });
    for (const PartSpec& part : kept_parts(header_)) {
      for (const std::string& name : part.columns) {
        const auto column = find_column(name);
        if (!column) {
          table_.lines().fail("the column {} is missing", name);
        }
        columns_.push_back(*column);
      }
    }
    for (const char* name : {"index", "index_0", "frame"}) {
      label_column_ = label_column_ ? label_column_ : find_column(name);
    }
  }

  [[nodiscard]] const PartsHeader& header() const override { return header_; }

  void find_clip(const ReadOptions& options) override {
    std::vector<std::size_t> own = columns_;
    own.push_back(number_column_);
    clip_.emplace(file_, own, options, header_);
  }

  void read(std::size_t count, PartBlock& block) override {
    block.resize(count);
    block.times.clear();
    block.labels.clear();
    std::size_t found = 0;
    for (; found < count && table_.next_row(); ++found, ++rows_) {
      check_label();
      check_place();
      with_type(header_.precision, [&](auto zero) { read_row<decltype(zero)>(found, block); });
      if (clip_) {
        clip_->read(table_, rows_ % tracks_ == 0, block);
      }
    }
    block.resize(found);
    if (found < count) {
      check_end();
    }
  }

 private:
  void read_marker(const std::string& file_name) {
    const std::vector<std::string>& names = table_.header();
    const auto is_marker = [](const std::string& name) { return starts_with(name, marker_start); };
    if (std::count_if(names.begin(), names.end(), is_marker) != 1) {
      table_.lines().fail(
          "the header must have one column {}..., and commas, semicolons, tabs or bars between its "
          "columns",
          marker_start);
    }
    const auto found = std::find_if(names.begin(), names.end(), is_marker);
    number_column_ = static_cast<std::size_t>(found - names.begin());
    const std::optional<PartsHeader> header = parse_marker(*found, file_name);
    if (!header) {
      table_.lines().fail("the column name {} is damaged; a whole one is {}1_row_f64_n",
                          excerpt(*found), marker_start);
    }
    header_ = *header;
    tracks_ = header_.extent.tracks();
  }

  void find_rotation() {
    std::size_t found = 0;
    for (const Options& options : rotation_choices()) {
      for (const PartSpec& part : parts_of(options)) {
        if (part.id == Part::rotation && has_any_column(part)) {
          header_.options.rotation = options.rotation;
          header_.options.order = options.order;
          header_.options.degrees = options.degrees;
          ++found;
        }
      }
    }
    if (found > 1 || (found == 0 && header_.left_out.count("rotation") == 0)) {
      table_.lines().fail("the header has columns for {} rotations, and needs them for one", found);
    }
  }

  void find_method() {
    if (find_column("scale_orientation_w")) {
      header_.options.method = Method::polar;
      if (find_column("shear_xy")) {
        table_.lines().fail(
            "the header has columns for both shear and scale_orientation, and needs them for one");
      }
    }
  }

  [[nodiscard]] bool has_any_column(const PartSpec& part) const {
    return std::any_of(part.columns.begin(), part.columns.end(),
                       [this](const std::string& name) { return find_column(name).has_value(); });
  }

  [[nodiscard]] std::optional<std::size_t> find_column(const std::string& name) const {
    const std::vector<std::string>& names = table_.header();
    const auto found = std::find(names.begin(), names.end(), lower_case(name));
    if (found == names.end()) {
      return std::nullopt;
    }
    if (std::count(found, names.end(), *found) > 1) {
      table_.lines().fail("the column {} appears twice", name);
    }
    return found - names.begin();
  }

  template <class T>
  void read_row(std::size_t index, PartBlock& block) {
    // pandas and R save the NaNs of an invalid matrix as empty cells and as "NA".
    const bool invalid = std::all_of(columns_.begin(), columns_.end(), [&](std::size_t column) {
      return table_.cell(column).empty() || table_.cell(column) == "NA";
    });
    auto column = columns_.begin();
    for (auto& [part, numbers] : block.arrays) {
      for (std::size_t i = 0; i < part.size(); ++i, ++column) {
        numbers.template as<T>()[index * part.size() + i] =
            invalid ? std::numeric_limits<T>::quiet_NaN() : table_.number<T>(*column);
      }
    }
  }

  /// A row of totals or averages has numbers for parts, and shows by the word in its first column.
  void check_label() const {
    double number = 0;
    const std::string_view label = label_column_ ? table_.cell(*label_column_) : "";
    if (!label.empty() && !parse_number(label, number)) {
      table_.lines().fail("the row {} is not a matrix; remove it", excerpt(label));
    }
  }

  /// Whole frames may be removed or moved, but a matrix must not land on another track.
  void check_place() {
    if (header_.extent.counted && rows_ == item_count(header_.extent.shape)) {
      table_.lines().fail("there are more rows than the {} that {} declares", rows_, marker_name());
    }
    if (tracks_ < 2) {
      return;
    }
    const std::uint64_t track = rows_ % tracks_;
    const auto number = table_.number<double>(number_column_);
    if (track == 0) {
      frame_start_ = number - std::fmod(number, static_cast<double>(tracks_));
    }
    if (number != frame_start_ + static_cast<double>(track)) {
      table_.lines().fail(
          "matrix {} is out of place in a frame of {} rows; sort the rows by {}, or end that name "
          "with _n to read them as a plain list",
          number, tracks_, marker_name());
    }
  }

  void check_end() const {
    if (header_.extent.counted ? rows_ != item_count(header_.extent.shape) : rows_ % tracks_ != 0) {
      table_.lines().fail("the file ends after {}, which do not fill the shape in {}",
                          counted(rows_, "row", "rows"), marker_name());
    }
  }

  [[nodiscard]] const std::string& marker_name() const { return table_.header()[number_column_]; }

  File file_;
  CsvReader table_;
  std::optional<ClipColumns> clip_;
  PartsHeader header_;
  /// Of every number of every part, in order.
  std::vector<std::size_t> columns_;
  std::size_t number_column_ = 0;
  std::optional<std::size_t> label_column_;
  std::uint64_t tracks_ = 1;
  std::uint64_t rows_ = 0;
  double frame_start_ = 0;
};

bool holds_parts(const File& file) {
  // An array or an archive may hold the text of such a table.
  if (const std::string start = file.head(6);
      start == "\x93NUMPY" || starts_with(start, "PK\3\4")) {
    return false;
  }
  // The marker alone could be a word in some other file, such as the name of a joint.
  const std::string head = ascii_head(file);
  const auto has = [&](std::string_view word) { return head.find(word) != std::string::npos; };
  return has(marker_start) && (has("scale_") || has(marker_keep));
}

std::unique_ptr<PartsReader> open(const File& file) { return std::make_unique<Reader>(file); }

}  // namespace

extern const PartsFormat csv_parts{"csv", holds_parts, open, create_csv_parts, csv_matches};

}  // namespace unmatrix::io
