// The promises that a decomposition makes, as checks on one matrix.
#ifndef UNMATRIX_TOOLS_VERIFY_CONTRACT_HPP
#define UNMATRIX_TOOLS_VERIFY_CONTRACT_HPP

#include <optional>
#include <string_view>
#include <unmatrix/status.hpp>
#include <vector>

#include "io/stream/numbers.hpp"
#include "tools/verify/rebuild.hpp"

namespace unmatrix::tools {

struct Result {
  WideParts parts;
  /// Empty for parts from a file.
  std::optional<Status> status;
};

struct Verdict {
  /// The rules that were broken, each worded to follow a count of matrices.
  std::vector<std::string_view> broken;
  /// The largest error of a rebuilt row, in epsilons of its length, or with the polar method of the
  /// longest row's.
  Wide residual = 0;
  /// The contract does not promise that all of this matrix is rebuilt.
  bool exempt = false;
};

class Contract {
 public:
  /// The rotations of `continuous` parts need not be in their canonical range, and they may use
  /// Options::noise. So may the parts of any matrix that is flat within it.
  Contract(io::Precision precision, const Options& options, bool continuous);

  /// Holds `result` to the bounds for `matrix`, and to the result of the reference back end.
  [[nodiscard]] Verdict judge(const WideMatrix& matrix, const Result& result,
                              Result reference) const;

 private:
  void judge_invalid(const WideMatrix& matrix, const Result& result, const Result& reference,
                     Verdict& verdict) const;
  void judge_rebuild(const WideMatrix& matrix, const WideParts& parts, Status status,
                     Wide flattening, Verdict& verdict) const;
  [[nodiscard]] Wide row_allowance(const WideParts& parts) const;
  [[nodiscard]] Wide noise_allowance() const;
  [[nodiscard]] Wide flattening_allowance(const WideMatrix& matrix,
                                          const WideParts& reference) const;
  [[nodiscard]] bool is_canonical(const WideParts& parts) const;
  [[nodiscard]] bool parts_agree(const WideParts& parts, const Result& reference,
                                 Wide flattening) const;
  [[nodiscard]] bool flags_agree(Status status, const Result& reference) const;
  [[nodiscard]] Wide polar_condition(const Result& reference) const;
  [[nodiscard]] bool has_denormals(const WideMatrix& matrix, const WideParts& parts) const;
  [[nodiscard]] bool nearly_singular(const WideParts& parts) const;
  [[nodiscard]] Wide angle_to_lock(const WideParts& parts) const;

  Options options_;
  bool continuous_;
  Wide epsilon_ = 0;
  Wide least_normal_ = 0;
  Wide largest_ = 0;
};

}  // namespace unmatrix::tools

#endif
