#include "cli/command.hpp"
#include "cli/destination.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/input_watch.hpp"
#include "io/formats.hpp"
#include "tools/describe.hpp"
#include "tools/pipeline.hpp"

namespace unmatrix::cli {
namespace {

Exit run_compose(const Arguments& arguments) {
  const io::InputWatch watch;
  const io::File input = io::File::open(arguments.inputs.front());
  const Conversion conversion = plan_conversions(arguments).front();
  const auto reader = io::open_parts(input);
  const io::PartsHeader& header = reader->header();
  Options options = header.options;
  options.backend = arguments.policy.options.backend;
  options.reproducible = arguments.policy.options.reproducible;
  options.threads = arguments.policy.options.threads;
  io::OutputFile output(conversion.output);
  const auto writer = io::create_matrix_writer(output, conversion.format, header.extent,
                                               header.precision, options.threads);

  io::PartBlock parts(header);
  io::MatrixBlock matrices;
  const io::Vectors vectors = arguments.reading.vectors.value_or(header.vectors);
  const std::size_t block_size = header.extent.block_size();
  do {
    reader->read(block_size, parts);
    matrices.layout = io::layout_4x4(header.vectors);
    tools::compose_block(parts, matrices, options, arguments.dropped);
    if (vectors != header.vectors) {
      matrices.transpose();
    }
    writer->write(matrices);
    matrices.first += matrices.count;
  } while (parts.count == block_size);
  writer->finish();
  output.commit();

  tell(fmt::format(
      "{}: {}, {}, {}, {}back end {}", input.name(),
      tools::describe_count(header.extent.final_shape(matrices.first)), name(header.precision),
      tools::describe_vectors(vectors, header.vectors),
      header.unit_and_axes ? tools::describe_unit_and_axes(*header.unit_and_axes) + ", " : "",
      tools::backend_name(options)));
  return Exit::done;
}

}  // namespace

Command compose_command() {
  return {"compose",
          "Rebuild matrices from their parts, as .npy or CSV",
          "Any output of decompose, or - for standard input",
          {"unmatrix compose wave.npz -o matrices.npy",
           "unmatrix compose poses.csv --drop shear,scale"},
          {Takes::one_input, Takes::output, Takes::drop, Takes::side, Takes::backend,
           Takes::reproducible, Takes::threads},
          run_compose};
}

}  // namespace unmatrix::cli
