#include "cli/batch.hpp"
#include "cli/report.hpp"
#include "io/base/input_watch.hpp"
#include "io/base/output_file.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "tools/check/reports/report.hpp"

namespace unmatrix::cli {
namespace {

Exit run_view(const Arguments& arguments) {
  const std::string& path = arguments.output;
  arguments.ledger->add_report(path, tools::ReportKind::html);
  const std::vector<Input> inputs = list_inputs(arguments);
  for (const Input& input : inputs) {
    arguments.ledger->add_input(input.path);
  }
  io::OutputFile output(path);
  const tools::Rules rules = arguments.rules.applied_to({});
  const auto page = tools::html_report({rules, arguments.reading, false});
  std::vector<std::optional<tools::CheckedFile>> checked(inputs.size());
  std::size_t shown = 0;
  std::size_t findings = 0;
  Task task;
  task.work = [&](std::size_t index, const Settings& own) {
    const io::InputWatch watch;
    tools::CheckedFile file =
        tools::check_file(io::open_input(inputs[index].path, own.reading), own.reading,
                          {rules, own.policy.options, tools::sketch_room(inputs.size())});
    io::InputWatch::require_unchanged();
    checked[index] = std::move(file);
  };
  task.report = [&](std::size_t index, const std::string& failure) {
    std::optional<tools::CheckedFile> file = std::exchange(checked[index], std::nullopt);
    if (file) {
      ++shown;
      findings += file->findings.size();
    } else if (!failure.empty()) {
      file.emplace().error = failure;
    }
    if (file) {
      file->name = inputs[index].path;
      page->add(*file);
    }
  };
  const std::size_t unreadable = run_batch(inputs, arguments, task);
  if (shown == 0 && unreadable == 0) {
    io::fail("no input holds matrices, so there is nothing to show");
  }
  if (shown > 0) {
    output.file().append(page->text(""));
    output.commit();
    tell(fmt::format("{} shows {}, with {}", output.file().name(),
                     io::counted(shown, "file", "files"),
                     io::counted(findings, "finding", "findings")));
  }
  return unreadable == 0 ? Exit::done : Exit::failure;
}

}  // namespace

Command view_command() {
  return {
      "view",
      "Write one page that plays clips as a figure, beside their curves and findings",
      "Files of matrices, animation or parts, folders of them, or - for standard input",
      {"unmatrix view wave.bvh -o wave.html", "unmatrix view clips --space world -o clips.html"},
      {Takes::many_inputs, Takes::page, Takes::tolerance, Takes::reading, Takes::space,
       Takes::backend, Takes::reproducible, Takes::threads},
      run_view};
}

}  // namespace unmatrix::cli
