#include "cli/dataset.hpp"

#include "io/base/folders.hpp"
#include "io/base/output_file.hpp"
#include "io/base/path.hpp"
#include "io/base/text.hpp"

namespace unmatrix::cli {

bool is_folder(const std::string& path) { return path != "-" && io::leads_to_folder(path); }

std::vector<Input> list_inputs(const Arguments& arguments, const std::string& except) {
  const std::vector<std::string>& paths = arguments.inputs;
  std::vector<Input> inputs;
  for (const std::string& path : paths) {
    if (!is_folder(path)) {
      inputs.push_back({path, path == "-" ? "stdin" : io::file_name_of(path), false, ""});
      continue;
    }
    const std::string own_name =
        io::file_name_of(io::without_last_separators(io::system::absolute_path(path)));
    if (arguments.reading.stack) {
      inputs.push_back({path, own_name, false, ""});
      continue;
    }
    for (Input& input : tools::files_in(path, arguments.reading, except)) {
      input.name = paths.size() > 1 ? io::joined(own_name, input.name) : input.name;
      inputs.push_back(std::move(input));
    }
  }
  return inputs;
}

bool is_found_as(const Input& input, const std::string& path) {
  const auto identity = input.found && !path.empty() ? io::identity_of_input(path) : std::nullopt;
  return identity && identity == io::identity_of_input(input.path);
}

bool is_earlier_output(const Input& input, const std::string& output) {
  return io::lower_case(io::file_name_of(input.path)) == io::lower_case(io::file_name_of(output)) &&
         is_found_as(input, output);
}

}  // namespace unmatrix::cli
