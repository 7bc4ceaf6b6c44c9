// bake_files(): the public options and results of tools::bake().
#include "tools/bake/bake.hpp"

#include "io/base/input_watch.hpp"
#include "tools/api/options.hpp"
#include "tools/api/outcome.hpp"
#include "tools/file_ledger.hpp"

namespace unmatrix {
namespace {

tools::BakeOptions baking_of(const tools::Settings& settings, const std::string& output) {
  const std::optional<tools::BakeFormat> format = tools::bake_format_of(output);
  if (!format) {
    io::fail("{}: end the output's name with .glb, .gltf or .bvh", output);
  }
  tools::BakeOptions baking = settings.baking;
  baking.format = *format;
  baking.policy = settings.policy;
  return baking;
}

}  // namespace

Baked bake_files(const std::vector<std::string>& inputs, const std::string& output,
                 const BakeOptions& options) {
  return api::attempt<Baked>([&](Baked& baked) {
    const tools::Settings settings = api::settings_of(options);
    io::ReadOptions reading = api::reading_into(baked, settings.reading);
    const tools::BakeOptions baking = baking_of(settings, api::file_path("the output", output));
    if (reading.space != io::Space::local || reading.precision == io::Precision::f32) {
      io::fail("{}: keys are made in local space and in f64, so leave out space and precision",
               output);
    }
    if (inputs.empty()) {
      io::fail("{}: there is no input to bake", output);
    }
    if (baking.channel_order && baking.format != tools::BakeFormat::bvh) {
      reading.notify(fmt::format("{}: order= changes nothing for glTF", output));
    }
    tools::FileLedger ledger;
    ledger.add_output(output);
    reading.depends_on = [&ledger, note = reading.depends_on](const std::string& path) {
      note(path);
      ledger.add_dependency(path);
    };
    std::vector<std::string> paths;
    paths.reserve(inputs.size());
    for (const std::string& input : inputs) {
      paths.push_back(api::input_path(input, reading));
      ledger.add_input(paths.back());
    }
    if (!baking.onto.empty()) {
      reading.depends_on(baking.onto);
      ledger.add_input(baking.onto);
    }
    const io::InputWatch watch;
    const tools::BakeCounts counts = tools::bake(paths, reading, output, baking);
    baked.node_count = counts.nodes;
    baked.clip_count = counts.clips;
    baked.key_count = static_cast<std::size_t>(counts.keys);
    baked.error_reached = counts.error;
  });
}

}  // namespace unmatrix
