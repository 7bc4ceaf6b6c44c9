#include "tools/check/check.hpp"

#include <algorithm>
#include <deque>

#include "cli/batch.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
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
  explicit Run(const Arguments& arguments) : arguments_(arguments), flags_(arguments.checking) {
    refuse_shared_outputs();
    if (!flags_.config.empty()) {
      config_ = tools::read_config(flags_.config);
      dependencies_.add(flags_.config);
    }
    const tools::Rules rules = flags_.rules.applied_to(config_.for_all.applied_to({}));
    if (flags_.json) {
      json_ = tools::json_report(rules);
    }
    if (!flags_.junit.empty()) {
      files_.emplace_back(flags_.junit, tools::junit_report());
    }
    if (!flags_.html.empty()) {
      files_.emplace_back(flags_.html, tools::html_report(rules, arguments.reading.space));
    }
  }

  /// Whatever goes wrong is in each report that is written after it.
  Exit run() {
    attempt([this] { check_inputs(); });
    attempt([this] { write_depfile(); });
    for (ReportFile& file : files_) {
      attempt([&] {
        dependencies_.protect_from(file.path);
        file.output.file().append(file.report->text(errors_.empty() ? "" : errors_.front()));
        file.output.commit();
      });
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
    }
  }

  [[nodiscard]] Exit exit() const {
    if (unreadable_ > 0 || !errors_.empty()) {
      return Exit::failure;
    }
    return failed_ > 0 ? Exit::finding : Exit::done;
  }

  void refuse_shared_outputs() const {
    const std::array paths{flags_.junit, flags_.html, arguments_.depfile};
    for (std::size_t i = 0; i < paths.size(); ++i) {
      for (std::size_t other = 0; other < i; ++other) {
        if (!paths[i].empty() && !paths[other].empty() &&
            tools::same_output(paths[i], paths[other])) {
          io::fail("{}: is named for two outputs; choose two names", paths[i]);
        }
      }
    }
  }

  /// The configuration may lie among the assets, and is none of them.
  std::vector<Input> find_inputs() {
    std::vector<Input> inputs =
        list_inputs(arguments_.inputs, arguments_.reading.stack, "", &dependencies_);
    if (!flags_.config.empty()) {
      const auto is_config = [config = io::identity_of_input(flags_.config)](const Input& input) {
        return input.found && config && io::identity_of_input(input.path) == config;
      };
      inputs.erase(std::remove_if(inputs.begin(), inputs.end(), is_config), inputs.end());
    }
    return inputs;
  }

  void check_inputs() {
    const std::vector<Input> inputs = find_inputs();
    std::vector<std::optional<tools::CheckedFile>> checked(inputs.size());
    Task task;
    task.work = [&](std::size_t index, const Settings& own) {
      const std::string& path = inputs[index].path;
      io::ReadOptions reading = own.reading;
      reading.depends_on = [this](const std::string& other) { dependencies_.add(other); };
      checked[index] = tools::check_file(io::open_input(path, reading), reading,
                                         {flags_.rules.applied_to(config_.rules_for(path)),
                                          own.policy.options, !flags_.html.empty()});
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
    for (const std::string& pattern : flags_.rules.ignore) {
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

  /// Without a report it is its own target, and so must not look fresh after a failure.
  void write_depfile() const {
    std::vector<std::string> targets;
    std::transform(files_.begin(), files_.end(), std::back_inserter(targets),
                   [](const ReportFile& file) { return file.path; });
    if (!arguments_.depfile.empty() && (exit() == Exit::done || !targets.empty())) {
      dependencies_.write_depfile(arguments_.depfile, targets);
    }
  }

  const Arguments& arguments_;
  const Checking& flags_;
  tools::Config config_;
  tools::Dependencies dependencies_;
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
          {Takes::many_inputs, Takes::gate, Takes::depfile, Takes::tolerance, Takes::reading,
           Takes::space, Takes::backend, Takes::reproducible, Takes::threads},
          run_check};
}

}  // namespace unmatrix::cli
