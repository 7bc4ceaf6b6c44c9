#include "cli/command.hpp"
#include "cli/dataset.hpp"
#include "cli/folder_info.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/formats.hpp"
#include "io/stream/stored_options.hpp"
#include "tools/describe.hpp"

namespace unmatrix::cli {
namespace {

void print_unit_and_axes(const std::optional<io::UnitAndAxes>& known) {
  if (known) {
    print_fact("unit", fmt::format("{:.9g} m", known->meters));
  }
  if (known && known->declares_axes) {
    print_fact("up axis", tools::describe_axes(known->axes));
  }
}

std::string describe_layout(Layout layout) {
  std::string text = fmt::format("{}x{}, {} vectors", row_count(layout), column_count(layout),
                                 name(io::vectors_of(layout)));
  if (row_count(layout) + column_count(layout) > 6) {
    text += fmt::format(", translation in the last {}", name(io::vectors_of(layout)));
  }
  return text;
}

std::string describe_rotation(const Options& options) {
  std::string text = name(options.rotation);
  if (options.rotation == Rotation::euler) {
    text += fmt::format(" {}", name(options.order));
  }
  if (io::has_angles(options.rotation)) {
    text += options.degrees ? ", degrees" : ", radians";
  }
  return text;
}

void describe_parts(const io::File& file, const io::PartsFormat& format) {
  const auto reader = format.open(file);
  const io::PartsHeader& header = reader->header();
  io::PartBlock block(header);
  std::uint64_t count = 0;
  do {
    reader->read(header.extent.block_size(), block);
    count += block.count;
  } while (block.count > 0);

  print_fact("format", fmt::format("{} from unmatrix decompose", format.name));
  print_fact("holds", "the parts of " + tools::describe_count(header.extent.final_shape(count)));
  print_fact("method", name(header.options.method));
  if (!header.left_out.empty()) {
    print_fact("keeps", io::kept_text(header));
  }
  if (header.left_out.count("rotation") == 0) {
    print_fact("rotation", describe_rotation(header.options));
  }
  print_unit_and_axes(header.unit_and_axes);
  print_fact("rebuilt as", describe_layout(io::layout_4x4(header.vectors)));
  print_fact("precision", name(header.precision));
}

/// Where no array was named and none can be read, the user learns what there is to choose from.
io::MatrixReader open_or_list(const io::File& file, io::ReadOptions options) {
  const auto seen = std::make_shared<io::Facts>();
  options.survey = [seen](const io::Facts& facts) {
    seen->insert(seen->end(), facts.begin(), facts.end());
  };
  options.outline_only = true;
  try {
    return io::open_matrices(file, options);
  } catch (const io::Failure&) {
    for (std::size_t i = 0; seen->size() > 1 && options.array.empty() && i < seen->size(); ++i) {
      print_fact((*seen)[i].first, (*seen)[i].second);
    }
    throw;
  }
}

void describe_matrices(const io::File& file, const io::ReadOptions& options) {
  io::MatrixReader reader = open_or_list(file, options);
  const io::Contents& contents = reader.contents();
  io::MatrixBlock block;
  while (!contents.extent.counted && reader.read(block)) {
  }

  print_fact("format", reader.format());
  print_fact("holds", tools::describe_count(contents, reader.count()));
  for (const auto& [label, value] : contents.facts) {
    print_fact(label, value);
  }
  print_unit_and_axes(contents.unit_and_axes);
  for (const std::string& label : contents.labels) {
    print_fact("carries", label);
  }
  print_fact("read as", describe_layout(contents.layout));
  print_fact("precision", name(contents.precision));
  if (const auto& skeleton = contents.skeleton) {
    print_fact("space", name(skeleton->space));
    print("joint parent name");
    for (std::size_t joint = 0; joint < skeleton->names.size(); ++joint) {
      print(fmt::format("{:>5} {:>6} {}", joint, skeleton->parents[joint], skeleton->names[joint]));
    }
  }
}

Exit run_info(const Arguments& arguments) {
  if (arguments.inputs.empty()) {
    for (const Backend backend : available_backends()) {
      print(name(backend));
    }
    return Exit::done;
  }
  if (is_folder(arguments.inputs.front()) && !arguments.reading.stack) {
    return describe_folder(arguments);
  }
  const io::File file = io::open_input(arguments.inputs.front(), arguments.reading);
  if (const io::PartsFormat* format =
          arguments.reading.stack ? nullptr : io::parts_format_of(file)) {
    describe_parts(file, *format);
  } else {
    describe_matrices(file, arguments.reading);
  }
  return Exit::done;
}

}  // namespace

Command info_command() {
  return {"info",
          "Say what a file or a folder holds and how it is read, or list the back ends",
          "Matrices, an animation, parts or a folder; leave it out to list the back ends",
          {"unmatrix info wave.bvh", "unmatrix info captures", "unmatrix info"},
          {Takes::optional_input, Takes::reading, Takes::space},
          run_info};
}

}  // namespace unmatrix::cli
