#include "tools/verify/verify.hpp"

#include <algorithm>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "tools/describe.hpp"
#include "tools/pipeline.hpp"

namespace unmatrix::tools {
namespace {

std::string place_of(std::uint64_t matrix, const io::Contents& contents) {
  if (!contents.skeleton) {
    return fmt::format("matrix {}", matrix);
  }
  const std::vector<std::string>& names = contents.skeleton->names;
  return fmt::format("frame {} of {}", matrix / names.size(), names[matrix % names.size()]);
}

/// Steps through an input, and judges parts of each block against it and the reference's parts.
class BlockJudge {
 public:
  BlockJudge(io::MatrixReader& reader, const Options& options, bool continuous)
      : reader_(reader),
        options_(options),
        contract_(reader.contents().precision, options, continuous),
        reference_(parts_header(reader.contents(), options)) {
    options_.backend = Backend::reference;
  }

  bool next_block() {
    if (!reader_.read(matrices_)) {
      return false;
    }
    decompose_block(matrices_, reference_, options_);
    return true;
  }

  [[nodiscard]] const io::MatrixBlock& matrices() const { return matrices_; }

  /// The reference's parts stand in for those that `block` lacks.
  void assess(io::PartBlock& block, bool has_status, Record& record) {
    io::with_type(block.precision, [&](auto zero) {
      using T = decltype(zero);
      Parts<T> expected = reference_.view<T>();
      const Parts<T> given = block.view<T>();
      Parts<T> parts = given;
      for (const auto& [part, numbers] : reference_.arrays) {
        part.in(parts) = part.in(part.in(parts).empty() ? expected : parts);
      }
      for (std::size_t i = 0; i < matrices_.count; ++i) {
        const WideMatrix matrix = widen(matrices_.view<T>(), i);
        Result result{widen(parts, i, options_, matrices_.layout),
                      has_status ? std::optional(block.status[i]) : std::nullopt};
        result.parts.linear = linear_stand_in(given, matrix, result.parts);
        const Result reference{widen(expected, i, options_, matrices_.layout),
                               reference_.status[i]};
        record.add(matrices_.first + i, contract_.judge(matrix, result, reference));
      }
    });
  }

 private:
  /// Scale, shear and rotation share their signs and their rounding, so the reference's cannot be
  /// multiplied with a file's.
  template <class T>
  [[nodiscard]] std::optional<Axes> linear_stand_in(const Parts<T>& given, const WideMatrix& matrix,
                                                    const WideParts& parts) const {
    if (given.rotation.empty()) {
      return linear_part(matrix, parts);
    }
    if (given.scale.empty() || (given.shear.empty() && given.scale_orientation.empty())) {
      return fit_to_rotation(matrix, parts, options_, !given.scale.empty());
    }
    return std::nullopt;
  }

  io::MatrixReader& reader_;
  Options options_;
  Contract contract_;
  io::MatrixBlock matrices_;
  io::PartBlock reference_;
};

}  // namespace

void Record::add(std::uint64_t matrix, const Verdict& verdict) {
  worst_residual_ = std::max(worst_residual_, verdict.residual);
  exempt_ += verdict.exempt ? 1 : 0;
  for (const std::string_view rule : verdict.broken) {
    ++breaches_.try_emplace(rule, Breach{matrix, 0}).first->second.count;
  }
}

std::vector<std::string> Record::lines(const io::Contents& contents) const {
  std::vector<std::string> all{
      fmt::format("{:<10} {}, worst row {:.3g} eps{}", subject_, holds() ? "holds" : "FAILS",
                  static_cast<double>(worst_residual_),
                  exempt_ == 0 ? "" : fmt::format(", {} exempt", exempt_))};
  for (const auto& [rule, breach] : breaches_) {
    all.push_back(fmt::format("  {} {}, first at {}",
                              io::counted(breach.count, "matrix", "matrices"), rule,
                              place_of(breach.first, contents)));
  }
  return all;
}

std::vector<Record> verify_backends(io::MatrixReader& reader, Options options) {
  std::vector<Record> records;
  for (const Backend backend : available_backends()) {
    records.emplace_back(name(backend));
  }
  BlockJudge judge(reader, options, false);
  io::PartBlock parts(parts_header(reader.contents(), options));
  while (judge.next_block()) {
    auto record = records.begin();
    for (const Backend backend : available_backends()) {
      options.backend = backend;
      decompose_block(judge.matrices(), parts, options);
      judge.assess(parts, true, *record++);
    }
  }
  return records;
}

Record verify_stored(io::MatrixReader& reader, io::PartsReader& stored,
                     const std::string& stored_name, const Options& given) {
  Options options = stored.header().options;
  options.threads = given.threads;
  options.noise = reader.options().noise.value_or(stored.header().knows_noise ? options.noise
                                                                              : reader.rounding());
  if (stored.header().vectors == io::Vectors::column) {
    reader.use_column_vectors();
  }
  if (const auto& made_in = stored.header().unit_and_axes;
      made_in && reader.contents().unit_and_axes != made_in) {
    io::fail("{}: has the {}, unlike {} as it is read; give the {} and {} that it was made with",
             stored_name, describe_unit_and_axes(*made_in), reader.file().name(),
             reader.options().spell("axes"), reader.options().spell("length_scale"));
  }
  Record record(stored_name);
  BlockJudge judge(reader, options, stored.header().continuous);
  io::PartBlock parts(stored.header());
  const auto expect = [&](std::size_t count) {
    stored.read(std::max<std::size_t>(count, 1), parts);
    if (parts.count != count) {
      io::fail("{}: holds the parts of {} matrices than {} has", stored_name,
               parts.count < count ? "fewer" : "more", reader.file().name());
    }
  };
  while (judge.next_block()) {
    expect(judge.matrices().count);
    judge.assess(parts, false, record);
  }
  expect(0);
  return record;
}

}  // namespace unmatrix::tools
