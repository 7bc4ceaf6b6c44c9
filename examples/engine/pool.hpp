// Stands for an engine's job system.
#ifndef ENGINE_POOL_HPP
#define ENGINE_POOL_HPP

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

class Pool {
 public:
  explicit Pool(std::size_t threads) {
    while (workers_.size() < threads) {
      workers_.emplace_back([this] { serve(); });
    }
  }
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  ~Pool() {
    {
      const std::lock_guard lock(mutex_);
      closing_ = true;
    }
    changed_.notify_all();
    for (std::thread& worker : workers_) {
      worker.join();
    }
  }

  /// Runs job(0) to job(count - 1), and waits for them.
  void operator()(std::size_t count, std::function<void(std::size_t)> job) {
    std::unique_lock lock(mutex_);
    job_ = std::move(job);
    unstarted_ = unfinished_ = count;
    changed_.notify_all();
    changed_.wait(lock, [this] { return unfinished_ == 0; });
  }

 private:
  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return closing_ || unstarted_ > 0; });
      if (closing_) {
        return;
      }
      const std::size_t index = --unstarted_;
      lock.unlock();
      job_(index);
      lock.lock();
      --unfinished_;
      changed_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::function<void(std::size_t)> job_;
  std::size_t unstarted_ = 0;
  std::size_t unfinished_ = 0;
  bool closing_ = false;
  std::vector<std::thread> workers_;
};

#endif
