#include "io/base/text_stream.hpp"

#include <utf8.h>

#include <algorithm>
#include <iterator>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {

TextStream::TextStream(File file) : file_(std::move(file)) {
  const std::string head = file_.head(4);
  const bool little_mark = starts_with(head, "\xFF\xFE");
  const bool big_mark = starts_with(head, "\xFE\xFF");
  if (starts_with(head, "\xEF\xBB\xBF")) {
    offset_ = 3;
  } else if (little_mark || big_mark) {
    encoding_ = little_mark ? Encoding::utf16_little : Encoding::utf16_big;
    offset_ = 2;
  } else if (head.size() == 4 && (head[0] == 0) != (head[1] == 0)) {
    fail(
        "{}: the file is not UTF-8, and no byte-order mark says that it is UTF-16; save it as "
        "UTF-8",
        file_.name());
  }
}

bool TextStream::append_to(std::string& text) {
  if (bytes_.empty()) {
    bytes_.resize(piece_size);
  }
  std::string_view piece(bytes_.data(), file_.read_at(offset_, bytes_.data(), piece_size));
  ascii_ = ascii_ && is_ascii(piece);
  if (encoding_ == Encoding::utf8) {
    append_with_lf(text, piece);
  } else {
    append_with_lf(text, from_utf16(piece));
  }
  offset_ += piece.size();
  return !piece.empty();
}

/// Takes off `piece` the first half of a character that the next piece ends.
std::string TextStream::from_utf16(std::string_view& piece) const {
  if (piece.size() % 2 != 0) {
    fail("{}: the file ends in the middle of a UTF-16 character", file_.name());
  }
  const std::size_t high = encoding_ == Encoding::utf16_little ? 1 : 0;
  const auto byte = [&](std::size_t at) { return unsigned{static_cast<unsigned char>(piece[at])}; };
  std::u16string units;
  for (std::size_t at = 0; at < piece.size(); at += 2) {
    units += static_cast<char16_t>(byte(at + high) << 8U | byte(at + 1 - high));
  }
  if (piece.size() == piece_size && (units.back() & 0xFC00U) == 0xD800) {
    units.pop_back();
    piece.remove_suffix(2);
  }
  std::string text;
  try {
    utf8::utf16to8(units.begin(), units.end(), std::back_inserter(text));
  } catch (const utf8::exception&) {
    units.clear();
    utf8::utf8to16(text.begin(), text.end(), std::back_inserter(units));
    fail("{}: at byte {}: the file is marked as UTF-16, but has half a character", file_.name(),
         offset_ + 2 * units.size());
  }
  return text;
}

void TextStream::append_with_lf(std::string& text, std::string_view piece) {
  while (!piece.empty()) {
    piece.remove_prefix(after_return_ && piece.front() == '\n' ? 1 : 0);
    const std::size_t end = piece.find('\r');
    after_return_ = end != std::string_view::npos;
    text.append(piece.substr(0, end)).append(after_return_ ? 1 : 0, '\n');
    piece.remove_prefix(after_return_ ? end + 1 : piece.size());
  }
}

std::string ascii_head(const File& file, std::size_t bytes) {
  std::string head = lower_case(file.head(bytes));
  const auto other = [](char c) { return c == 0 || static_cast<unsigned char>(c) > 0x7F; };
  // These two tests run on whole vectors, and the removal does not.
  if (!is_ascii(head) || head.find('\0') != std::string::npos) {
    head.erase(std::remove_if(head.begin(), head.end(), other), head.end());
  }
  return head;
}

}  // namespace unmatrix::io
