#include "io/formats/numpy/npy_header.hpp"

#include <algorithm>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

constexpr std::uint64_t longest_header = 1U << 20U;
constexpr std::uint64_t largest_item = 1U << 20U;

/// Reads the Python dictionary of a header: just the literals that NumPy writes there.
class HeaderParser {
 public:
  HeaderParser(std::string_view text, NpyHeader& header) : rest_(text), header_(header) {}

  void parse() {
    std::vector<std::string> keys;
    sequence("{", "}", [&] {
      keys.push_back(string());
      expect(":");
      value(keys.back());
    });
    std::sort(keys.begin(), keys.end());
    if (keys != std::vector<std::string>{"descr", "fortran_order", "shape"}) {
      fail("{}: the NPY header must give descr, fortran_order and shape, once each", header_.name);
    }
  }

 private:
  void value(const std::string& key) {
    if (key == "shape") {
      header_.shape = shape();
    } else if (key == "fortran_order") {
      header_.fortran_order = accept("True");
      if (!header_.fortran_order) {
        expect("False");
      }
    } else if (key != "descr") {
      fail("{}: the NPY header has the unknown key {}", header_.name, excerpt(key));
    } else if (at("[")) {
      header_.type.text = "structured";
      sequence("[", "]", [&] { field(); });
    } else {
      header_.type = type();
    }
  }

  void field() {
    NpyField field;
    expect("(");
    if (accept("(")) {
      field.title = string();
      expect(",");
      field.name = string();
      expect(")");
    } else {
      field.name = string();
    }
    expect(",");
    if (at("[")) {
      throw NotNumbers(header_.name + ": holds nested records, not numbers");
    }
    field.type = type();
    if (accept(",") && at("(")) {
      field.shape = shape();
    }
    expect(")");
    field.offset = header_.type.size;
    header_.type.size += checked_size(field.shape, field.type.size).value_or(largest_item + 1);
    check_item_size(header_.type.size);
    header_.fields.push_back(std::move(field));
  }

  NpyType type() {
    NpyType type;
    type.text = string();
    std::string_view rest = type.text;
    type.big_endian = starts_with(rest, ">");
    rest.remove_prefix(std::min(rest.find_first_not_of("<>|="), rest.size()));
    if (starts_with(rest, "O")) {
      throw Pickled(header_.name +
                    ": holds pickled Python objects, which are never loaded; save an array of "
                    "numbers");
    }
    const auto size = rest.empty() ? std::nullopt : parse_count(rest.substr(1));
    if (!size) {
      throw NotNumbers(fmt::format("{}: holds items of type {}, not real numbers", header_.name,
                                   excerpt(type.text)));
    }
    if (*size > largest_item && (rest.front() == 'U' || rest.front() == 'S')) {
      throw NotNumbers(header_.name + ": holds text, not real numbers");
    }
    check_item_size(*size);
    type.kind = rest.front();
    type.size = *size * (type.kind == 'U' ? 4 : 1);
    return type;
  }

  void check_item_size(std::uint64_t size) const {
    if (size > largest_item) {
      fail("{}: one item is larger than the limit of {} bytes", header_.name, largest_item);
    }
  }

  Shape shape() {
    Shape lengths;
    sequence("(", ")", [&] {
      const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
      const auto length = parse_count(digits);
      if (!length) {
        damaged("the length of an axis");
      }
      lengths.push_back(*length);
      rest_.remove_prefix(digits.size());
      accept("L");  // Python 2 wrote long integers so.
    });
    if (lengths.size() > max_axes) {
      fail("{}: the array has more than the limit of {} axes", header_.name, max_axes);
    }
    return lengths;
  }

  std::string string() {
    accept("u");
    const bool quoted = at("'") || at("\"");
    const std::size_t end = quoted ? rest_.find(rest_.front(), 1) : std::string_view::npos;
    if (end == std::string_view::npos) {
      damaged("a string");
    }
    std::string text(rest_.substr(1, end - 1));
    rest_.remove_prefix(end + 1);
    return text;
  }

  template <class Item>
  void sequence(std::string_view open, std::string_view close, Item item) {
    expect(open);
    while (!at(close)) {
      item();
      if (!accept(",")) {
        break;
      }
    }
    expect(close);
  }

  bool at(std::string_view token) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    return starts_with(rest_, token);
  }

  bool accept(std::string_view token) {
    const bool found = at(token);
    rest_.remove_prefix(found ? token.size() : 0);
    return found;
  }

  void expect(std::string_view token) {
    if (!accept(token)) {
      damaged(excerpt(token));
    }
  }

  [[noreturn]] void damaged(std::string_view expected) const {
    fail("{}: the NPY header is damaged: expected {} at {}", header_.name, expected,
         excerpt(rest_));
  }

  std::string_view rest_;
  NpyHeader& header_;
};

}  // namespace

NpyHeader read_npy_header(ByteStream& stream, std::uint64_t size, const std::string& name) {
  NpyHeader header;
  header.name = name;
  const auto take = [&](std::uint64_t count) {
    std::string bytes(std::min(count, size - header.data_offset), '\0');
    if (stream.read(bytes.data(), bytes.size()) != count) {
      fail("{}: the file ends at byte {}, in the middle of the NPY header", name, size);
    }
    header.data_offset += count;
    return bytes;
  };
  if (size < npy_magic.size() || take(npy_magic.size()) != npy_magic) {
    fail("{}: not an NPY file: it does not start with \\x93NUMPY", name);
  }
  header.version = static_cast<unsigned char>(take(2).front());
  if (header.version < 1 || header.version > 3) {
    fail("{}: NPY version {} is unknown; versions 1 to 3 are read", name, header.version);
  }
  std::uint64_t length = 0;
  const std::string length_bytes = take(header.version == 1 ? 2 : 4);
  for (auto byte = length_bytes.rbegin(); byte != length_bytes.rend(); ++byte) {
    length = length << 8U | static_cast<unsigned char>(*byte);
  }
  if (length > longest_header) {
    fail("{}: the NPY header declares {} bytes, beyond the limit of {}", name, length,
         longest_header);
  }
  const std::string text = take(length);
  HeaderParser(text, header).parse();

  const auto needed = checked_size(header.shape, header.type.size);
  const std::uint64_t present = size - header.data_offset;
  if (!needed) {
    fail("{}: the shape {} is too large for any file", name, to_text(header.shape));
  }
  if (*needed > present) {
    fail("{}: the file is cut short at byte {}: the shape {} needs {} bytes of data, and it has {}",
         name, size, to_text(header.shape), *needed, present);
  }
  header.surplus_bytes = present - *needed;
  return header;
}

NpyHeader read_npy_header(const File& file) {
  FileStream stream(file);
  return read_npy_header(stream, file.size(), file.name());
}

std::string npy_descr(Precision precision) { return fmt::format("'<f{}'", size_of(precision)); }

std::string make_npy_header(std::string_view descr, const Shape& shape) {
  constexpr std::size_t prefix_size = 10;
  constexpr std::size_t alignment = 64;
  constexpr std::size_t most_digits = 20;
  std::string text =
      fmt::format("{{'descr': {}, 'fortran_order': False, 'shape': {}, }}", descr, to_text(shape));
  text.append(shape.empty() ? 0 : most_digits - std::to_string(shape.front()).size(), ' ');
  text.append(alignment - 1 - (prefix_size + text.size()) % alignment, ' ');
  text += '\n';
  std::string header(npy_magic);
  header += {1, 0, static_cast<char>(text.size() & 0xFFU), static_cast<char>(text.size() >> 8U)};
  return header + text;
}

}  // namespace unmatrix::io
