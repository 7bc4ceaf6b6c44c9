// Stored parts show only some of their options: a CSV has no room for more, and Python is to save
// the same bytes however it came by the matrices. So a fingerprint of all goes beside the bytes:
// into the file's note, or on a disk without notes into a hidden file, unless none was given.
#include "cli/up_to_date.hpp"

#include <algorithm>

#include "io/base/fingerprint.hpp"
#include "io/base/folders.hpp"
#include "io/base/input_watch.hpp"
#include "io/base/path.hpp"
#include "io/formats.hpp"
#include "io/stream/stored_options.hpp"

namespace unmatrix::cli {
namespace {

std::string path_of_record(const std::string& output) {
  return io::joined(io::folder_of(output), "." + io::file_name_of(output) + ".options");
}

std::string note_for(const PlannedParts& planned) {
  std::string text = io::options_text(planned.header);
  for (const auto& [option, value] : planned.given) {
    text += fmt::format("\n{}={}", option, value);
  }
  return io::fingerprint(text);
}

/// The two files are not replaced in one step, so the record also says which output it is for.
std::string record_for(const io::File& output, const PlannedParts& planned) {
  return fmt::format("{} {} {}\n", note_for(planned), output.size(),
                     io::fingerprint(output.head(io::worth_a_write)));
}

bool has_record(const io::File& output, const PlannedParts& planned) {
  io::system::Error without_notes;
  if (const std::string note = io::system::note_of(output.handle(), without_notes); !note.empty()) {
    return note == note_for(planned);
  }
  if (const std::string path = path_of_record(planned.path); io::leads_to_file(path)) {
    return io::File::open(path).head(io::worth_a_write) == record_for(output, planned);
  }
  return without_notes && planned.given.empty();
}

}  // namespace

bool is_newer_than_input(const std::string& output, const std::string& input) {
  using io::system::Kind;
  const io::system::Facts made = io::system::facts_of(output);
  if (output == "-" || input == "-" || made.kind != Kind::file) {
    return false;
  }
  const auto is_older = [&](const std::string& path) {
    const io::system::Facts source = io::system::facts_of(path);
    return source.kind != Kind::pipe && source.modified <= made.modified;
  };
  if (!is_older(input)) {
    return false;
  }
  const std::vector<std::string> companions = io::companions_of(input);
  return std::all_of(companions.begin(), companions.end(), is_older);
}

bool is_newer_than_all(const std::string& output, const tools::FileSurvey& survey) {
  const auto is_older = [&](const std::string& path) { return is_newer_than_input(output, path); };
  return std::all_of(survey.files.begin(), survey.files.end(),
                     [&](const tools::SurveyedFile& file) { return is_older(file.input.path); }) &&
         std::all_of(survey.dependencies.begin(), survey.dependencies.end(), is_older);
}

bool has_options(const PlannedParts& planned) {
  // What is opened here is no input of the run.
  const io::InputWatch apart;
  try {
    const io::File file = io::File::open(planned.path);
    const io::PartsFormat* format = io::parts_format_named(planned.format);
    return has_record(file, planned) && format->holds_parts(file) &&
           format->matches(file, planned.header);
  } catch (const io::Failure&) {
    return false;
  }
}

void commit_with_options(io::OutputFile& output, const PlannedParts& planned) {
  const bool lacks_note =
      output.is_seekable() && io::system::set_note(output.file().handle(), note_for(planned));
  if (lacks_note && !planned.given.empty()) {
    io::OutputFile record(path_of_record(planned.path));
    record.file().append(record_for(output.file(), planned));
    record.commit();
  }
  output.commit();
  if (lacks_note && planned.given.empty()) {
    io::system::remove(path_of_record(planned.path));
  }
}

}  // namespace unmatrix::cli
