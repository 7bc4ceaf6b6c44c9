#include "io/formats.hpp"

#include <algorithm>
#include <array>

#include "io/base/folders.hpp"
#include "io/base/line_reader.hpp"
#include "io/base/path.hpp"
#include "io/base/text.hpp"
#include "io/clip/rig.hpp"
#include "io/clip/stored.hpp"
#include "io/formats/foreign/foreign.hpp"
#include "io/formats/gltf/document.hpp"
#include "io/stream/stack.hpp"

namespace unmatrix::io {

// Each is defined in its format's folder.
OpenSource open_npy, open_npz, open_bvh, open_gltf, open_collada, open_fbx, open_json, open_text;
CreateMatrixWriter create_csv_matrices, create_npy_matrices;
extern const PartsFormat csv_parts, npy_parts, npz_parts;
std::optional<Skeleton> npz_skeleton(const File& file);

namespace {

constexpr std::array input_formats{
    InputFormat{"NPY", ".npy", "numpy\x01*|numpy\x02*|numpy\x03*", "from columns position",
                open_npy},
    InputFormat{"NPZ", ".npz", "pk\x03\x04*|pk\x05\x06*", "from array columns position", open_npz},
    InputFormat{"BVH", ".bvh", "hierarchyroot*", "offsets", open_bvh},
    InputFormat{"glTF", ".gltf .glb .vrm .vrma", "gltf\x01*|gltf\x02*|{*\"asset\":{*\"version\":*",
                "clip", open_gltf},
    InputFormat{"COLLADA", ".dae", "<*collada*", "clip", open_collada},
    InputFormat{"FBX", ".fbx", "kaydarafbx*|;fbx*|fbxheaderextension*", "clip", open_fbx},
    InputFormat{"JSON", ".json .jsonl .ndjson", R"({"*|[{"*|[[{"*)", "from array columns position",
                open_json},
    InputFormat{"text", ".txt .csv .tsv", "", "from columns position", open_text},
};

/// open_input() turns a folder into a file of its name that lists its paths, each with a zero byte.
bool is_stack(const File& file, const ReadOptions& options) {
  return options.stack && leads_to_folder(file.name());
}

std::unique_ptr<MatrixSource> open_listed(const File& file, const ReadOptions& options) {
  const std::string text = file.head(file.size());
  const std::vector<std::string_view> paths = split(text, '\0');
  const auto open = [](const File& member, const ReadOptions& own) {
    return open_matrices(member, own);
  };
  return open_stack(file.name(), {paths.begin(), paths.end() - 1}, open, options);
}

constexpr InputFormat stack_format{"a stack of files", "", "",
                                   "stack from array columns position clip offsets", open_listed};

constexpr std::array parts_formats{&csv_parts, &npy_parts, &npz_parts};

std::unique_ptr<MatrixSource> open_stored(const File& file, const ReadOptions& options) {
  if (!options.stored_parts) {
    throw NoMatrices(file.name() + ": holds parts from unmatrix decompose");
  }
  return open_stored_clip(*parts_format_of(file), file, options);
}

constexpr InputFormat stored_format{"stored parts", "", "", "clip", open_stored};

const InputFormat* format_by_extension(const std::string& path) {
  const std::string extension = extension_of(path);
  for (const InputFormat& format : input_formats) {
    const auto known = split(format.extensions, ' ');
    if (std::find(known.begin(), known.end(), extension) != known.end()) {
      return &format;
    }
  }
  return nullptr;
}

/// A list of lists with commas throughout, which Python and NumPy's repr also print.
bool is_json_list(const File& file, const std::string& head, const ReadOptions& options) {
  if (!starts_with(head, "[") || !options.columns.empty()) {
    return false;
  }
  ReadOptions trial;
  trial.vectors = Vectors::column;
  trial.from = options.from;
  try {
    return head.find("],[") != std::string::npos && open_json(file, trial) != nullptr;
  } catch (const Failure&) {
    return false;
  }
}

/// What signatures are held against.
std::string head_of(const File& file, std::size_t bytes = TextStream::piece_size) {
  std::string head = ascii_head(file, bytes);
  const auto is_space = [](char c) { return is_blank(c) || c == '\n' || c == '\r'; };
  head.erase(std::remove_if(head.begin(), head.end(), is_space), head.end());
  return head;
}

/// By a signature, or else by the extension. Null for text, which has no signature.
const InputFormat* evident_format(const std::string& path, const std::string& head) {
  const InputFormat* named = format_by_extension(path);
  for (const InputFormat& format : input_formats) {
    for (const std::string_view signature : split(format.signatures, '|')) {
      // A glTF file may have its asset record anywhere.
      const bool may_be_gltf =
          format.open == open_json && named != nullptr && named->open == open_gltf;
      if (!signature.empty() && matches(head, signature) && !may_be_gltf) {
        return &format;
      }
    }
  }
  return named != nullptr && named->open != open_text ? named : nullptr;
}

/// Captures come by the thousand, and a whole head costs a tenth of the time that one takes to
/// read.
bool starts_as_bvh(const File& file) {
  constexpr std::size_t first_words = 64;
  return starts_with(head_of(file, first_words), "hierarchyroot");
}

bool is_binary(const std::string& head) {
  return std::any_of(head.begin(), head.end(), [](char c) { return c < ' '; });
}

const InputFormat& format_of(const File& file, const ReadOptions& options) {
  if (is_stack(file, options)) {
    return stack_format;
  }
  if (starts_as_bvh(file)) {
    return *format_by_extension(".bvh");
  }
  if (parts_format_of(file) != nullptr) {
    return stored_format;
  }
  const std::string head = head_of(file);
  refuse_foreign(file, head);
  if (const InputFormat* evident = evident_format(file.name(), head)) {
    return *evident;
  }
  if (!has_known_extension(file.name()) && is_binary(head)) {
    std::vector<std::string> names;
    std::transform(input_formats.begin(), input_formats.end(), std::back_inserter(names),
                   [](const InputFormat& format) { return format.name; });
    fail("{}: the format is unknown; these are read: {}", file.name(), listed(names));
  }
  return *format_by_extension(is_json_list(file, head, options) ? ".json" : ".txt");
}

/// A table that has a fault, or needs an option, still gets as far as the survey of its numbers.
bool is_text_of_numbers(const File& file) {
  bool surveyed = false;
  ReadOptions trial;
  trial.survey = [&](const Facts& /*facts*/) { surveyed = true; };
  try {
    return open_text(file, trial) != nullptr;
  } catch (const Failure&) {
    return surveyed;
  }
}

/// Empty for any file but glTF.
std::vector<std::string> files_named_by(const std::string& path) {
  try {
    // A pipe can be read only once.
    if (path != "-" && leads_to_file(path)) {
      const File file = File::open(path);
      const InputFormat* format = evident_format(path, head_of(file));
      if (format != nullptr && format->open == open_gltf) {
        return gltf::Document(file, {}).named_files();
      }
    }
  } catch (const Failure&) {
    // Its reader will say the same.
  }
  return {};
}

}  // namespace

MatrixReader open_matrices(const File& file, const ReadOptions& options) {
  const InputFormat& format = format_of(file, options);
  options.survey({{"format", format.name}});
  if (options.skeleton.empty() && options.joints.empty()) {
    return {format, file, options};
  }
  ReadOptions whole = with_rig(options);
  whole.keep_rotations = false;
  // Only local poses can be put on a skeleton.
  ReadOptions own = whole;
  own.space = whole.rig ? Space::local : whole.space;
  const Reopen reopen = [&format, file, quietly = own.silenced()] {
    return format.open(file, quietly);
  };
  MatrixReader reader(format, file, whole,
                      reshaped(format.open(file, own), reopen, whole, file.name()));
  reader.mention_idle_options();
  return reader;
}

ReadOptions with_rig(ReadOptions options) {
  if (options.skeleton.empty() || options.rig) {
    return options;
  }
  options.depends_on(options.skeleton);
  const File file = File::open(options.skeleton);
  if (auto skeleton = parts_format_of(file) == nullptr ? npz_skeleton(file) : std::nullopt) {
    Contents rig;
    rig.extent.shape = {0, skeleton->names.size()};
    rig.skeleton = std::move(skeleton);
    rig.is_model = true;
    options.rig = std::make_shared<const Contents>(std::move(rig));
    return options;
  }
  ReadOptions plain;
  plain.asset_root = options.asset_root;
  plain.depends_on = options.depends_on;
  plain.spelling = options.spelling;
  plain.outline_only = true;
  MatrixReader reader(format_of(file, plain), file, plain);
  options.rig = rig_of(reader);
  const std::vector<ClipName>& clips = options.rig->clips;
  const auto differ = [](const ClipName& a, const ClipName& b) { return a.rest != b.rest; };
  if (std::adjacent_find(clips.begin(), clips.end(), differ) != clips.end()) {
    options.notify(fmt::format("{}: its clips have different bones, and those of {} are taken",
                               file.name(), excerpt(clips.front().name)));
  }
  return options;
}

File open_input(const std::string& path, const ReadOptions& options) {
  if (!options.stack || !leads_to_folder(path)) {
    return File::open(path);
  }
  File list = File::scratch(temporary_folder(), path);
  for (const std::string& member : files_of_stack(path)) {
    list.append(member + '\0');
  }
  return list;
}

MatrixReader open_matrices(const std::string& path, const ReadOptions& options) {
  return open_matrices(open_input(path, options), options);
}

std::vector<std::string> files_of_stack(const std::string& folder) {
  std::vector<std::string> paths;
  system::Error error;
  for (const std::string& name : visible_names(folder, error)) {
    if (const std::string path = joined(folder, name);
        has_known_extension(path) && !leads_to_folder(path)) {
      paths.push_back(path);
    }
  }
  if (error) {
    fail("{}: cannot list the folder: {}", folder, error.message());
  }
  std::sort(paths.begin(), paths.end(), natural_less);
  return paths;
}

bool has_known_extension(const std::string& path) { return format_by_extension(path) != nullptr; }

bool has_known_format(const std::string& path) {
  system::Error ignored;
  if (has_known_extension(path) || has_known_extension(system::follow_links(path, ignored))) {
    return true;
  }
  try {
    const File file = File::open(path);
    const std::string head = head_of(file);
    return evident_format(path, head) != nullptr || parts_format_of(file) != nullptr ||
           (!is_binary(head) && is_text_of_numbers(file));
  } catch (const Failure&) {
    return false;
  }
}

std::vector<std::string> companions_of(const std::string& path) {
  if (path == "-" || !leads_to_folder(path)) {
    return files_named_by(path);
  }
  std::vector<std::string> paths;
  try {
    for (const std::string& member : files_of_stack(path)) {
      const std::vector<std::string> named = files_named_by(member);
      paths.push_back(member);
      paths.insert(paths.end(), named.begin(), named.end());
    }
  } catch (const Failure&) {
    // Its reader will say the same.
  }
  return paths;
}

const PartsFormat* parts_format_named(const std::string& name) {
  for (const PartsFormat* format : parts_formats) {
    if (name == format->name) {
      return format;
    }
  }
  return nullptr;
}

const PartsFormat* parts_format_of(const File& file) {
  for (const PartsFormat* format : parts_formats) {
    if (format->holds_parts(file)) {
      return format;
    }
  }
  return nullptr;
}

std::unique_ptr<PartsReader> open_parts(const File& file) {
  const PartsFormat* format = parts_format_of(file);
  if (format == nullptr) {
    fail(
        "{}: not an output of unmatrix decompose: it lacks the column unmatrix_v... of a CSV, the "
        "title on the field rotation of an NPY, or the array format_version of an NPZ",
        file.name());
  }
  return format->open(file);
}

std::unique_ptr<MatrixWriter> create_array_writer(const OutputFile& output,
                                                  const std::string& format, const Extent& extent,
                                                  Precision precision, const Item& item,
                                                  int threads) {
  if (format != "csv" && format != "npy") {
    fail("{}: {} are written as .csv or .npy, not as .{}", output.file().name(),
         item.columns.size() == 16 ? "matrices" : "rotations", format);
  }
  return (format == "csv" ? create_csv_matrices : create_npy_matrices)(output, extent, precision,
                                                                       item, threads);
}

std::unique_ptr<MatrixWriter> create_matrix_writer(const OutputFile& output,
                                                   const std::string& format, const Extent& extent,
                                                   Precision precision, int threads) {
  Item matrix{{4, 4}, {}};
  for (int element = 0; element < 16; ++element) {
    matrix.columns.push_back(fmt::format("m{}{}", element / 4, element % 4));
  }
  return create_array_writer(output, format, extent, precision, matrix, threads);
}

}  // namespace unmatrix::io
