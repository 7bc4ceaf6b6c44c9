#include "cases.hpp"

#include <omp.h>

#include <algorithm>
#include <set>

#include "data.hpp"
#include "timing.hpp"

namespace unmatrix::bench {
namespace {

using Work = Call::Work;

/// What the cases of one comparison have in common.
template <class T>
struct Group {
  std::string work;
  std::string data = "ordinary";
  std::size_t count = 4096;
  int threads = 1;

  void add(const std::string& who, bool planes, Rotation form, bool judged,
           const Factory<T>& make) const {
    const std::string full = work + "/" + who + (sizeof(T) == 4 ? "/f32/" : "/f64/") +
                             (planes ? "soa/" : "aos/") + name(form) + "/" + std::to_string(count) +
                             "/" + std::to_string(threads);
    add_case<T>({full, data, count, threads, judged}, make);
  }

  void add_ours(const Call& call) const {
    add(name(call.backend), call.planes, call.form, call.work != Work::compose,
        [call](const Input<T>& input) { return make_unmatrix(input, call); });
  }

  void add_back_ends(Work kind) const {
    for (const Backend backend : available_backends()) {
      for (const Rotation form : {Rotation::quaternion, Rotation::euler}) {
        add_ours({kind, backend, true, form});
        add_ours({kind, backend, false, form});
      }
    }
  }

  void add_everyone() const {
    add_back_ends(Work::decompose);
    add("glm", false, Rotation::quaternion, true, make_glm<T>);
    add("imath", false, Rotation::euler, true, make_imath<T>);
    add("eigen", false, Rotation::quaternion, true, make_eigen<T>);
    if constexpr (sizeof(T) == 4) {
      add("cglm", false, Rotation::quaternion, true, make_cglm);
    }
    add("memcpy", false, Rotation::quaternion, false, make_memcpy<T>);
  }
};

template <class T>
void add_precision() {
  const std::set<int> teams{1, omp_get_max_threads()};
  for (const int threads : teams) {
    for (const std::size_t count : {1U, 64U, 4096U, 65536U, 4194304U}) {
      Group<T>{"decompose", "ordinary", count, threads}.add_everyone();
      Group<T>{"compose", "ordinary", count, threads}.add_back_ends(Work::compose);
    }
    if (!input().empty()) {
      Group<T>{"decompose_input", "input", input().size(), threads}.add_everyone();
    }
  }
  for (const std::string& data : data_names()) {
    std::string work = "decompose_" + data;
    std::replace(work.begin(), work.end(), ' ', '_');
    if (data != "ordinary") {
      Group<T>{work, data}.add_everyone();
    }
  }
  Group<T>{"continuous", "clip"}.add_back_ends(Work::continuous);
  Group<T>{"polar", "sheared"}.add_back_ends(Work::polar);
  Group<T>{"reproducible"}.add_back_ends(Work::reproducible);
  Group<T>{"three_parts"}.add_back_ends(Work::three_parts);
  Group<T>{"one_at_a_time"}.add_ours(
      {Work::one_at_a_time, best_backend(), false, Rotation::quaternion});
}

}  // namespace

void add_cases() {
  add_precision<float>();
  add_precision<double>();
}

}  // namespace unmatrix::bench
