// Each thread has slots of its own, so that their items stay in that core's cache. Where it is not
// yet an item's turn, the thread goes on with another, and with none of its own it helps the
// others. So no thread waits while there is work, even if one has lost its core.
#include "io/base/stages.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <limits>
#include <mutex>
#include <numeric>

#include "io/base/input_watch.hpp"
#include "io/base/workers.hpp"

namespace unmatrix::io {
namespace {

struct Worker {
  std::size_t index;
  std::size_t of;

  [[nodiscard]] bool owns(std::size_t slot) const { return slot % of == index; }
};

/// It owns every slot.
constexpr Worker lone_worker{0, 1};

class AssemblyLine {
 public:
  AssemblyLine(std::size_t slots, const std::function<bool(std::size_t)>& take,
               const std::vector<Stage>& stages)
      : take_(take), stages_(stages), passed_(1 + stages.size()), free_(slots) {
    times_.push_back({"take", Stage::in_order, 0});
    for (const Stage& stage : stages) {
      times_.push_back({stage.name, stage.order, 0});
    }
    std::iota(free_.begin(), free_.end(), 0);
    waiting_.reserve(slots);
  }

  /// Works until the items before the one numbered `most` are done. True if there may be more.
  bool serve(Worker worker, std::uint64_t most = no_end) {
    std::unique_lock lock(mutex_);
    for (;;) {
      changed_.wait(lock, [this] { return has_work() || busy_ == 0; });
      if (!has_work() || begun_ == most) {
        changed_.notify_all();
        return begun_ < end_;
      }
      ++busy_;
      carry(pick(has_work(worker) ? worker : lone_worker), lock);
      --busy_;
    }
  }

  std::vector<StageTime> finish() {
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    return std::move(times_);
  }

 private:
  static constexpr std::uint64_t no_end = std::numeric_limits<std::uint64_t>::max();

  struct Item {
    std::uint64_t number;
    std::size_t slot;
    /// The next that it has to pass. 0 is `take_`.
    std::size_t stage;
  };

  [[nodiscard]] bool has_turn(const Item& item) const {
    return item.number < end_ &&
           (times_[item.stage].order == Stage::any_order || passed_[item.stage] == item.number);
  }

  [[nodiscard]] std::vector<Item>::const_iterator oldest_with_turn(Worker worker) const {
    return std::find_if(waiting_.begin(), waiting_.end(),
                        [&](const Item& item) { return has_turn(item) && worker.owns(item.slot); });
  }

  /// The slot that was freed last is the likeliest to be in the cache.
  [[nodiscard]] std::vector<std::size_t>::const_iterator newest_free(Worker worker) const {
    return std::find_if(free_.begin(), free_.end(),
                        [&](std::size_t slot) { return worker.owns(slot); });
  }

  [[nodiscard]] bool has_work(Worker worker = lone_worker) const {
    return oldest_with_turn(worker) != waiting_.end() ||
           (newest_free(worker) != free_.end() && has_turn({begun_, 0, 0}));
  }

  Item pick(Worker worker) {
    if (const auto found = oldest_with_turn(worker); found != waiting_.end()) {
      const Item item = *found;
      waiting_.erase(found);
      return item;
    }
    const auto slot = newest_free(worker);
    const Item item{begun_++, *slot, 0};
    free_.erase(slot);
    return item;
  }

  /// Takes an item as far as it has its turn.
  void carry(Item item, std::unique_lock<std::mutex>& lock) {
    for (; item.stage < times_.size() && has_turn(item); ++item.stage) {
      if (has_work()) {
        changed_.notify_one();
      }
      pass(item, lock);
    }
    if (item.stage == times_.size()) {
      free_.insert(free_.begin(), item.slot);
    } else {
      const auto is_later = [&](const Item& other) { return other.number > item.number; };
      waiting_.insert(std::find_if(waiting_.begin(), waiting_.end(), is_later), item);
    }
  }

  void pass(const Item& item, std::unique_lock<std::mutex>& lock) {
    using Clock = std::chrono::steady_clock;
    lock.unlock();
    const Clock::time_point start = Clock::now();
    bool exists = true;
    std::exception_ptr failure;
    try {
      if (item.stage == 0) {
        exists = take_(item.slot);
      } else {
        stages_[item.stage - 1].work(item.slot);
      }
    } catch (...) {
      failure = std::current_exception();
    }
    const std::chrono::duration<double> spent = Clock::now() - start;
    lock.lock();
    times_[item.stage].seconds += spent.count();
    ++passed_[item.stage];
    if ((failure || !exists) && item.number < end_) {
      end_ = item.number;
      failure_ = failure;
    }
  }

  const std::function<bool(std::size_t)>& take_;
  const std::vector<Stage>& stages_;
  std::mutex mutex_;
  std::condition_variable changed_;
  /// One of each for `take_`, and then for every stage.
  std::vector<StageTime> times_;
  std::vector<std::uint64_t> passed_;
  std::vector<std::size_t> free_;
  /// The items that no thread has, oldest first.
  std::vector<Item> waiting_;
  std::size_t busy_ = 0;
  std::uint64_t begun_ = 0;
  /// The first item that has failed or does not exist.
  std::uint64_t end_ = no_end;
  std::exception_ptr failure_;
};

}  // namespace

std::vector<StageTime> run_stages(std::size_t threads, std::size_t slots,
                                  const std::function<bool(std::size_t)>& take,
                                  const std::vector<Stage>& stages, std::size_t alone) {
  AssemblyLine line(slots, take, stages);
  if (line.serve(lone_worker, alone)) {
    threads = std::clamp<std::size_t>(threads, 1, slots);
    share_work(threads, threads, [&, callers = InputWatch::newest()](std::size_t index) {
      const InputWatch watch(callers);
      line.serve({index, threads});
    });
  }
  return line.finish();
}

}  // namespace unmatrix::io
