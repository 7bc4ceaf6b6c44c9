#include "tools/bake/bake.hpp"

#include "cli/destination.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "tools/depfile.hpp"

namespace unmatrix::cli {
namespace {

Exit run(const Arguments& arguments) {
  const std::optional<tools::BakeFormat> format = tools::bake_format_of(arguments.output);
  if (!format) {
    io::fail("bake writes .glb, .gltf or .bvh; name such a file with -o");
  }
  if (arguments.channel_order && format != tools::BakeFormat::bvh) {
    tell("--order changes nothing for glTF");
  }
  protect_inputs(arguments.inputs, {arguments.output});
  tools::BakeOptions options;
  options.policy = arguments.policy;
  options.drop_shear = arguments.drop_shear;
  options.format = *format;
  options.channel_order = arguments.channel_order;
  if (!arguments.depfile.empty() && tools::same_output(arguments.depfile, arguments.output)) {
    io::fail("{}: is both the output and the depfile; choose two names", arguments.output);
  }
  tools::Dependencies dependencies;
  dependencies.add(arguments.inputs.front());
  io::ReadOptions reading = arguments.reading;
  reading.depends_on = [&](const std::string& path) { dependencies.add(path); };
  const io::File input = io::open_input(arguments.inputs.front(), reading);
  tools::BakeCounts baked;
  try {
    baked = tools::bake(input, reading, arguments.output, options);
  } catch (const tools::Deformed& deformed) {
    io::fail("{}; glTF keeps it, and --shear drop leaves out shear and scale", deformed.what());
  }
  if (!arguments.depfile.empty()) {
    dependencies.write_depfile(arguments.depfile, {arguments.output});
  }
  tell(fmt::format("{}: baked {} and {} to {}", input.name(),
                   io::counted(baked.nodes, "node", "nodes"),
                   io::counted(baked.clips, "clip", "clips"), arguments.output));
  return Exit::done;
}

}  // namespace

Command bake_command() {
  return {"bake",
          "Write glTF, GLB or BVH with translation, rotation and scale only",
          "Matrices or an animation, or - for standard input",
          {"unmatrix bake wave.bvh -o wave.glb",
           "unmatrix bake poses.npy --fps 24 --shear drop -o poses.gltf",
           "unmatrix bake wave.bvh --order ZYX -o reordered.bvh"},
          {Takes::one_input, Takes::baking, Takes::depfile, Takes::tolerance, Takes::mirror,
           Takes::noise, Takes::reading, Takes::backend, Takes::reproducible, Takes::threads},
          run};
}

}  // namespace unmatrix::cli
