// A row here gives an option to the program, C, C++ and Python.
#include "tools/options/table.hpp"

#include <climits>

namespace unmatrix::tools {
namespace parsers {
namespace {

using Type = Parser::Type;

/// For an option that sets a second member too.
Parser and_then(Parser parser, const std::function<void()>& follow) {
  parser.store = [store = parser.store, follow](const std::string& text) {
    store(text);
    follow();
  };
  return parser;
}

Parser rate(io::ReadOptions& reading) {
  return {Type::number, [&reading](const std::string& text) {
            const bool keys = text == "keys";
            reading.frames = keys ? io::Frames::keys : io::Frames::native;
            reading.fps = keys ? std::nullopt
                               : std::optional(above_zero(any_number(text, "a number or keys")));
          }};
}

Parser rate_of_keys(io::ReadOptions& reading) {
  return {Type::toggle, [&reading](const std::string& text) {
            if (is_on(text) && reading.fps) {
              throw WrongValue("and fps exclude each other");
            }
            reading.frames = is_on(text) ? io::Frames::keys : io::Frames::native;
          }};
}

io::TimeRange checked_range(const io::TimeRange& range) {
  if (!std::isfinite(range.start.value_or(0)) || !std::isfinite(range.end.value_or(0)) ||
      range.start.value_or(-HUGE_VAL) > range.end.value_or(HUGE_VAL)) {
    throw WrongValue("must be finite, and the earlier first");
  }
  return range;
}

Parser time_range(std::optional<io::TimeRange>& range) {
  return {Type::text, [&range](const std::string& text) {
            const std::vector<std::string_view> ends = io::split(text, ':');
            expect(ends.size() == 2, text, "seconds such as 1.5:4 or 2:");
            const auto seconds = [](std::string_view end) {
              return end.empty() ? std::nullopt : std::optional(any_number(end));
            };
            range = checked_range({seconds(ends[0]), seconds(ends[1])});
          }};
}

Parser one_end(std::optional<io::TimeRange>& range, std::optional<double> io::TimeRange::*end) {
  return {Type::number, [&range, end](const std::string& text) {
            io::TimeRange changed = range.value_or(io::TimeRange());
            changed.*end = any_number(text);
            range = checked_range(changed);
          }};
}

Parser thread_limit(Settings& settings) {
  return {Type::count, [&settings](const std::string& text) {
            const std::uint64_t most = io::parse_count(text).value_or(UINT64_MAX);
            expect(most <= INT_MAX, text, "a count from 0");
            settings.use_threads(static_cast<int>(most));
          }};
}

Parser patterns(std::vector<std::string>& list) {
  return {Type::texts,
          [&list](const std::string& text) { any_text(list.emplace_back()).store(text); }};
}

/// With commas between them.
Parser names(std::vector<std::string>& list) {
  return {Type::text, [&list](const std::string& text) {
            list.clear();
            for (const std::string_view name : io::split(text, ',')) {
              expect(!io::trimmed(name).empty(), text, "names with commas between them");
              list.emplace_back(io::trimmed(name));
            }
          }};
}

double share_of_scene(double value) {
  require(above_zero(value) >= least_max_error && value < 1, value, "from 1e-5 to below 1");
  return value;
}

std::optional<bool> drops(const std::string& text) {
  return text == "keep" || text == "drop" ? std::optional(text == "drop") : std::nullopt;
}

}  // namespace
}  // namespace parsers

OptionTable option_table(Settings& settings) {
  using namespace parsers;
  io::ReadOptions& reading = settings.reading;
  Options& options = settings.policy.options;
  BakeOptions& baking = settings.baking;
  return {
      {Group::reading, "vectors", "SIDE",
       "Points are: row (translation in the last row) or column; auto (default) finds out, and "
       "writes column",
       one_of(reading.vectors, io::all_vectors, "auto")},
      {Group::reading, "from", "FORM",
       "The input holds rotations as: quaternion, quaternion-wxyz, axis-angle, euler:ZXY, "
       "euler:ZXY:degrees, 6d-columns, 6d-rows or 6d-interleaved; or matrix, whatever it looks "
       "like",
       parsed(reading.from, parse_rotation_format,
              "quaternion, quaternion-wxyz, axis-angle, 6d-columns, 6d-rows, 6d-interleaved, "
              "matrix, or angles "
              "such as euler:ZXY:degrees")},
      {Group::reading, "position", "WHICH",
       "The array or the three columns that go with a rotation, or none",
       any_text(reading.position)},
      {Group::reading, "stack", "", "A folder is one input, with a frame for each file",
       toggle(reading.stack)},
      {Group::reading, "array", "NAME",
       "Which array of an NPZ, or which key of a JSON file: a name or a pattern",
       any_text(reading.array)},
      {Group::reading, "columns", "LIST",
       "Which columns of a table or an array: names, a pattern such as 'M_*', or numbers from 1 "
       "such as 2-17",
       any_text(reading.columns)},
      {Group::reading, "clip", "CLIP",
       "A clip's name, its number from 0, or all (default: a scene's first, but all to check, "
       "view, "
       "bake or merge)",
       any_text(reading.clip)},
      {Group::reading, "skeleton", "FILE",
       "Put the rotations on the skeleton of this animation, or of an NPZ with parents and joint "
       "positions",
       named_file(reading.skeleton)},
      {Group::reading, "joints", "LIST",
       "Keep only these joints, by names or patterns such as 'Left*', and fold the others into "
       "them",
       names(reading.joints)},
      {Group::reading, "fps", "RATE",
       "Frames a second, above 0, or keys for a frame at each key time (default: an FBX file's own "
       "rate, otherwise keys)",
       rate(reading)},
      {Group::reading, "fps_keys", "", "", rate_of_keys(reading)},
      {Group::reading, "range", "START:END",
       "Seconds on the clip's clock, the earlier first, such as 1.5:4 or 2: (default: all)",
       time_range(reading.range)},
      {Group::reading, "range_start", "", "", one_end(reading.range, &io::TimeRange::start)},
      {Group::reading, "range_end", "", "", one_end(reading.range, &io::TimeRange::end)},
      {Group::reading, "offsets", "HOW",
       "Position channels of a BVH: replace the OFFSET, or add to it (default: add where replacing "
       "would collapse the bones)",
       one_of(reading.offsets, io::all_offsets)},
      {Group::reading, "axes", "AXES", fmt::format("The new x, y and z: {}", io::axes_choices),
       parsed(reading.axes, io::parse_axes, io::axes_choices)},
      {Group::reading, "length_scale", "F", "Multiplies every length by this number, above 0",
       number(reading.length_scale, above_zero)},
      {Group::reading, "asset_root", "FOLDER",
       "A folder that exists, under which glTF may name files besides its own",
       any_text(reading.asset_root, Type::folder)},

      {Group::space, "space", "SPACE", "Joints are taken in: local (default) or world space",
       one_of(reading.space, io::all_spaces)},
      {Group::space, "precision", "TYPE",
       "The number type: auto (default, the input's), f32 or f64",
       one_of(reading.precision, io::all_precisions, "auto")},

      {Group::gate, "fail_on", "KIND,...",
       "What fails: any of shear, perspective, invalid, cut, unread_motion (the default), mirror, "
       "singular, homogeneous, pop, unread; bind_shear, bind_mirror, bind_pose, or bind for these "
       "three; or all or none",
       parsed(settings.rules.fail_on, parse_kinds, "any of " + kind_names() + "or all or none")},
      {Group::gate, "ignore", "PATTERN",
       "Leave out the nodes with such a name, where * is any text and ? one character",
       patterns(settings.rules.ignore)},
      {Group::gate, "config", "FILE", "Take the rules from this file of JSON; flags override it",
       named_file(settings.config)},

      {Group::baking, "onto", "CHARACTER",
       "Put the clips on the nodes of this .glb or .gltf that have the same names",
       any_text(baking.onto, Type::file)},
      {Group::baking, "max_error", "SHARE",
       "Take the fewest keys that stay this near to the source, as a share of the scene's size "
       "from 1e-5 to below 1 (default: keep the source's keys, and add more up to 0.01)",
       number(baking.max_error, share_of_scene)},
      {Group::baking, "shear", "HOW",
       "For shear: keep (default) it with an extra node, or drop it for the nearest rotation; for "
       "BVH, drop also leaves out scale",
       parsed(baking.drop_shear, drops, "keep or drop")},
      {Group::baking, "order", "AXES",
       "The rotation channels of a .bvh as it lists them, such as ZXY (default: those of a BVH "
       "input, or else ZXY)",
       parsed(baking.channel_order, parse_euler_order, "axes such as ZXY")},

      {Group::tolerance, "tolerance", "SHEAR", "Shear counts beyond this: 0 or more (default 1e-4)",
       and_then(number(options.shear_tolerance, zero_or_more),
                [&] { settings.rules.tolerance = options.shear_tolerance; })},
      {Group::mirror, "mirror", "SCALE",
       "A mirror negates: all scales (default), x, y, z, or nearest (default for bake and "
       "interpolate) for the "
       "least rotation",
       and_then(parsed(options.mirror, parse_mirror, "all, x, y, z or nearest"),
                [&] { settings.policy.mirror_given = true; })},
      {Group::noise, "noise", "SIZE",
       "The share of a row's length by which a frame may miss its matrix, rather than jump or be "
       "only nearly flat: 0 or more, such as 1e-6 (default: the input's own rounding)",
       and_then(number(options.noise, zero_or_more), [&] { reading.noise = options.noise; })},
      {Group::reproducible, "reproducible", "", "Give the same bits with every SIMD back end",
       toggle(options.reproducible)},
      {Group::threads, "threads", "COUNT",
       "The most threads to use, or 0 (default) for OMP_NUM_THREADS or else every processor",
       thread_limit(settings)},
  };
}

}  // namespace unmatrix::tools
