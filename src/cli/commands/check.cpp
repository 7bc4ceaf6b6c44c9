#include "tools/check/check.hpp"

#include <algorithm>
#include <deque>

#include "cli/batch.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/input_watch.hpp"
#include "io/base/output_file.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "tools/check/reports/report.hpp"
#include "tools/check/wording.hpp"

namespace unmatrix::cli {
namespace {

/// Its draft is opened at once, so that a wrong path is told before the work.
struct ReportFile {
  ReportFile(const std::string& name, std::unique_ptr<tools::Report> format)
      : path(name), output(name), report(std::move(format)) {}

  std::string path;
  io::OutputFile output;
  std::unique_ptr<tools::Report> report;
};

class Run {
 public:
  explicit Run(const Arguments& arguments)
      : arguments_(arguments), flags_(arguments.checking), ledger_(*arguments.ledger) {
    if (!arguments_.config.empty()) {
      attempt([this] { config_ = tools::read_config(arguments_.config, tell); });
    }
    const tools::Rules rules = arguments_.rules.applied_to(config_.for_all.applied_to({}));
    if (flags_.json) {
      json_ = tools::json_report(rules);
    }
    if (errors_.empty() && !flags_.junit.empty()) {
      files_.emplace_back(flags_.junit, tools::junit_report());
    }
    if (errors_.empty() && !flags_.html.empty()) {
      files_.emplace_back(flags_.html, tools::html_report({rules, arguments.reading, true}));
    }
  }

  /// Whatever goes wrong is in each report that is written after it. After a refusal or a wrong
  /// configuration no file is.
  Exit run() {
    if (errors_.empty()) {
      attempt([this] {
        enter_named_files();
        check_inputs();
      });
      if (!ledger_.has_refused()) {
        write_files();
      }
    }
    if (json_) {
      print_lines(json_->text(errors_.empty() ? "" : errors_.front()));
    }
    std::for_each(errors_.begin(), errors_.end(), tell);
    if (exit() != Exit::failure && examined_ > 1) {
      tell(fmt::format("{} of {} files pass", examined_ - failed_, examined_));
    }
    return exit();
  }

 private:
  template <class Step>
  void attempt(const Step& step) {
    try {
      step();
    } catch (const io::Failure& failure) {
      errors_.emplace_back(failure.what());
    } catch (const tools::Refusal& refusal) {
      errors_.emplace_back(refusal.what());
    }
  }

  [[nodiscard]] Exit exit() const {
    if (unreadable_ > 0 || !errors_.empty()) {
      return Exit::failure;
    }
    return failed_ > 0 ? Exit::finding : Exit::done;
  }

  /// Before any folder is listed, since the reports are written even if that fails.
  void enter_named_files() {
    if (!arguments_.depfile.empty()) {
      ledger_.add_depfile(arguments_.depfile, !files_.empty());
    }
    if (!flags_.junit.empty()) {
      ledger_.add_report(flags_.junit, tools::ReportKind::junit);
    }
    if (!flags_.html.empty()) {
      ledger_.add_report(flags_.html, tools::ReportKind::html);
    }
    if (!arguments_.config.empty()) {
      ledger_.add_dependency(arguments_.config);
    }
    for (const std::string& path : arguments_.inputs) {
      if (arguments_.reading.stack || !is_folder(path)) {
        ledger_.add_input(path);
      }
    }
  }

  /// The configuration and the last run's reports may lie among the assets, and are none of them.
  std::vector<Input> find_inputs() {
    std::vector<Input> inputs;
    for (Input& input : list_inputs(arguments_)) {
      if (!input.found) {
        inputs.push_back(std::move(input));
      } else if (!is_found_as(input, arguments_.config) && !is_earlier_report(input)) {
        ledger_.add_input(input.path);
        inputs.push_back(std::move(input));
      }
    }
    return inputs;
  }

  [[nodiscard]] bool is_earlier_report(const Input& input) const {
    return is_earlier_output(input, flags_.junit) || is_earlier_output(input, flags_.html) ||
           is_earlier_output(input, arguments_.depfile);
  }

  void check_inputs() {
    const std::vector<Input> inputs = find_inputs();
    std::vector<std::optional<tools::CheckedFile>> checked(inputs.size());
    Task task;
    task.work = [&](std::size_t index, const Settings& own) {
      const std::string& path = inputs[index].path;
      const io::InputWatch watch;
      tools::CheckedFile file = tools::check_file(
          io::open_input(path, own.reading), own.reading,
          {arguments_.rules.applied_to(config_.rules_for(path)), own.policy.options,
           flags_.html.empty() ? 0 : tools::sketch_room(inputs.size())});
      io::InputWatch::require_unchanged();
      checked[index] = std::move(file);
    };
    task.report = [&](std::size_t index, const std::string& failure) {
      std::optional<tools::CheckedFile> file = std::exchange(checked[index], std::nullopt);
      if (file) {
        tell_of(*file);
      } else if (failure.empty()) {
        return;  // It was passed over.
      } else {
        file.emplace().error = failure;
      }
      file->name = inputs[index].path;
      add_to_reports(*file);
    };
    unreadable_ = inputs.empty() ? 0 : run_batch(inputs, arguments_, task);
    if (unreadable_ == 0 && examined_ == 0) {
      io::fail("no input holds matrices, so nothing was checked");
    }
    // A configuration serves other inputs too, so its patterns may well fit nothing here.
    for (const std::string& pattern : arguments_.rules.ignore) {
      if (unreadable_ == 0 && fitting_patterns_.count(pattern) == 0) {
        tell(fmt::format("--ignore {} fits no node", io::excerpt(pattern)));
      }
    }
  }

  void tell_of(const tools::CheckedFile& file) {
    for (std::size_t i = 0; !json_ && i < file.findings.size(); ++i) {
      print(tools::line_of(file, file.findings[i]));
    }
    tell(tools::summary_of(file));
    ++examined_;
    failed_ += file.passed() ? 0U : 1U;
    fitting_patterns_.insert(file.fitting_patterns.begin(), file.fitting_patterns.end());
  }

  void add_to_reports(const tools::CheckedFile& file) {
    if (json_) {
      json_->add(file);
    }
    for (const ReportFile& each : files_) {
      each.report->add(file);
    }
  }

  void write_files() {
    attempt([this] { write_depfile(); });
    for (ReportFile& file : files_) {
      attempt([&] {
        file.output.file().append(file.report->text(errors_.empty() ? "" : errors_.front()));
        file.output.commit();
      });
    }
  }

  /// Without a report it is its own target, and so must not look fresh after a failure.
  void write_depfile() const {
    std::vector<std::string> targets;
    std::transform(files_.begin(), files_.end(), std::back_inserter(targets),
                   [](const ReportFile& file) { return file.path; });
    if (exit() == Exit::done || !targets.empty()) {
      ledger_.write_depfile(targets);
    }
  }

  const Arguments& arguments_;
  const Checking& flags_;
  tools::FileLedger& ledger_;
  tools::Config config_;
  std::unique_ptr<tools::Report> json_;
  std::deque<ReportFile> files_;
  std::set<std::string> fitting_patterns_;
  std::size_t examined_ = 0;
  std::size_t failed_ = 0;
  std::size_t unreadable_ = 0;
  /// Those that belong to no one input.
  std::vector<std::string> errors_;
};

Exit run_check(const Arguments& arguments) { return Run(arguments).run(); }

}  // namespace

Command check_command() {
  return {"check",
          "Find the nodes and frames that translation, rotation and scale cannot hold",
          "Files of matrices or animation, folders of them, or - for standard input",
          {"unmatrix check wave.bvh", "unmatrix check clips --fail-on perspective,invalid --json",
           "unmatrix check clips --ignore 'forearm.*' --html report.html"},
          {Takes::many_inputs, Takes::gate, Takes::depfile, Takes::tolerance, Takes::noise,
           Takes::reading, Takes::space, Takes::backend, Takes::reproducible, Takes::threads},
          run_check};
}

}  // namespace unmatrix::cli
