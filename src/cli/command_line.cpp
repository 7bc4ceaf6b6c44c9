// Turns the words of a call into Arguments. No other file includes CLI11.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <unmatrix/unmatrix.hpp>

#include "cli/flags.hpp"
#include "cli/option_list.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/folders.hpp"
#include "io/base/text.hpp"

namespace unmatrix::cli {
namespace {

void add_flag(CLI::App& app, const Flag& flag) {
  const auto store_each = [store = flag.store](const CLI::results_t& words) {
    std::for_each(words.begin(), words.end(), store);
    return true;
  };
  CLI::Option* option = flag.placeholder.empty()
                            ? app.add_flag_callback(
                                  flag.names, [store = flag.store] { store(""); }, flag.help)
                            : app.add_option(flag.names, CLI::callback_t(store_each), flag.help)
                                  ->type_name(flag.placeholder);
  option->required(flag.use == Flag::Use::required);
  if (flag.use == Flag::Use::repeatable) {
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
  if (!flag.excludes.empty()) {
    option->excludes(flag.excludes);
  }
}

void add_options(CLI::App& app, const Command& command, Takes takes,
                 const tools::OptionTable& table, Arguments& arguments) {
  const auto add_input = [&] {
    return app.add_option("INPUT", arguments.inputs, command.input)->type_name("");
  };
  switch (takes) {
    case Takes::one_input: add_input()->expected(1)->allow_extra_args(false)->required(); break;
    case Takes::optional_input: add_input()->expected(1)->allow_extra_args(false); break;
    case Takes::many_inputs: add_input()->required(); break;
    case Takes::two_inputs: add_input()->expected(2)->allow_extra_args(false)->required(); break;
    default:
      for (const Flag& flag : flags_of(takes, table, arguments)) {
        add_flag(app, flag);
      }
  }
}

std::string examples_text(const std::vector<const char*>& examples) {
  std::string text = "Examples:\n";
  for (const char* example : examples) {
    text += fmt::format("  {}\n", example);
  }
  return text;
}

bool given(const CLI::App& app, const std::string& option) {
  const CLI::Option* found = app.get_option_no_throw(option);
  return found != nullptr && found->count() > 0;
}

/// Takes the order and the unit from `--rotation euler:ZXY:degrees`. A flag must not contradict
/// them.
void apply_rotation_suffixes(const CLI::App& app, Options& options) {
  const std::string text = app.get_option("--rotation")->results().front();
  const RotationFormat format = parse_rotation_format(text).value_or(RotationFormat{});
  const std::vector<std::string_view> words = io::split(text, ':');
  if (words.size() > 1 && parse_euler_order(words[1])) {
    if (given(app, "--order") && options.order != format.order) {
      io::fail("--rotation {} and --order {} disagree; give the order once", text,
               name(options.order));
    }
    options.order = format.order;
  }
  if (options.degrees && words.back() == "radians") {
    io::fail("--rotation {} and --degrees disagree; give the unit once", text);
  }
  options.degrees = options.degrees || format.degrees;
}

void check_options(const CLI::App& app, Options& options) {
  if (given(app, "--rotation")) {
    apply_rotation_suffixes(app, options);
  }
  if (!is_available(options.backend)) {
    std::string list;
    for (const Backend backend : available_backends()) {
      list += fmt::format("{}{}", list.empty() ? "" : ", ", name(backend));
    }
    io::fail("the back end {} cannot run on this processor; these can: {}", name(options.backend),
             list);
  }
  if (app.get_option_no_throw("--rotation") != nullptr && given(app, "--order") &&
      options.rotation != Rotation::euler) {
    tell("--order changes nothing without --rotation euler");
  }
  if (options.degrees && !io::has_angles(options.rotation)) {
    tell("--degrees changes nothing without --rotation euler or axis-angle");
  }
}

/// Neither cmd nor PowerShell looks for the files that *.bvh means. Only inputs are expanded, so a
/// pattern of nodes or clips stays as it is.
void expand_wildcards(const Command& command, std::vector<std::string>& inputs) {
  const bool many = std::count(command.takes.begin(), command.takes.end(), Takes::many_inputs) > 0;
  std::vector<std::string> expanded;
  for (const std::string& input : inputs) {
    const std::vector<std::string> paths =
        io::has_wildcards(input) ? io::paths_matching(input) : std::vector{input};
    if (paths.empty()) {
      io::fail("{}: no file fits the pattern", input);
    }
    if (paths.size() > 1 && !many) {
      io::fail("{}: {} files fit the pattern, where {} takes one", input, paths.size(),
               command.name);
    }
    expanded.insert(expanded.end(), paths.begin(), paths.end());
  }
  inputs = std::move(expanded);
}

}  // namespace

Exit run_command_line(const std::vector<Command>& commands, int argc, const char* const* argv) {
  tools::FileLedger ledger;
  Arguments arguments;
  arguments.ledger = &ledger;
  arguments.reading.depends_on = [&](const std::string& path) { ledger.add_dependency(path); };
  arguments.reading.notify = tell;
  arguments.reading.spelling = as_flag;
  arguments.use_threads(0);
  const tools::OptionTable table = tools::option_table(arguments);
  CLI::App app("Takes transform matrices apart, and puts them together again.", "unmatrix");
  app.set_version_flag("--version", fmt::format("unmatrix {}", version()));
  const CLI::Option* lists_options = app.add_flag("--options", "List the options of all commands");
  // On Windows, CLI11 would take /clips/a.bvh for an option.
  app.allow_windows_style_options(false);
  app.require_subcommand(0, 1);
  std::vector<const char*> overview;
  for (const Command& command : commands) {
    CLI::App& parser = *app.add_subcommand(command.name, command.summary);
    for (const Takes takes : command.takes) {
      add_options(parser, command, takes, table, arguments);
    }
    overview.push_back(command.examples.front());
  }
  const auto chosen = [&]() -> const Command* {
    for (const Command& command : commands) {
      if (app.got_subcommand(command.name)) {
        return &command;
      }
    }
    return nullptr;
  };

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& request) {
    print(request.what());
    return Exit::done;
  } catch (const CLI::CallForHelp&) {
    // The examples are not CLI11's footer, which newer releases reflow.
    print_lines(app.help() + examples_text(chosen() == nullptr ? overview : chosen()->examples));
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    io::fail("{}; see unmatrix {}--help", error.what(),
             chosen() == nullptr ? "" : std::string(chosen()->name) + " ");
  }
  if (lists_options->count() > 0) {
    print_lines(option_list(commands));
    return Exit::done;
  }
  const Command* command = chosen();
  if (command == nullptr) {
    io::fail("name a command, as in: {}; see unmatrix --help", overview.front());
  }
  check_options(*app.get_subcommand(command->name), arguments.policy.options);
  if (!arguments.kept.empty()) {
    arguments.policy.left_out =
        tools::parts_to_leave_out(arguments.kept, arguments.policy.options, "--keep");
  }
  if (io::system::is_windows) {
    expand_wildcards(*command, arguments.inputs);
  }
  return command->run(arguments);
}

}  // namespace unmatrix::cli
