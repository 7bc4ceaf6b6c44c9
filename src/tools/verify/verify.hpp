// Holds back ends, or stored parts, to the contract on the matrices of an input.
#ifndef UNMATRIX_TOOLS_VERIFY_VERIFY_HPP
#define UNMATRIX_TOOLS_VERIFY_VERIFY_HPP

#include <map>
#include <string>
#include <vector>

#include "io/stream/matrix_reader.hpp"
#include "io/stream/parts_file.hpp"
#include "tools/verify/contract.hpp"

namespace unmatrix::tools {

/// What was found for one back end, or for a file of parts.
class Record {
 public:
  explicit Record(std::string subject) : subject_(std::move(subject)) {}

  void add(std::uint64_t matrix, const Verdict& verdict);

  [[nodiscard]] bool holds() const { return breaches_.empty(); }

  /// A line for the subject, and one for each rule that it broke.
  [[nodiscard]] std::vector<std::string> lines(const io::Contents& contents) const;

 private:
  struct Breach {
    std::uint64_t first;
    std::uint64_t count;
  };

  std::string subject_;
  Wide worst_residual_ = 0;
  std::uint64_t exempt_ = 0;
  std::map<std::string_view, Breach> breaches_;
};

/// One record for each back end that this processor runs.
std::vector<Record> verify_backends(io::MatrixReader& reader, Options options);

/// `reader` must give the vectors and the precision of `stored`. Throws if their counts differ.
/// Of `given` the threads apply. The noise is that of the reader's options, or the stored one, or
/// for a CSV the input's own rounding.
Record verify_stored(io::MatrixReader& reader, io::PartsReader& stored,
                     const std::string& stored_name, const Options& given);

}  // namespace unmatrix::tools

#endif
