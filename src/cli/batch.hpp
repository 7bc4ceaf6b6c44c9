// Works through many inputs at once, and reports on them in order.
#ifndef UNMATRIX_CLI_BATCH_HPP
#define UNMATRIX_CLI_BATCH_HPP

#include <functional>

#include "cli/command.hpp"
#include "cli/dataset.hpp"

namespace unmatrix::cli {

struct Task {
  /// Runs on any thread. It is to speak through `settings.reading.notify` only.
  std::function<void(std::size_t input, const Settings& settings)> work;
  /// Runs after each input, one at a time and in their order. `failure` is empty if there was none.
  std::function<void(std::size_t input, const std::string& failure)> report = nullptr;
  /// If there is one, the messages wait until the end, where each is said once, before this line.
  std::function<std::string()> summary = nullptr;
  /// Whether those of an input that is done are to be said in full all the same.
  std::function<bool(std::size_t input)> is_damaged = nullptr;
};

/// A failure does not stop the other inputs, and is listed at the end. Returns how many failed.
std::size_t run_batch(const std::vector<Input>& inputs, const Settings& settings, const Task& task);

}  // namespace unmatrix::cli

#endif
