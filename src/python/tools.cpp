// load, check and bake for the Python package. Options come as words, and results go as dicts.
#include <algorithm>
#include <unmatrix/tools.hpp>

#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "io/stream/rest_arrays.hpp"
#include "python/folders.hpp"
#include "python/keywords.hpp"
#include "python/module.hpp"
#include "tools/api/options.hpp"
#include "tools/api/outcome.hpp"
#include "tools/api/read.hpp"
#include "tools/bake/bake.hpp"
#include "tools/check/reports/report.hpp"

namespace unmatrix::python {
namespace {

using Entries = std::initializer_list<std::pair<const char*, Object>>;

Object dict(Entries entries) {
  Object made = Object::own(PyDict_New());
  for (const auto& [key, value] : entries) {
    made.set(key, value);
  }
  return made;
}

template <class Items, class Convert>
Object list(const Items& items, const Convert& convert) {
  Object made = Object::own(PyList_New(static_cast<Py_ssize_t>(items.size())));
  Py_ssize_t place = 0;
  for (const auto& item : items) {
    PyList_SetItem(made.get(), place++, convert(item).release());
  }
  return made;
}

Object count(std::optional<std::size_t> value) {
  return value ? Object::own(PyLong_FromSize_t(*value)) : none();
}

Object real(std::optional<double> value) {
  return value ? Object::own(PyFloat_FromDouble(*value)) : none();
}

Object path_text(const std::string& path) {
  return Object::own(PyUnicode_DecodeFSDefault(path.c_str()));
}

/// Raises the outcome's error, if it has one.
Object result(const Outcome& outcome, Entries entries) {
  if (!outcome.error.empty()) {
    fail(outcome.error == api::out_of_memory ? PyExc_MemoryError : PyExc_ValueError, "%s",
         outcome.error.c_str());
  }
  Object made = dict(entries);
  made.set("warnings", list(outcome.warnings, text));
  made.set("dependencies", list(outcome.dependencies, path_text));
  return made;
}

Object moment_tuple(const Moment& moment) {
  return tuple({count(moment.frame), real(moment.seconds), real(moment.source_frame)});
}

Object range_pair(const FrameRange& range) {
  return tuple({moment_tuple(range.first), moment_tuple(range.last)});
}

Object name_at(std::optional<std::size_t> index, const std::string& name) {
  return index ? text(name) : none();
}

Object cause_dict(const Cause& cause) {
  return dict({{"kind", text(cause.kind)},
               {"text", text(cause.text)},
               {"node", name_at(cause.node_index, cause.node)},
               {"node_index", count(cause.node_index)}});
}

Object finding_dict(const Finding& finding) {
  return dict({{"kind", text(finding.kind)},
               {"fails", boolean(finding.fails)},
               {"text", text(finding.text)},
               {"advice", text(finding.advice)},
               {"node", name_at(finding.node_index, finding.node)},
               {"node_index", count(finding.node_index)},
               {"clip", name_at(finding.clip_index, finding.clip)},
               {"clip_index", count(finding.clip_index)},
               {"frame_count", count(finding.frame_count)},
               {"ranges", list(finding.ranges, range_pair)},
               {"worst", real(finding.worst)},
               {"worst_at", moment_tuple(finding.worst_at)},
               {"part", finding.part.empty() ? none() : text(finding.part)},
               {"drop_error", real(finding.drop_error)},
               {"cause", finding.cause ? cause_dict(*finding.cause) : none()}});
}

void append(const Object& bytearray, std::string_view bytes) {
  const Py_ssize_t size = PyByteArray_Size(bytearray.get());
  if (PyByteArray_Resize(bytearray.get(), size + static_cast<Py_ssize_t>(bytes.size())) != 0) {
    throw Raised();
  }
  std::copy(bytes.begin(), bytes.end(), PyByteArray_AsString(bytearray.get()) + size);
}

Object bytearray_of(std::string_view bytes) {
  return Object::own(
      PyByteArray_FromStringAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size())));
}

/// The kind, the shape and the items of each.
Object rest_dict(const io::Contents& contents) {
  Object made = dict({});
  for (const auto& [name, array] :
       contents.skeleton ? io::rest_arrays(*contents.skeleton, contents.frame_time, contents.clips)
                         : io::RestArrays()) {
    made.set(name,
             tuple({text(std::string(1, array.kind)), list(array.shape, count),
                    array.kind == 'U' ? list(array.texts, text) : list(array.numbers, real)}));
  }
  return made;
}

Object loaded_dict(const Loaded& loaded, const io::Contents& contents) {
  const auto clip_pair = [](const Clip& clip) {
    return tuple({text(clip.name), count(clip.frame_count)});
  };
  const auto field_pair = [](const Field& field) {
    return tuple({text(field.name), list(field.values, text)});
  };
  const auto& known = contents.unit_and_axes;
  return result(
      loaded,
      {{"shape", list(loaded.shape, count)},
       {"item", tuple({count(row_count(contents.layout)), count(column_count(contents.layout))})},
       {"precision", text(name(contents.precision))},
       {"vectors", text(name(io::vectors_of(contents.layout)))},
       {"guessed", boolean(contents.vectors_guessed)},
       {"space", contents.skeleton ? text(name(contents.skeleton->space)) : none()},
       {"names", list(loaded.names, text)},
       {"parents", contents.skeleton && contents.skeleton->parents_lost
                       ? none()
                       : list(loaded.parents, integer)},
       {"rest", rest_dict(contents)},
       {"times", bytearray_of(io::Numbers::bytes_of(loaded.times))},
       {"clips", list(loaded.clips, clip_pair)},
       {"fields", list(loaded.fields, field_pair)},
       {"meters", real(loaded.meters)},
       {"axes", known && known->declares_axes ? list(known->axes, integer) : none()},
       {"bvh_header", text(tools::bvh_header_of(contents))}});
}

Object row_tuple(const tools::OptionRow& row) {
  constexpr std::array types{"text", "texts", "number", "count", "toggle", "file", "folder"};
  return tuple({text(io::keyword_of(row.name)),
                text(types.at(static_cast<std::size_t>(row.parser.type))),
                tuple_of(row.parser.names), text(row.help)});
}

}  // namespace

Object module::option_rows(const Object& call) {
  tools::Settings unused;
  const std::size_t place = python::choice("call", call, {"read", "check", "bake"});
  return list(api::options_of(static_cast<api::Call>(place), unused), row_tuple);
}

Object module::check_reading(const Object& options) {
  api::settings_of(api::by_name<ReadOptions>(options.texts()));
  return none();
}

Object module::read(const Object& path, const Object& name, const Object& options) {
  const std::string input = path.text();
  const std::string clip_name = name.text();
  Loaded loaded;
  io::ReadOptions reading = api::reading_into(
      loaded, api::settings_of(api::by_name<ReadOptions>(options.texts())).reading);
  reading.keep_original = true;
  std::optional<api::Loading> opened;
  double noise = 0;
  without_gil([&] {
    io::MatrixReader& reader =
        opened.emplace(open_file_or_folder(input, clip_name, reading), loaded).reader();
    if (!reading.vectors) {
      reader.use_column_vectors();
    }
    noise = reader.rounding();
  });
  api::Loading& loading = opened.value();
  const Object numbers = bytearray_of({});
  const Object scales = bytearray_of({});
  const Object quadrants = bytearray_of({});
  io::MatrixBlock block;
  for (bool more = true; more; check_signals()) {
    without_gil([&] { more = loading.read(block); });
    append(numbers, more ? block.numbers.bytes() : "");
    append(scales, more && loading.contents().has_scales ? block.scales.bytes() : "");
    if (more && loading.contents().has_quadrants) {
      block.quadrants.resize(3 * block.count, io::no_quadrant);
      append(quadrants, io::Numbers::bytes_of(block.quadrants));
    }
  }
  const Object found = loaded_dict(loaded, loading.reader().as_read());
  found.set("quadrants", quadrants);
  found.set("noise", real(noise));
  return tuple({numbers, scales, found});
}

Object module::check_file(const Object& path, const Object& options) {
  const std::string input = path.text();
  const auto given = api::by_name<CheckOptions>(options.texts());
  Report report;
  without_gil([&] { report = unmatrix::check_file(input, given); });
  return result(report, {{"passed", boolean(report.passed)},
                         {"matrix_count", count(report.matrix_count)},
                         {"ignored_count", count(report.ignored_count)},
                         {"findings", list(report.findings, finding_dict)}});
}

Object module::page(const Object& path, const Object& title) {
  const std::string input = path.text();
  const std::string name = title.text();
  std::string html;
  without_gil([&] {
    tools::CheckedFile file =
        tools::check_file(io::File::open(input), {}, {{}, {}, tools::sketch_room(1)});
    file.name = name;
    const auto report = tools::html_report({{}, {}, false});
    report->add(file);
    html = report->text("");
  });
  return Object::own(PyUnicode_FromString(html.c_str()));
}

Object module::bake_files(const Object& inputs, const Object& output, const Object& options) {
  const Names paths = inputs.texts();
  const std::string target = output.text();
  const auto given = api::by_name<BakeOptions>(options.texts());
  Baked baked;
  without_gil([&] { baked = unmatrix::bake_files(paths, target, given); });
  return result(baked, {{"node_count", count(baked.node_count)},
                        {"clip_count", count(baked.clip_count)},
                        {"key_count", count(baked.key_count)},
                        {"error_reached", real(baked.error_reached)}});
}

}  // namespace unmatrix::python
