#include "tools/bake/bake.hpp"

#include <algorithm>

#include "cli/batch.hpp"
#include "cli/destination.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/input_watch.hpp"
#include "io/base/text.hpp"
#include "io/formats/gltf/writer.hpp"

namespace unmatrix::cli {
namespace {

tools::BakeCounts bake_file(const std::vector<Input>& inputs, const std::string& output,
                            const Settings& settings) {
  tools::BakeOptions options = settings.baking;
  options.policy = settings.policy;
  options.format = tools::bake_format_of(output).value();
  std::vector<std::string> paths;
  for (const Input& input : inputs) {
    if (!input.error.empty()) {
      throw io::Failure(input.error);
    }
    paths.push_back(input.path);
    if (input.found && inputs.size() > 1) {
      options.found.insert(input.path);
    }
  }
  const io::InputWatch watch;
  return tools::bake(paths, settings.reading, output, options);
}

std::string describe_baked(const tools::BakeCounts& baked, const std::string& output) {
  const std::string reached =
      baked.error ? fmt::format(", with {} and an error of {:.3g}",
                                io::counted(baked.keys, "key", "keys"), *baked.error)
                  : "";
  return fmt::format("{} and {} to {}{}", io::counted(baked.nodes, "node", "nodes"),
                     io::counted(baked.clips, "clip", "clips"), output, reached);
}

/// With the largest of their errors.
tools::BakeCounts sum_of(const std::vector<tools::BakeCounts>& files) {
  tools::BakeCounts sum;
  for (const tools::BakeCounts& file : files) {
    sum.nodes += file.nodes;
    sum.clips += file.clips;
    sum.keys += file.keys;
    sum.error = std::max(sum.error, file.error);
  }
  return sum;
}

/// A folder of clips often holds their character too, and the last run's result.
bool is_no_clip(const Input& input, const Arguments& arguments) {
  return is_found_as(input, arguments.baking.onto) ||
         (is_earlier_output(input, arguments.output) && io::gltf::has_added_clips(input.path));
}

class BakeRun {
 public:
  explicit BakeRun(const Arguments& arguments)
      : arguments_(arguments), ledger_(*arguments.ledger) {}

  Exit run() {
    if (!arguments_.depfile.empty()) {
      ledger_.add_depfile(arguments_.depfile, true);
    }
    const bool to_file =
        !names_folder(arguments_.output) && tools::bake_format_of(arguments_.output);
    const bool done = to_file ? bake_to_file() : bake_to_folder();
    if (done) {
      ledger_.write_depfile(outputs_);
    }
    return done ? Exit::done : Exit::failure;
  }

 private:
  void mention_idle_order(bool is_bvh) const {
    if (arguments_.baking.channel_order && !is_bvh) {
      tell("--order changes nothing for glTF");
    }
  }

  bool bake_to_file() {
    const std::string& output = arguments_.output;
    if (!arguments_.format.empty() && io::extension_of(output) != "." + arguments_.format) {
      io::fail("{}: the name does not fit --format {}", output, arguments_.format);
    }
    if (has_many_inputs(arguments_) && arguments_.baking.onto.empty()) {
      io::fail(
          "{}: several inputs need a folder for their outputs, or a character for their clips with "
          "--onto",
          output);
    }
    mention_idle_order(io::extension_of(output) == ".bvh");
    outputs_ = {output};
    ledger_.add_output(output);
    if (!arguments_.baking.onto.empty()) {
      ledger_.add_input(arguments_.baking.onto);
    }
    std::vector<Input> inputs;
    for (Input& input : list_inputs(arguments_)) {
      if (!is_no_clip(input, arguments_)) {
        ledger_.add_input(input.path);
        inputs.push_back(std::move(input));
      }
    }
    const tools::BakeCounts baked = bake_file(inputs, output, arguments_);
    tell(fmt::format("{}: baked {}",
                     arguments_.inputs.size() > 1 ? io::counted(inputs.size(), "input", "inputs")
                                                  : name_of_inputs(arguments_),
                     describe_baked(baked, output)));
    return true;
  }

  bool bake_to_folder() {
    if (arguments_.output == "-" ||
        (!names_folder(arguments_.output) && !has_many_inputs(arguments_))) {
      io::fail(
          "bake writes .glb, .gltf or .bvh; name such a file with -o, or a folder with a / at its "
          "end");
    }
    const std::string format = arguments_.format.empty() ? "glb" : arguments_.format;
    const std::vector<Conversion> conversions = plan_folder(arguments_, format);
    mention_idle_order(format == "bvh");
    std::vector<std::string> written(conversions.size());
    std::vector<tools::BakeCounts> baked(conversions.size());
    const bool many = has_many_inputs(arguments_);
    Task task;
    task.work = [&](std::size_t index, const Settings& own) {
      const Conversion& conversion = conversions[index];
      make_folder_for(conversion);
      baked[index] = bake_file({conversion.input}, conversion.output, own);
      written[index] = conversion.output;
      if (!many) {
        own.reading.notify(fmt::format("{}: baked {}", name_of_inputs(arguments_),
                                       describe_baked(baked[index], conversion.output)));
      }
    };
    if (many) {
      task.summary = [&] {
        const auto missing =
            static_cast<std::size_t>(std::count(written.begin(), written.end(), ""));
        return fmt::format("{}: baked {} of {}", name_of_inputs(arguments_),
                           io::counted(written.size() - missing, "file", "files"),
                           describe_baked(sum_of(baked), arguments_.output));
      };
    }
    const bool done = run_batch(inputs_of(conversions), arguments_, task) == 0;
    // A file that was passed over has no output, for which a build system would wait for ever.
    std::remove_copy(written.begin(), written.end(), std::back_inserter(outputs_), "");
    return done;
  }

  const Arguments& arguments_;
  tools::FileLedger& ledger_;
  std::vector<std::string> outputs_;
};

Exit run_bake(const Arguments& arguments) { return BakeRun(arguments).run(); }

}  // namespace

Command bake_command() {
  return {"bake",
          "Write glTF, GLB or BVH with translation, rotation and scale only",
          "Files of matrices or animation, folders of them, or - for standard input",
          {"unmatrix bake wave.bvh -o wave.glb",
           "unmatrix bake wave.bvh --onto wave.glb --max-error 0.01 -o both.glb",
           "unmatrix bake clips -o baked --format gltf",
           "unmatrix bake poses.npy --fps 24 --shear drop -o poses.gltf",
           "unmatrix bake wave.bvh --order ZYX -o reordered.bvh"},
          {Takes::many_inputs, Takes::baking, Takes::depfile, Takes::tolerance, Takes::mirror,
           Takes::noise, Takes::reading, Takes::backend, Takes::reproducible, Takes::threads},
          run_bake};
}

}  // namespace unmatrix::cli
