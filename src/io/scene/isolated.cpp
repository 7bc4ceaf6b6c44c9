#include "io/scene/isolated.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>

#include "io/failure.hpp"
#include "io/signals.hpp"

namespace unmatrix::io {
namespace {

/// Turns a scene into bytes, or back. Both sides are the same program, so plain data goes as it is.
template <bool packing>
class Transfer {
 public:
  explicit Transfer(std::string& bytes) : bytes_(bytes) {}

  void operator()(Scene& scene) {
    each(scene.skeleton.names, scene.skeleton.parents, scene.nodes, scene.steps, scene.values,
         scene.clips, scene.measures, scene.vectors, scene.facts, scene.warnings);
  }

 private:
  template <class... Members>
  void each(Members&... members) {
    (one(members), ...);
  }

  void one(Clip& clip) { each(clip.name, clip.curves, clip.warnings); }
  void one(Curve& curve) {
    each(curve.target, curve.width, curve.times, curve.values, curve.blends);
  }
  void one(std::pair<std::string, std::string>& fact) { each(fact.first, fact.second); }
  void one(std::string& text) { list(text); }

  void one(Series& series) {
    std::vector<double> numbers = series ? *series : std::vector<double>();
    list(numbers);
    series = make_series(std::move(numbers));
  }

  template <class Item>
  void one(std::vector<Item>& items) {
    list(items);
  }

  template <class Plain>
  void one(Plain& value) {
    static_assert(std::is_trivially_copyable_v<Plain>);
    raw(&value, sizeof(value));
  }

  template <class List>
  void list(List& items) {
    std::size_t size = items.size();
    raw(&size, sizeof(size));
    items.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename List::value_type>) {
      raw(items.data(), size * sizeof(items[0]));
    } else {
      for (auto& item : items) {
        one(item);
      }
    }
  }

  void raw(void* data, std::size_t size) {
    if constexpr (packing) {
      bytes_.append(static_cast<const char*>(data), size);
    } else {
      at_ += bytes_.copy(static_cast<char*>(data), size, at_);
    }
  }

  std::string& bytes_;
  std::size_t at_ = 0;
};

/// How the child ends if it gets to the end.
enum Outcome { scene_sent = 0, failure_sent = 3, out_of_memory = 4 };

/// The address space that the process has now, or 0 where the system does not tell.
std::uint64_t address_space() {
  std::uint64_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
}

/// Never raises a limit.
void limit(int resource, std::uint64_t most) {
  rlimit bounds{};
  ::getrlimit(resource, &bounds);
  bounds.rlim_cur = std::min<rlim_t>(bounds.rlim_cur, most);
  ::setrlimit(resource, &bounds);
}

[[noreturn]] void run_child(const File& result, std::uint64_t memory, unsigned seconds,
                            const std::function<Scene()>& read) {
  // The parent's handlers would remove the parent's unfinished outputs.
  sigset_t none;
  sigemptyset(&none);
  for (int number = 1; number < NSIG; ++number) {
    if (std::signal(number, SIG_DFL) == SIG_IGN && number != SIGALRM && number != SIGXCPU) {
      std::signal(number, SIG_IGN);
    }
  }
  ::sigprocmask(SIG_SETMASK, &none, nullptr);
  ::dup2(::open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
  limit(RLIMIT_CORE, 0);
  limit(RLIMIT_CPU, seconds);
  if (memory > 0) {
    limit(RLIMIT_AS, memory);
  }
  // In case it waits for a lock that another thread held at the fork.
  ::alarm(20 * seconds);
  Outcome outcome = scene_sent;
  try {
    std::string bytes;
    try {
      Scene scene = read();
      Transfer<true>{bytes}(scene);
    } catch (const Failure& failure) {
      bytes = failure.what();
      outcome = failure_sent;
    }
    result.append(bytes);
  } catch (...) {
    outcome = out_of_memory;
  }
  ::_exit(outcome);
}

}  // namespace

Scene read_isolated(const File& file, const char* reader, const std::function<Scene()>& read) {
  const File result = File::scratch(temporary_folder(), file.name());
  const std::uint64_t mib = file.size() >> 20U;
  const auto seconds = static_cast<unsigned>(5 + 2 * mib);
  const std::uint64_t used = address_space();
  const std::uint64_t memory = used == 0 ? 0 : used + ((512 + 100 * mib) << 20U);
  pid_t child = -1;
  {
    const SignalPause pause;
    child = ::fork();
    if (child == 0) {
      run_child(result, memory, seconds, read);
    }
  }
  int status = 0;
  while (child < 0 || ::waitpid(child, &status, 0) < 0) {
    if (child < 0 || errno != EINTR) {
      file.fail_to(fmt::format("run {}", reader));
    }
  }
  std::string bytes = result.head(result.size());
  if (WIFEXITED(status) && WEXITSTATUS(status) == scene_sent) {
    Scene scene;
    Transfer<false>{bytes}(scene);
    return scene;
  }
  if (WIFEXITED(status) && WEXITSTATUS(status) == failure_sent) {
    throw Failure(bytes);
  }
  if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM)) {
    fail("{}: {} did not read it within the limit of {} s; it may be damaged", file.name(), reader,
         seconds);
  }
  fail("{}: {} {} on it; it is damaged, or nested beyond the limit of {} levels", file.name(),
       reader,
       WIFEXITED(status) && WEXITSTATUS(status) == out_of_memory ? "ran out of memory" : "crashed",
       max_depth);
}

}  // namespace unmatrix::io
