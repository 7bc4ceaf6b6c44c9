#include "io/base/signals.hpp"

#include <atomic>
#include <chrono>
#include <thread>

namespace unmatrix::io {
namespace {

std::atomic<int> pauses{0};
std::atomic<bool> stopping{false};

}  // namespace

SignalPause::SignalPause() : before_(system::block_signals()) {
  ++pauses;
  if (stopping) {
    --pauses;
    while (true) {
      std::this_thread::sleep_for(std::chrono::seconds(1));
    }
  }
}

SignalPause::~SignalPause() {
  --pauses;
  system::restore_signals(before_);
}

void stop_threads() {
  stopping = true;
  // A pause may be stuck on a file system that does not answer, so the wait is bounded.
  for (int waited = 0; pauses > 0 && waited < 1000; ++waited) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace unmatrix::io
