// The text of a file, however it was saved.
#ifndef UNMATRIX_IO_BASE_TEXT_STREAM_HPP
#define UNMATRIX_IO_BASE_TEXT_STREAM_HPP

#include <cstdint>
#include <string>
#include <string_view>

#include "io/base/file.hpp"

namespace unmatrix::io {

/// Gives text in which lines end with LF, where they may have ended with CRLF or CR. A byte-order
/// mark is dropped, and if it says UTF-16, the text is turned into UTF-8.
class TextStream {
 public:
  /// How many bytes of the file make a piece.
  static constexpr std::size_t piece_size = std::size_t{1} << 16U;

  /// Throws for UTF-16 without a mark.
  explicit TextStream(File file);

  /// Adds the next piece. False at the end. If it throws, `text` and the stream are as they were.
  bool append_to(std::string& text);

  [[nodiscard]] const File& file() const { return file_; }

  /// Whether the text so far is sure to be UTF-8, because it is ASCII or was UTF-16.
  [[nodiscard]] bool surely_valid() const { return ascii_ || encoding_ != Encoding::utf8; }

 private:
  enum class Encoding { utf8, utf16_little, utf16_big };

  std::string from_utf16(std::string_view& piece) const;
  void append_with_lf(std::string& text, std::string_view piece);

  File file_;
  Encoding encoding_ = Encoding::utf8;
  std::uint64_t offset_ = 0;
  std::string bytes_;
  bool ascii_ = true;
  bool after_return_ = false;
};

/// The start of a text file in lower case, for telling formats apart by their ASCII words.
std::string ascii_head(const File& file, std::size_t bytes = TextStream::piece_size);

}  // namespace unmatrix::io

#endif
