#include "cli/destination.hpp"

#include <algorithm>
#include <map>

#include "io/base/failure.hpp"
#include "io/base/fingerprint.hpp"
#include "io/base/folders.hpp"
#include "io/base/output_file.hpp"
#include "io/base/path.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"

namespace unmatrix::cli {
namespace {

/// The format that a path's extension names. Empty if it has none.
std::string format_in(const std::string& path) {
  const std::string extension = io::extension_of(path);
  return extension.empty() ? "" : extension.substr(1);
}

Conversion conversion_to_file(const Arguments& arguments) {
  if (names_folder(arguments.output)) {
    io::fail("{}: is a folder; name a .npy or .csv file with -o", arguments.output);
  }
  const std::string named = format_in(arguments.output);
  const bool known = io::parts_format_named(named) != nullptr;
  std::string format = arguments.format;
  if (format.empty()) {
    if (!known && !named.empty() && named != "txt") {
      io::fail("{}: cannot write .{} files; end the name with .csv, .npy or .npz", arguments.output,
               named);
    }
    format = known ? named : "csv";
  } else if (known && named != format) {
    io::fail("{}: the name does not fit --format {}", arguments.output, format);
  }
  return {{arguments.inputs.front(), "", false, ""}, arguments.output, format};
}

std::vector<Conversion> conversions_to_folder(const Arguments& arguments,
                                              const std::string& format) {
  const std::vector<Input> inputs = list_inputs(arguments, arguments.output);
  // In lower case, since many file systems take such names for one.
  std::map<std::string, std::size_t> uses;
  for (const Input& input : inputs) {
    ++uses[io::lower_case(input.name)];
  }
  std::vector<Conversion> conversions;
  std::map<std::string, std::string> input_by_name;
  for (const Input& input : inputs) {
    const bool shared = input.found && uses[io::lower_case(input.name)] > 1;
    const std::string name =
        fmt::format("{}{}.{}", input.name, shared ? "." + io::fingerprint(input.name) : "", format);
    conversions.push_back({input, io::joined(arguments.output, name), format});
    const auto [earlier, is_new] = input_by_name.emplace(io::lower_case(name), input.path);
    if (!is_new) {
      io::fail("{} and {} would both be written to {}; give them separate runs and folders",
               earlier->second, input.path, conversions.back().output);
    }
  }
  return conversions;
}

/// Where a folder is its own destination, an earlier run's outputs are among its files. A folder of
/// clips often holds their character too.
void forget_other_files(std::vector<Conversion>& conversions, const std::string& character,
                        Outputs kind) {
  std::map<io::FileIdentity, std::string> outputs;
  for (const Conversion& conversion : conversions) {
    if (const auto identity = io::identity_of_output(conversion.output)) {
      outputs.emplace(*identity, conversion.output);
    }
  }
  const auto is_other = [&](const Conversion& conversion) {
    const Input& input = conversion.input;
    const auto identity = io::identity_of_input(input.path);
    const auto output = identity ? outputs.find(*identity) : outputs.end();
    return is_found_as(input, character) ||
           (output != outputs.end() && is_earlier_output(input, output->second) &&
            (kind == Outputs::unmarked ||
             io::parts_format_of(io::File::open(input.path)) != nullptr));
  };
  conversions.erase(std::remove_if(conversions.begin(), conversions.end(), is_other),
                    conversions.end());
}

/// Enters them in the ledger.
std::vector<Conversion> entered(std::vector<Conversion> conversions, const Arguments& arguments) {
  for (const Conversion& conversion : conversions) {
    arguments.ledger->add_output(conversion.output);
  }
  for (const Conversion& conversion : conversions) {
    arguments.ledger->add_input(conversion.input.path);
  }
  if (!arguments.baking.onto.empty()) {
    arguments.ledger->add_input(arguments.baking.onto);
  }
  return conversions;
}

}  // namespace

bool has_many_inputs(const Arguments& arguments) {
  return arguments.inputs.size() > 1 ||
         (is_folder(arguments.inputs.front()) && !arguments.reading.stack);
}

bool names_folder(const std::string& output) {
  return io::is_separator(output.back()) || is_folder(output);
}

std::vector<Conversion> plan_folder(const Arguments& arguments, const std::string& format,
                                    Outputs kind) {
  std::vector<Conversion> conversions = conversions_to_folder(arguments, format);
  forget_other_files(conversions, arguments.baking.onto, kind);
  conversions = entered(std::move(conversions), arguments);
  io::make_folders(arguments.output);
  return conversions;
}

std::vector<Conversion> plan_conversions(const Arguments& arguments, Outputs kind) {
  const std::string& output = arguments.output;
  if (!names_folder(output)) {
    if (!has_many_inputs(arguments)) {
      return entered({conversion_to_file(arguments)}, arguments);
    }
    if (output == "-" || io::parts_format_named(format_in(output)) != nullptr) {
      io::fail(
          "{} need a folder for their outputs, as in -o parts --format npz, or --merge for one "
          "file",
          arguments.inputs.size() > 1 ? "several inputs" : "the files of a folder");
    }
  }
  return plan_folder(arguments, arguments.format.empty() ? "csv" : arguments.format, kind);
}

MergePlan plan_merge(const Arguments& arguments) {
  if (names_folder(arguments.output)) {
    io::fail("{}: is a folder, and --merge writes one file, as in -o set.npz", arguments.output);
  }
  const Conversion conversion = conversion_to_file(arguments);
  MergePlan plan{{}, conversion.output, conversion.format};
  arguments.ledger->add_output(plan.output);
  for (Input& input : list_inputs(arguments)) {
    if (!is_earlier_output(input, plan.output) ||
        io::parts_format_of(io::File::open(input.path)) == nullptr) {
      arguments.ledger->add_input(input.path);
      plan.inputs.push_back(std::move(input));
    }
  }
  return plan;
}

std::string name_of_inputs(const Arguments& arguments) {
  const std::vector<std::string>& inputs = arguments.inputs;
  if (inputs.size() > 1) {
    return io::counted(inputs.size(), "input", "inputs");
  }
  return inputs.front() == "-" ? "standard input" : inputs.front();
}

std::vector<Input> inputs_of(const std::vector<Conversion>& conversions) {
  std::vector<Input> inputs;
  std::transform(conversions.begin(), conversions.end(), std::back_inserter(inputs),
                 [](const Conversion& conversion) { return conversion.input; });
  return inputs;
}

void make_folder_for(const Conversion& conversion) {
  if (conversion.input.found) {
    io::make_folders(io::folder_of(conversion.output));
  }
}

Conversion plan_joint_conversion(const Arguments& arguments) {
  Conversion conversion = conversion_to_file(arguments);
  arguments.ledger->add_output(conversion.output);
  for (const std::string& input : arguments.inputs) {
    arguments.ledger->add_input(input);
  }
  return conversion;
}

}  // namespace unmatrix::cli
