#include "cli/flags.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "cli/dataset.hpp"
#include "io/base/failure.hpp"
#include "io/base/fingerprint.hpp"
#include "io/base/folders.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"

namespace unmatrix::cli {
namespace {

using tools::Group;
using namespace tools::parsers;

[[noreturn]] void refuse_value(const std::string& flag, std::string_view text,
                               const std::string& help) {
  io::fail("{} cannot be {}. {}", flag, io::excerpt(text), help);
}

Flag flag_of(const std::string& names, const std::string& placeholder, const std::string& help,
             const tools::Parser& parser, Flag::Use use = Flag::Use::optional) {
  using Type = tools::Parser::Type;
  const auto store = [names, help, parser](const std::string& text) {
    try {
      expect(parser.type != Type::folder || is_folder(text), text, "a folder");
      parser.store(parser.type == Type::toggle ? "true" : text);
    } catch (const tools::WrongValue&) {
      refuse_value(names, text, help);
    }
  };
  return {names, placeholder, help, store, parser.type == Type::texts ? Flag::Use::repeatable : use,
          ""};
}

/// What an output's record keeps of an option's value. Empty where it changes no number. A file is
/// known by its bytes, wherever it lies.
std::string recorded_value(const tools::OptionRow& row, const std::string& text) {
  using Type = tools::Parser::Type;
  const std::string_view option = row.name;
  if (row.group == Group::gate || row.group == Group::baking || row.group == Group::threads ||
      row.parser.type == Type::folder || (option == "space" && text == "local") ||
      (!row.parser.names.empty() && text == "auto")) {
    return "";
  }
  if (row.parser.type == Type::file && io::leads_to_file(text)) {
    const io::File file = io::File::open(text);
    return io::fingerprint(file.head(file.size()));
  }
  double number = 0;
  if (row.parser.type == Type::number && io::parse_number(text, number)) {
    return fmt::format("{}", number);
  }
  return row.parser.type == Type::toggle ? "yes" : text;
}

Flag recorded_flag(const tools::OptionRow& row, Settings& settings) {
  Flag flag = flag_of(as_flag(row.name, {}), row.placeholder, row.help, row.parser);
  flag.store = [store = flag.store, &row, &settings](const std::string& text) {
    store(text);
    if (const std::string value = recorded_value(row, text); !value.empty()) {
      std::string& all = settings.given[row.name];
      all += (all.empty() ? "" : ",") + value;
    }
  };
  return flag;
}

/// The rows of a group, between flags that only the program has.
Flags shared_flags(const tools::OptionTable& table, Settings& settings, Group group,
                   Flags flags = {}, const Flags& after = {}) {
  for (const tools::OptionRow& row : table) {
    if (row.group == group && !row.help.empty()) {
      flags.push_back(recorded_flag(row, settings));
    }
  }
  flags.insert(flags.end(), after.begin(), after.end());
  return flags;
}

double finite_number(double value) {
  require(std::isfinite(value), value, "finite");
  return value;
}

std::optional<Rotation> parse_form(const std::string& text) {
  const std::optional<RotationFormat> format = parse_rotation_format(text);
  return format ? std::optional(format->form) : std::nullopt;
}

std::optional<std::string> parse_bake_format(const std::string& text) {
  return text == "glb" || text == "gltf" || text == "bvh" ? std::optional(text) : std::nullopt;
}

std::optional<std::string> parse_format(const std::string& text) {
  return io::parts_format_named(text) == nullptr ? std::nullopt : std::optional(text);
}

/// `check` is given each word of a list with commas, and returns what is stored for it.
template <class Check>
Flag parts_flag(const char* name, const char* help, std::vector<std::string>& parts, Check check) {
  const auto store = [name, help, &parts, check](const std::string& list) {
    for (const std::string_view word : io::split(list, ',')) {
      const std::optional<std::string> part = check(word);
      if (!part) {
        refuse_value(name, word, help);
      }
      parts.push_back(*part);
    }
  };
  return {name, "PART,...", help, store, Flag::Use::repeatable, ""};
}

/// It is checked once the method is known.
std::optional<std::string> kept_part(std::string_view word) { return std::string(word); }

/// The method is the file's, and the parts of the polar one answer to the names of both.
std::optional<std::string> dropped_part(std::string_view word) {
  Options polar;
  polar.method = Method::polar;
  const std::optional<io::PartSpec> part = io::find_part(io::trimmed(word), polar);
  return part ? std::optional(part->word()) : std::nullopt;
}

Flags report_flags(Checking& checking) {
  return {flag_of("--json", "", "Print the findings as JSON", toggle(checking.json)),
          flag_of("--junit", "FILE", "Write a file of JUnit XML, with a test for each input",
                  named_file(checking.junit)),
          flag_of("--html", "FILE", "Write a file with one page that draws the findings",
                  named_file(checking.html))};
}

Flags baked_file_flags(Settings& settings) {
  return {flag_of("-o,--output", "PATH",
                  "The .glb, .gltf or .bvh file to write, or a folder for one of each input",
                  any_text(settings.output), Flag::Use::required),
          flag_of("--format", "FORMAT",
                  "The format where -o names a folder: glb (default), gltf or bvh",
                  parsed(settings.format, parse_bake_format))};
}

Flags continuity_flags(Settings& settings) {
  const auto set_to = [&settings](bool continuous) {
    return [&settings, continuous](const std::string& /*none*/) {
      settings.policy.continuous = continuous;
      settings.given["continuous"] = continuous ? "yes" : "no";
    };
  };
  return {{"--continuous", "", "Each frame follows the one before (default for animations)",
           set_to(true), Flag::Use::optional, ""},
          {"--no-continuous", "", "Each matrix stands alone (default for arrays)", set_to(false),
           Flag::Use::optional, "--continuous"}};
}

Flags rotation_flags(Options& options) {
  return {
      flag_of("--method", "NAME", "The method: thomas (default) or polar",
              parsed(options.method, parse_method)),
      // What may follow the form's name waits for apply_rotation_suffixes(), which sees all flags.
      flag_of("--rotation", "FORM",
              "The form: quaternion (default), quaternion-wxyz, euler, axis-angle, matrix, "
              "6d-columns, 6d-rows or 6d-interleaved; also as in euler:ZXY:degrees",
              parsed(options.rotation, parse_form)),
      flag_of("--order", "AXES",
              "Euler axes, such as xyz (default) or zxz; upper case for moving axes",
              parsed(options.order, parse_euler_order)),
      flag_of("--degrees", "", "Angles are in degrees, not radians", toggle(options.degrees))};
}

}  // namespace

std::string as_flag(std::string_view option, std::string_view value) {
  std::string flag = fmt::format("--{}", option);
  std::replace(flag.begin(), flag.end(), '_', '-');
  const char* quote = value.find_first_of("*? ") == std::string_view::npos ? "" : "'";
  return value.empty() ? flag : fmt::format("{} {}{}{}", flag, quote, value, quote);
}

Flags flags_of(Takes takes, const tools::OptionTable& table, Settings& settings) {
  switch (takes) {
    case Takes::reading: return shared_flags(table, settings, Group::reading);
    case Takes::space: return shared_flags(table, settings, Group::space);
    case Takes::gate:
      return shared_flags(table, settings, Group::gate, {}, report_flags(settings.checking));
    case Takes::baking:
      return shared_flags(table, settings, Group::baking, baked_file_flags(settings));
    case Takes::tolerance: return shared_flags(table, settings, Group::tolerance);
    case Takes::mirror: return shared_flags(table, settings, Group::mirror);
    case Takes::noise: return shared_flags(table, settings, Group::noise);
    case Takes::reproducible: return shared_flags(table, settings, Group::reproducible);
    case Takes::threads: return shared_flags(table, settings, Group::threads);
    case Takes::page:
      return {flag_of("-o,--output", "FILE", "The .html file to write", any_text(settings.output),
                      Flag::Use::required)};
    case Takes::fraction:
      return {flag_of("--at", "T",
                      "Where to blend: a number, 0 for the first input and 1 for the second",
                      number(settings.at, finite_number), Flag::Use::required)};
    case Takes::output:
      return {flag_of("-o,--output", "PATH",
                      "Where to write, in the extension's format (default: CSV on standard output)",
                      any_text(settings.output))};
    case Takes::output_format:
      return {flag_of("--format", "FORMAT",
                      "The format where -o names a folder: csv (default), npy or npz",
                      parsed(settings.format, parse_format))};
    case Takes::resuming:
      return {flag_of("--skip-existing", "",
                      "Leave out inputs whose output is newer and has the same options",
                      toggle(settings.skip_existing))};
    case Takes::merging:
      return {flag_of("--merge", "", "Write all clips of all inputs end to end into one file",
                      toggle(settings.merge))};
    case Takes::world_positions:
      return {flag_of("--world-positions", "",
                      "Also write where each joint and each end site is in the world",
                      toggle(settings.world_positions))};
    case Takes::target_form:
      return {flag_of("--to", "FORM", "The form to write, named as for --from",
                      parsed(settings.target_form, parse_rotation_format), Flag::Use::required)};
    case Takes::backend:
      return {flag_of("--backend", "NAME",
                      "The back end: auto (default), reference, sse, avx2, avx512, neon or plain",
                      parsed(settings.policy.options.backend, parse_backend))};
    case Takes::stored_parts:
      return {flag_of("--parts", "PATH", "Check this output of decompose instead of the back ends",
                      any_text(settings.parts))};
    case Takes::depfile:
      return {flag_of("--depfile", "FILE",
                      "Write a rule for Make or Ninja that names every file that was read",
                      any_text(settings.depfile))};
    case Takes::continuity: return continuity_flags(settings);
    case Takes::keep:
      return {parts_flag("--keep",
                         "Write only the status and any of: translation, scale, shear, rotation, "
                         "perspective, homogeneous (default: all)",
                         settings.kept, kept_part)};
    case Takes::drop:
      return {parts_flag(
          "--drop",
          "Leave out any of: shear, scale, rotation, translation, perspective, homogeneous",
          settings.dropped, dropped_part)};
    case Takes::side:
      return {flag_of("--vectors", "SIDE",
                      "Write matrices for row or column vectors (default: as the parts record)",
                      one_of(settings.reading.vectors, io::all_vectors, "auto"))};
    case Takes::rotation: return rotation_flags(settings.policy.options);
    case Takes::one_input:
    case Takes::optional_input:
    case Takes::many_inputs:
    case Takes::two_inputs: break;
  }
  return {};
}

}  // namespace unmatrix::cli
