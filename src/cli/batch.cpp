#include "cli/batch.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "cli/progress_bar.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/workers.hpp"
#include "tools/remarks.hpp"

namespace unmatrix::cli {
namespace {

class Batch {
 public:
  Batch(const std::vector<Input>& inputs, const Settings& settings, const Task& task)
      : inputs_(inputs),
        settings_(settings),
        task_(task),
        outcomes_(inputs.size()),
        bar_(inputs.size()) {}

  std::size_t run() {
    workers_ = std::min(io::thread_count(settings_.policy.options.threads), inputs_.size());
    bar_.show(0);
    io::share_work(inputs_.size(), workers_, [this](std::size_t index) {
      work(index);
      report_up_to(index);
    });
    bar_.hide();
    if (task_.summary) {
      remarks_.tell(tell);
      tell(task_.summary());
    }
    return list_failures();
  }

 private:
  struct Outcome {
    std::vector<std::string> messages;
    std::string failure;
    bool done = false;
  };

  /// An input is reported once it and all before it are done.
  void report_up_to(std::size_t index) {
    const std::lock_guard lock(mutex_);
    outcomes_[index].done = true;
    bar_.hide();
    for (; reported_ < outcomes_.size() && outcomes_[reported_].done; ++reported_) {
      const tools::FileNotes notes{std::exchange(outcomes_[reported_].messages, {}),
                                   task_.is_damaged && task_.is_damaged(reported_)};
      if (task_.summary) {
        remarks_.add(inputs_[reported_].path, notes);
      } else {
        std::for_each(notes.lines.begin(), notes.lines.end(), tell);
      }
      if (task_.report) {
        task_.report(reported_, outcomes_[reported_].failure);
      }
    }
    bar_.show(++done_);
  }

  void work(std::size_t index) {
    const Input& input = inputs_[index];
    Outcome& outcome = outcomes_[index];
    Settings own = settings_;
    if (workers_ > 1) {
      own.use_threads(1);
    }
    if (inputs_.size() > 1 || task_.summary) {
      own.reading.notify = [&](const std::string& line) { outcome.messages.push_back(line); };
    }
    try {
      tools::require_source(input);
      task_.work(index, own);
    } catch (const io::NoMatrices& other) {
      if (input.found) {
        own.reading.notify(fmt::format("{}; passed over", other.what()));
      } else {
        outcome.failure = other.what();
      }
    } catch (const io::Failure& failure) {
      outcome.failure = failure.what();
    } catch (const tools::Refusal& refusal) {
      outcome.failure = refusal.what();
    } catch (const std::bad_alloc&) {
      outcome.failure = input.path + ": out of memory";
    } catch (const std::exception& error) {
      outcome.failure = fmt::format("{}: {}", input.path, error.what());
    }
  }

  [[nodiscard]] std::size_t list_failures() const {
    const auto failed = static_cast<std::size_t>(
        std::count_if(outcomes_.begin(), outcomes_.end(),
                      [](const Outcome& each) { return !each.failure.empty(); }));
    if (failed > 0 && inputs_.size() > 1) {
      tell(fmt::format("{} of {} inputs failed:", failed, inputs_.size()));
    }
    for (const Outcome& outcome : outcomes_) {
      if (!outcome.failure.empty()) {
        tell(outcome.failure);
      }
    }
    return failed;
  }

  const std::vector<Input>& inputs_;
  const Settings& settings_;
  const Task& task_;
  std::vector<Outcome> outcomes_;
  tools::Remarks remarks_;
  ProgressBar bar_;
  std::size_t workers_ = 1;
  std::mutex mutex_;
  std::size_t reported_ = 0;
  std::size_t done_ = 0;
};

}  // namespace

std::size_t run_batch(const std::vector<Input>& inputs, const Settings& settings,
                      const Task& task) {
  return Batch(inputs, settings, task).run();
}

}  // namespace unmatrix::cli
