// What the Python package calls for files. Everything but the numbers goes both ways as JSON.
#include <nlohmann/json.hpp>

#include "io/failure.hpp"
#include "io/matrix_reader.hpp"
#include "io/parts_file.hpp"
#include "io/text.hpp"

namespace {

using namespace unmatrix;
using Json = nlohmann::json;

/// Is given each piece of a result: "numbers", "scales" and "times" as they lie in memory, and at
/// the end "summary". It returns 0 to stop.
using Sink = int (*)(const char* kind, const char* bytes, std::size_t size);

io::ReadOptions options_of(const Json& given) {
  io::ReadOptions options;
  if (given.at("vectors") != "auto") {
    options.vectors = given["vectors"] == "row" ? io::Vectors::row : io::Vectors::column;
  }
  if (given.at("precision") != "auto") {
    options.precision = given["precision"] == "f32" ? io::Precision::f32 : io::Precision::f64;
  }
  if (!given.at("fps").is_null()) {
    options.fps = given["fps"].get<double>();
  }
  options.space = given.at("space") == "world" ? io::Space::world : io::Space::local;
  given.at("array").get_to(options.array);
  given.at("columns").get_to(options.columns);
  given.at("clip").get_to(options.clip);
  given.at("asset_root").get_to(options.asset_root);
  return options;
}

void add_texts(const std::vector<std::string>& texts, Json& list) {
  list = list.is_null() ? Json::array() : std::move(list);
  for (const std::string& text : texts) {
    list.push_back(io::to_utf8(text));
  }
}

void describe(const io::MatrixReader& reader, Json& summary) {
  const io::Contents& contents = reader.contents();
  summary["shape"] = io::joined(contents.extent.final_shape(reader.count()),
                                {row_count(contents.layout), column_count(contents.layout)});
  summary["precision"] = name(contents.precision);
  summary["vectors"] = name(io::vectors_of(contents.layout));
  add_texts(contents.labels, summary["label_names"]);
  if (contents.skeleton) {
    add_texts(contents.skeleton->names, summary["names"]);
    summary["parents"] = contents.skeleton->parents;
  }
  if (contents.measures) {
    summary["meters"] = contents.measures->meters;
    summary["up"] = contents.measures->axes[1];
  }
  for (const io::ClipName& clip : contents.clips) {
    add_texts({clip.name}, summary["clip_names"]);
  }
}

void read_all(const char* path, const char* options_text, Sink sink, Json& summary) {
  io::ReadOptions options = options_of(Json::parse(options_text));
  options.notify = [&](const std::string& line) {
    summary["notes"].push_back(io::printable(line));
  };
  const io::File file = io::File::open(path);
  if (io::parts_format_of(file) != nullptr) {
    io::fail("{}: holds parts, not matrices; numpy.load reads an NPZ of them for compose", path);
  }
  io::MatrixReader reader(file, options);
  const auto send = [&](const char* kind, std::string_view bytes) {
    if (!bytes.empty() && sink(kind, bytes.data(), bytes.size()) == 0) {
      throw std::bad_alloc();
    }
  };
  for (io::MatrixBlock block; reader.read(block);) {
    send("numbers", block.numbers.bytes());
    send("scales", reader.contents().has_scales ? block.scales.bytes() : "");
    send("times", io::Numbers::bytes_of(block.times));
    send("clips", io::Numbers::bytes_of(
                      std::vector(block.times.size(), static_cast<std::int32_t>(block.clip))));
    add_texts(block.labels, summary["labels"]);
  }
  describe(reader, summary);
}

}  // namespace

extern "C" void unmatrix_python_load(const char* path, const char* options, Sink sink) try {
  Json summary{{"notes", Json::array()}, {"labels", Json::array()}};
  try {
    read_all(path, options, sink, summary);
  } catch (const io::Failure& failure) {
    summary = {{"error", io::printable(failure.what())}};
  }
  const std::string text = summary.dump();
  sink("summary", text.data(), text.size());
} catch (const std::exception&) {
  return;  // Without a summary, the package reports a lack of memory.
}
