#include "tools/convert.hpp"

#include "io/formats.hpp"
#include "io/stream/library.hpp"

namespace unmatrix::tools {
namespace {

/// The 3x3 of each matrix, for column vectors.
template <class T>
void gather_axes(const io::MatrixBlock& block, std::vector<T>& axes) {
  const Matrices<T> matrices = block.view<T>();
  const bool as_stored = has_column_vectors(block.layout);
  axes.resize(9 * block.count);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const std::size_t row = i % 9 / 3;
    const std::size_t column = i % 3;
    axes[i] = matrices(i / 9, as_stored ? row : column, as_stored ? column : row);
  }
}

template <class T>
Written convert_all(io::MatrixReader& reader, const RotationFormat& target, const Policy& policy,
                    io::PartBlock out, PartsOutlet& outlet) {
  const io::Contents& contents = reader.contents();
  const RotationFormat source = contents.rotations.value_or(RotationFormat{Rotation::matrix});
  const bool continuous = guidance_for(policy, contents.skeleton.has_value()).continuous;
  if (continuous) {
    check_track_count(reader);
  } else if (policy.options.noise > 0) {
    reader.tell("{} changes nothing without continuity", reader.options().spell("noise"));
  }
  Options options = policy.options;
  options.noise = continuous ? reader.allow_noise() : 0;
  const auto packed = [](auto* numbers, Rotation form) {
    return Components<T>::aos(numbers, component_count(form) * sizeof(T));
  };
  std::optional<Continuity<T>> continuity;
  std::vector<T> axes;
  Written converted;
  const auto count_jumps = [&] {
    converted.noise_jumps += continuity ? continuity->noise_jumps() : 0;
  };
  outlet.begin(1);
  for (io::MatrixBlock block; reader.read(block);) {
    if (continuous && block.first_in_clip == 0) {
      count_jumps();
      continuity.emplace(contents.extent.tracks());
    }
    if (!contents.rotations) {
      gather_axes(block, axes);
    }
    make_room(block, out);
    io::expect_success(
        convert(block.count,
                packed((contents.rotations ? block.numbers.as<T>() : axes).data(), source.form),
                source, out.view<T>().rotation, target, options,
                continuity ? &*continuity : nullptr, out.status.data()));
    converted.flags.add(out.status);
    outlet.encode(0, out);
    outlet.write(0, out);
  }
  converted.count = reader.count();
  count_jumps();
  return converted;
}

class PlainWriter final : public io::PartsWriter {
 public:
  explicit PlainWriter(std::unique_ptr<io::MatrixWriter> array) : array_(std::move(array)) {}

  std::unique_ptr<io::PartsEncoder> new_encoder() override {
    return std::make_unique<Encoder>(*this);
  }

  void finish() override { array_->finish(); }

 private:
  class Encoder final : public io::PartsEncoder {
   public:
    explicit Encoder(PlainWriter& writer) : writer_(writer) {}

    void encode(const io::PartBlock& /*block*/) override {}

    void write(const io::PartBlock& block) override {
      static_cast<io::BlockPlace&>(writer_.rotations_) = block;
      writer_.rotations_.numbers = block[io::Part::rotation];
      writer_.array_->write(writer_.rotations_);
    }

   private:
    PlainWriter& writer_;
  };

  std::unique_ptr<io::MatrixWriter> array_;
  io::MatrixBlock rotations_;
};

}  // namespace

io::PartsHeader RotationConversion::header(io::MatrixReader& reader) const {
  io::PartsHeader header = PartStream(reader, policy_).header();
  header.options.rotation = target_.form;
  header.options.order = target_.order;
  header.options.degrees = target_.degrees;
  header.vectors = io::Vectors::column;
  header.left_out = io::parts_besides({"rotation"}, header.options);
  return header;
}

Written RotationConversion::run(io::MatrixReader& reader, std::size_t /*sites*/, int threads,
                                PartsOutlet& outlet) const {
  Policy policy = policy_;
  policy.options.threads = threads;
  return io::with_type(reader.contents().precision, [&](auto zero) {
    return convert_all<decltype(zero)>(reader, target_, policy, io::PartBlock(header(reader)),
                                       outlet);
  });
}

std::unique_ptr<io::PartsWriter> create_plain_rotations(const io::OutputFile& output,
                                                        const std::string& format,
                                                        const io::PartsHeader& header) {
  const io::PartSpec rotation = io::kept_parts(header).front();
  return std::make_unique<PlainWriter>(
      io::create_array_writer(output, format, header.extent, header.precision,
                              {rotation.shape, rotation.columns}, header.options.threads));
}

}  // namespace unmatrix::tools
