#include "io/formats/numpy/npz_members.hpp"

#include <algorithm>
#include <cstring>

#include "io/base/text.hpp"

namespace unmatrix::io {

std::vector<std::string> NpzMembers::arrays() const {
  std::vector<std::string> names;
  for (const std::string& member : archive_.members()) {
    if (ends_with(member, ".npy") && !starts_with(member, "__MACOSX/")) {
      names.push_back(member.substr(0, member.size() - 4));
    }
  }
  return names;
}

ArrayReader NpzMembers::open(const std::string& array) const {
  if (!has(array)) {
    fail("{}: the array {} is missing", name_, array);
  }
  ZipReader::Member member = archive_.open(array + ".npy");
  NpyHeader npy =
      read_npy_header(*member.bytes, member.size, fmt::format("{}: {}.npy", name_, array));
  return {std::move(npy), std::move(member.bytes)};
}

SmallArray NpzMembers::whole(const std::string& array) const {
  // Room for the joints of 100,000 clips, or for the weights of a body model's vertices.
  constexpr std::uint64_t most_bytes = std::uint64_t{1} << 30U;
  ArrayReader reader = open(array);
  const NpyHeader& npy = reader.header();
  const std::uint64_t count = item_count(npy.shape);
  const bool is_text = npy.type.kind == 'U' || npy.type.kind == 'S';
  if (count > most_bytes / std::max<std::uint64_t>(npy.type.size, is_text ? 32 : 8)) {
    fail("{}: has the shape {}, which is too large for an array of a skeleton", npy.name,
         to_text(npy.shape));
  }
  SmallArray whole{is_text ? 'U' : 'f', npy.shape, {}, {}};
  if (is_text) {
    std::generate_n(std::back_inserter(whole.texts), count, [&] { return next_text(reader); });
  } else if (npy.type.kind == 'b') {
    const std::string_view truths = reader.read_bytes(count);
    whole.numbers.assign(truths.begin(), truths.end());
  } else {
    precision_of(npy.type, npy.name);
    Numbers numbers;
    reader.read(count, Precision::f64, numbers);
    whole.numbers = std::move(numbers.as<double>());
  }
  return whole;
}

std::string next_text(ArrayReader& texts) {
  const NpyType& type = texts.header().type;
  std::string bytes(texts.read_bytes(1));
  if (type.kind != 'U') {
    return spelled_out(bytes.substr(0, bytes.find('\0')));
  }
  for (auto at = bytes.begin(); type.big_endian && at != bytes.end(); at += sizeof(char32_t)) {
    std::reverse(at, at + sizeof(char32_t));
  }
  std::u32string characters(bytes.size() / sizeof(char32_t), 0);
  std::memcpy(characters.data(), bytes.data(), bytes.size());
  return to_utf8(characters.substr(0, characters.find_last_not_of(U'\0') + 1));
}

}  // namespace unmatrix::io
