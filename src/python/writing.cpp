// What the Python package calls to save. Everything but the numbers goes both ways as JSON.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/base/failure.hpp"
#include "io/base/stages.hpp"
#include "io/base/text.hpp"
#include "io/base/workers.hpp"
#include "io/formats.hpp"
#include "python/array.hpp"
#include "python/held.hpp"
#include "python/module.hpp"
#include "tools/api/options.hpp"
#include "tools/api/outcome.hpp"
#include "tools/bake/bake.hpp"

namespace {

using namespace unmatrix;
using Json = nlohmann::json;
using python::Held;
using python::Run;

/// Python has checked the names, shapes and sizes.
class Writing {
 public:
  Writing(const char* path, const Json& given, const void* const* arrays, io::Notify notify)
      : path_(path), given_(given), arrays_(arrays), notify_(std::move(notify)) {
    io::Contents& contents = held_.contents;
    given.at("shape").get_to(contents.extent.shape);
    contents.precision = io::parse_name(text("precision"), io::all_precisions).value();
    contents.layout = io::layout_4x4(io::parse_name(text("vectors"), io::all_vectors).value());
    for (const Json& run : given.at("runs")) {
      held_.runs.push_back({run.at(0), run.at(1), run.at(2)});
    }
    if (given.contains("names")) {
      describe_skeleton();
    }
    if (given.contains("meters")) {
      contents.unit_and_axes = {given.at("meters"), given.at("axes"), given.at("declares_axes")};
    }
    held_.matrices = array("matrices");
  }

  void write() {
    const std::string extension = io::extension_of(path_);
    const std::string format = extension.substr(extension.empty() ? 0 : 1);
    if (const auto baked = tools::bake_format_of(path_)) {
      write_clip(*baked);
    } else if (const io::PartsFormat* stored = io::parts_format_named(format); stored == nullptr) {
      io::fail("{}: end the name with .npz, .npy or .csv, or for a clip .bvh, .glb or .gltf",
               path_);
    } else if (given_.contains("form")) {
      write_parts(*stored);
    } else {
      write_matrices(format);
    }
  }

 private:
  [[nodiscard]] std::string text(const char* key) const { return given_.at(key); }

  /// Null for one that was not given.
  [[nodiscard]] const void* array(const std::string& name) const {
    const Json& places = given_.at("arrays");
    return places.contains(name) ? arrays_[places.at(name).get<std::size_t>()] : nullptr;
  }

  void describe_skeleton() {
    io::Skeleton& skeleton = held_.contents.skeleton.emplace();
    given_.at("names").get_to(skeleton.names);
    given_.at("parents").get_to(skeleton.parents);
    skeleton.space = io::parse_name(text("space"), io::all_spaces).value();
    held_.contents.timed = true;
    held_.times = static_cast<const double*>(array("times"));
    if (skeleton.names.size() > io::max_nodes) {
      io::fail("{}: {} joints are beyond the limit of {}", path_, skeleton.names.size(),
               io::max_nodes);
    }
    const Hierarchy hierarchy(skeleton.parents.data(), skeleton.parents.size());
    if (hierarchy.error() != Error::none) {
      io::fail("{}: the hierarchy has a cycle: joint {} is its own ancestor", path_,
               io::excerpt(skeleton.names[hierarchy.culprit()]));
    }
  }

  template <class Write>
  void for_each_block(const Write& write) const {
    const std::size_t most = held_.contents.extent.block_size();
    for (const Run& run : held_.runs) {
      for (std::uint64_t done = 0; done < run.count; done += most) {
        write(held_.place(run, done, most));
      }
    }
  }

  [[nodiscard]] io::PartsHeader parts_header() const {
    Options options;
    options.rotation = parse_rotation(text("form")).value();
    options.order = parse_euler_order(text("order")).value();
    options.method = parse_method(text("method")).value();
    options.mirror = parse_mirror(text("mirror")).value();
    given_.at("degrees").get_to(options.degrees);
    given_.at("tolerance").get_to(options.shear_tolerance);
    given_.at("noise").get_to(options.noise);
    io::PartsHeader header = tools::parts_header(held_.contents, options);
    given_.at("continuous").get_to(header.continuous);
    given_.at("left_out").get_to(header.left_out);
    given_.at("label_names").get_to(header.labels);
    if (given_.at("clip_names").size() > 1) {
      for (const Json& clip : given_.at("clip_names")) {
        header.clips.push_back({clip, header.clips.size()});
      }
    }
    return header;
  }

  /// `block` has its place.
  void fill(io::PartBlock& block) const {
    for (auto& [part, numbers] : block.arrays) {
      held_.copy(array(part.name), block, part.size(), numbers);
    }
    const auto* status = static_cast<const Status*>(array("status")) + block.first;
    block.status.assign(status, status + block.count);
    const Json& labels = given_.at("labels");
    block.labels.clear();
    for (std::uint64_t matrix = block.first; matrix < block.first + block.count; ++matrix) {
      for (const Json& column : labels) {
        block.labels.push_back(column.at(matrix));
      }
    }
  }

  void write_parts(const io::PartsFormat& format) const {
    const io::PartsHeader header = parts_header();
    io::OutputFile output(path_);
    const auto writer = format.create(output, header);
    std::vector<io::BlockPlace> places;
    for_each_block([&](io::BlockPlace place) { places.push_back(std::move(place)); });
    struct Slot {
      io::PartBlock block;
      std::unique_ptr<io::PartsEncoder> encoder;
    };
    const std::size_t threads = io::thread_count(0);
    std::vector<Slot> slots;
    while (slots.size() < std::min(io::blocks_under_way(header.extent, threads), places.size())) {
      slots.push_back({io::PartBlock(header), writer->new_encoder()});
    }
    auto next = places.begin();
    const auto take = [&](std::size_t slot) {
      if (next == places.end()) {
        return false;
      }
      static_cast<io::BlockPlace&>(slots[slot].block) = std::move(*next++);
      return true;
    };
    const auto encode = [&](std::size_t slot) {
      fill(slots[slot].block);
      slots[slot].encoder->encode(slots[slot].block);
    };
    const auto write = [&](std::size_t slot) { slots[slot].encoder->write(slots[slot].block); };
    io::run_stages(
        threads, std::max<std::size_t>(slots.size(), 1), take,
        {{"encode", io::Stage::any_order, encode}, {"write", io::Stage::in_order, write}});
    writer->finish();
    output.commit();
    if (std::string_view(format.name) == "npy" && !header.labels.empty()) {
      notify_(fmt::format("{}: NPY has no place for {}; CSV and NPZ carry them", path_,
                          io::listed_names(header.labels)));
    }
  }

  void write_matrices(const std::string& format) const {
    const io::Contents& contents = held_.contents;
    io::OutputFile output(path_);
    const auto writer =
        io::create_matrix_writer(output, format, contents.extent, contents.precision);
    io::MatrixBlock block;
    block.layout = contents.layout;
    for_each_block([&](const io::BlockPlace& place) {
      static_cast<io::BlockPlace&>(block) = place;
      held_.copy(held_.matrices, place, 16, block.numbers);
      writer->write(block);
    });
    writer->finish();
    output.commit();
  }

  void describe_scene() {
    io::Contents& contents = held_.contents;
    held_.scales = array("scales");
    contents.has_scales = held_.scales != nullptr;
    given_.at("still").get_to(contents.still);
    // A slice may leave clips out, or put them in another order.
    const Json& names = given_.at("clip_names");
    for (std::size_t i = 0; i < held_.runs.size() && !names.empty(); ++i) {
      contents.clips.push_back({names.at(std::exchange(held_.runs[i].clip, i)), i});
    }
    if (given_.contains("bvh_header")) {
      tools::follow_bvh_header(text("bvh_header"), contents, [&](const std::string& line) {
        notify_(fmt::format("{}: {}", path_, line));
      });
    }
  }

  void write_clip(tools::BakeFormat format) {
    if (format == tools::BakeFormat::bvh && held_.runs.size() > 1) {
      io::fail("{}: BVH holds one clip, not {}; choose one with clip= of load", path_,
               held_.runs.size());
    }
    describe_scene();
    const tools::Settings settings =
        api::settings_of(api::by_name<BakeOptions>(given_.at("words").get<python::Names>()));
    io::ReadOptions reading = settings.reading;
    reading.notify = notify_;
    reading.precision = io::Precision::f64;
    reading.all_clips = true;
    // What is saved is to load with the same frames.
    reading.frames = io::Frames::keys;
    tools::BakeOptions options = settings.baking;
    options.format = format;
    options.policy = settings.policy;
    io::MatrixReader reader = python::open_held(held_, path_, reading);
    try {
      tools::bake(reader, path_, options);
    } catch (const tools::UnevenTimes& uneven) {
      io::fail("{}; load resamples a clip with {}", uneven.what(),
               reading.spell("fps", fmt::format("{:.6g}", uneven.fps)));
    }
  }

  std::string path_;
  const Json& given_;
  const void* const* arrays_;
  io::Notify notify_;
  Held held_;
};

}  // namespace

python::Object python::module::write(const Object& path, const Object& description,
                                     const Object& arrays) {
  const std::string name = path.text();
  const std::string described = description.text();
  std::vector<const void*> addresses;
  for (const Object& array : arrays.items()) {
    addresses.push_back(Array(array).data);
  }
  Json notes = Json::array();
  without_gil([&] {
    const Json given = Json::parse(described, nullptr, false);
    if (given.is_discarded()) {
      io::fail("{}: names and fields must be valid Unicode", name);
    }
    Writing(name.c_str(), given, addresses.data(), [&](const std::string& line) {
      notes.push_back(io::printable(line));
    }).write();
  });
  return text(notes.dump());
}
