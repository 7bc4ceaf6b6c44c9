// Binary FBX. A record is the offset of its end, the number and the size of its values, its name,
// its values, and then its children, which a record of zeros closes. From version 7500 the three
// numbers have 64 bits. Each value starts with a letter for its type.
#include <libdeflate.h>

#include <memory>

#include "io/base/limits.hpp"
#include "io/base/text.hpp"
#include "io/formats/fbx/syntax.hpp"

namespace unmatrix::io::fbx {
namespace {

class BinaryParser {
 public:
  BinaryParser(const Document& document, std::size_t start)
      : document_(document),
        bytes_(document.bytes()),
        width_(document.version() >= 7500 ? 8 : 4),
        at_(start) {}

  std::vector<Entry> parse() {
    entries_.push_back({bytes_.substr(0, 0), {}, 0});
    open_.push_back({0, bytes_.size()});
    while (!open_.empty()) {
      // A record without children may lack the empty one that closes a list. The file may not.
      if ((at_ == open_.back().end && open_.size() > 1) || !open_next()) {
        entries_[open_.back().entry].end = entries_.size();
        at_ = open_.back().end;
        open_.pop_back();
      }
    }
    return std::move(entries_);
  }

 private:
  struct Open {
    std::size_t entry;
    /// The offset after its last byte.
    std::size_t end;
  };

  /// False at the end of a list.
  bool open_next() {
    const char* header = bytes_.data() + at_;
    const std::size_t header_size = 3 * width_ + 1;
    if (open_.back().end - at_ < header_size) {
      fail_for_overrun(header, "a record");
    }
    std::uint64_t end = offset_at(header);
    const std::uint64_t values_size = offset_at(header + 2 * width_);
    const auto name_size = static_cast<unsigned char>(header[3 * width_]);
    if (end == 0 && name_size == 0) {
      return false;
    }
    const std::string_view name = bytes_.substr(at_ + header_size, name_size);
    const std::size_t values_at = at_ + header_size + name_size;
    // Some releases of Maya leave the end of a record without children at zero.
    end = end == 0 ? values_at + std::min<std::uint64_t>(values_size, bytes_.size()) : end;
    if (end > open_.back().end) {
      fail_for_overrun(header, "the record " + excerpt(name));
    }
    if (end < values_at || values_size > end - values_at) {
      document_.fail(header, "the record {} is too short for its own name and values",
                     excerpt(name));
    }
    if (open_.size() > max_depth) {
      document_.fail(header, "the nesting is deeper than the limit of {} levels", max_depth);
    }
    open_.push_back({entries_.size(), end});
    entries_.push_back({name, bytes_.substr(values_at, values_size), 0});
    at_ = values_at + values_size;
    return true;
  }

  [[nodiscard]] std::uint64_t offset_at(const char* place) const {
    return width_ == 8 ? load<std::uint64_t>(place, document_.big_endian())
                       : load<std::uint32_t>(place, document_.big_endian());
  }

  [[noreturn]] void fail_for_overrun(const char* place, const std::string& what) const {
    if (open_.size() == 1) {
      document_.fail(place, "the file is cut short: it ends at byte {}, before the end of {}",
                     bytes_.size(), what);
    }
    document_.fail(place, "{} runs past the end of the record {} that holds it", what,
                   excerpt(entries_[open_.back().entry].name));
  }

  const Document& document_;
  std::string_view bytes_;
  std::size_t width_;
  std::size_t at_;
  std::vector<Entry> entries_;
  std::vector<Open> open_;
};

class Cursor {
 public:
  Cursor(const Document& document, std::string_view& rest) : document_(document), rest_(rest) {}

  std::string_view take_bytes(std::size_t size) {
    if (size > rest_.size()) {
      document_.fail(rest_.data(), "a value of {} bytes runs past the end of its record", size);
    }
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }

  template <class T>
  T take() {
    return load<T>(take_bytes(sizeof(T)).data(), document_.big_endian());
  }

 private:
  const Document& document_;
  std::string_view& rest_;
};

/// 0 for a letter that is no array's.
std::size_t item_size(char type) {
  switch (type) {
    case 'b':
    case 'c': return 1;
    case 'f':
    case 'i': return 4;
    case 'd':
    case 'l': return 8;
    default: return 0;
  }
}

std::string inflate(const Document& document, std::string_view packed, std::size_t size) {
  // Not thread_local, although it could serve again: MinGW frees such an object before it ends it.
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)>
      decompressor(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!decompressor) {
    throw std::bad_alloc();
  }
  std::string bytes(size, '\0');
  if (libdeflate_zlib_decompress(decompressor.get(), packed.data(), packed.size(), bytes.data(),
                                 size, nullptr) != LIBDEFLATE_SUCCESS) {
    document.fail(packed.data(),
                  "a compressed array is damaged, or is not the {} bytes that it declares", size);
  }
  return bytes;
}

template <class T>
std::vector<double> widen(const char* data, std::size_t count, bool big_endian) {
  std::vector<double> numbers(count);
  for (std::size_t i = 0; i < count; ++i) {
    numbers[i] = static_cast<double>(load<T>(data + i * sizeof(T), big_endian));
  }
  return numbers;
}

}  // namespace

std::vector<Entry> parse_binary(const Document& document, std::size_t start) {
  return BinaryParser(document, start).parse();
}

Value next_binary_value(const Document& document, std::string_view& rest) {
  Cursor cursor(document, rest);
  const char* place = rest.data();
  const char type = cursor.take<char>();
  Value value;
  value.kind = Value::Kind::integer;
  switch (type) {
    case 'B':
    case 'C':
    case 'Z': value.integer = cursor.take<std::uint8_t>(); break;
    case 'Y': value.integer = cursor.take<std::int16_t>(); break;
    case 'I': value.integer = cursor.take<std::int32_t>(); break;
    case 'L': value.integer = cursor.take<std::int64_t>(); break;
    case 'F':
    case 'D':
      value.kind = Value::Kind::real;
      value.real = type == 'F' ? cursor.take<float>() : cursor.take<double>();
      break;
    case 'R':
    case 'S':
      value.kind = Value::Kind::string;
      value.bytes = cursor.take_bytes(cursor.take<std::uint32_t>());
      break;
    default: {
      if (item_size(type) == 0) {
        document.fail(place, "a value has the unknown type {}", static_cast<unsigned char>(type));
      }
      value.kind = Value::Kind::array;
      value.type = type;
      value.count = cursor.take<std::uint32_t>();
      const auto encoding = cursor.take<std::uint32_t>();
      if (encoding > 1) {
        document.fail(place, "an array has the unknown encoding {}", encoding);
      }
      value.deflated = encoding == 1;
      value.bytes = cursor.take_bytes(cursor.take<std::uint32_t>());
    }
  }
  return value;
}

std::vector<double> unpack_array(const Document& document, const Value& array) {
  // Deflate cannot pack tighter than 1,032 to 1.
  const std::uint64_t size = std::uint64_t{array.count} * item_size(array.type);
  if (array.deflated ? size > 1032 * array.bytes.size() : size != array.bytes.size()) {
    document.fail(array.bytes.data(), "an array declares {} numbers, which its {} bytes cannot be",
                  array.count, array.bytes.size());
  }
  const std::string inflated = array.deflated ? inflate(document, array.bytes, size) : "";
  const char* data = array.deflated ? inflated.data() : array.bytes.data();
  switch (array.type) {
    case 'f': return widen<float>(data, array.count, document.big_endian());
    case 'd': return widen<double>(data, array.count, document.big_endian());
    case 'i': return widen<std::int32_t>(data, array.count, document.big_endian());
    case 'l': return widen<std::int64_t>(data, array.count, document.big_endian());
    default: return widen<std::uint8_t>(data, array.count, false);
  }
}

}  // namespace unmatrix::io::fbx
