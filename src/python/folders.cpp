#include "python/folders.hpp"

#include <unmatrix/tools.hpp>

#include "io/base/folders.hpp"
#include "io/formats.hpp"
#include "python/module.hpp"
#include "tools/api/options.hpp"
#include "tools/api/outcome.hpp"
#include "tools/dataset_reader.hpp"
#include "tools/file_survey.hpp"
#include "tools/world_positions.hpp"

namespace unmatrix::python {
namespace {

io::ReadOptions reading_of(const Object& options, Outcome& outcome) {
  return api::reading_into(outcome,
                           api::settings_of(api::by_name<ReadOptions>(options.texts())).reading);
}

/// Only files that may well hold something else are opened, so that listing stays cheap. One that
/// is broken stays in the list, and fails where it is read.
std::vector<std::string> names_with_matrices(const std::string& folder,
                                             const io::ReadOptions& reading) {
  std::vector<std::string> names;
  tools::Remarks remarks;
  for (const tools::InputFile& file : tools::files_in(folder, reading)) {
    if (tools::has_general_format(file.path)) {
      const tools::FileSurvey survey = tools::survey_files({file}, reading, remarks);
      if (survey.files.empty() && survey.failures.empty()) {
        continue;
      }
    }
    names.push_back(file.name);
  }
  remarks.tell(reading.notify);
  return names;
}

Object as_bytearray(const std::string& bytes) {
  return Object::own(
      PyByteArray_FromStringAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size())));
}

}  // namespace

io::MatrixReader open_file_or_folder(const std::string& path, const std::string& name_in_folder,
                                     const io::ReadOptions& reading) {
  const std::string input = api::input_path(path, reading);
  if (!name_in_folder.empty()) {
    return tools::open_dataset(input, {{input, name_in_folder, false, ""}}, reading);
  }
  if (reading.stack || !io::leads_to_folder(input)) {
    return io::open_matrices(input, reading);
  }
  io::ReadOptions on_every_core = reading;
  on_every_core.threads = 0;
  return tools::open_dataset(input, tools::files_in(input, reading), on_every_core);
}

Object module::files_in(const Object& folder, const Object& options) {
  const std::string path = folder.text();
  Outcome outcome;
  const io::ReadOptions reading = reading_of(options, outcome);
  std::vector<std::string> names;
  without_gil([&] { names = names_with_matrices(path, reading); });
  const Object found = Object::own(PyList_New(0));
  for (const std::string& name : names) {
    found.attribute("append")({Object::own(PyBytes_FromString(name.c_str()))});
  }
  return tuple({found, tuple_of(outcome.warnings)});
}

Object module::world_positions(const Object& path, const Object& options) {
  const std::string input = path.text();
  Outcome outcome;
  const io::ReadOptions reading = reading_of(options, outcome);
  std::optional<io::MatrixReader> opened;
  without_gil([&] { opened.emplace(open_file_or_folder(input, "", reading)); });
  io::MatrixReader& reader = opened.value();
  const std::size_t site_count = tools::most_end_sites(reader.contents());
  const tools::WorldPositions positions(reader, site_count);
  io::MatrixBlock block;
  io::Numbers joints;
  io::Numbers sites;
  std::string all_joints;
  std::string all_sites;
  for (bool more = true; more; check_signals()) {
    without_gil([&] {
      more = reader.read(block);
      if (more) {
        positions.find(block, joints, sites);
        all_joints += joints.bytes();
        all_sites += sites.bytes();
      }
    });
  }
  return tuple({as_bytearray(all_joints), as_bytearray(all_sites),
                text(name(reader.contents().precision)),
                integer(static_cast<std::ptrdiff_t>(reader.contents().extent.tracks())),
                integer(static_cast<std::ptrdiff_t>(site_count)), tuple_of(outcome.warnings)});
}

}  // namespace unmatrix::python
