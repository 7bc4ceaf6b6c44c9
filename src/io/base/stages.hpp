// Takes items through stages on several threads, of which some stages see them in order.
#ifndef UNMATRIX_IO_BASE_STAGES_HPP
#define UNMATRIX_IO_BASE_STAGES_HPP

#include <cstddef>
#include <functional>
#include <vector>

namespace unmatrix::io {

struct Stage {
  enum Order {
    /// One item at a time, each after the one before.
    in_order,
    /// Any items at once.
    any_order
  };

  const char* name;
  Order order;
  std::function<void(std::size_t slot)> work;
};

/// The time that all threads together have spent in one stage.
struct StageTime {
  const char* name;
  Stage::Order order;
  double seconds;
};

/// Starting threads costs about as much as this many small items.
inline constexpr std::size_t small_items_alone = 4;

/// Has the effect of `while (take(0)) for (stage : stages) stage.work(0);`, with up to `slots`
/// items under way on up to `threads` threads. `take` is in order too, and is the only one that may
/// open inputs. The first `alone` items pass one by one, so a small input starts no thread.
///
/// What is thrown is the failure of the earliest item, once all before that have passed every
/// stage. Later ones may have passed some. The first of the times is that of `take`.
std::vector<StageTime> run_stages(std::size_t threads, std::size_t slots,
                                  const std::function<bool(std::size_t slot)>& take,
                                  const std::vector<Stage>& stages,
                                  std::size_t alone = small_items_alone);

}  // namespace unmatrix::io

#endif
