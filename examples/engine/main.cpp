// Fills an engine's own keys from its own threads, in both of the ways to do that.
#include <algorithm>
#include <cstdio>
#include <unmatrix/unmatrix.hpp>

#include "pool.hpp"

struct Bone {
  int id;
  float matrix[16];
};

struct Key {
  float position[3];
  float rotation[4];
  float scale[3];
};

unmatrix::Parts<float> parts_in(std::vector<Key>& keys) {
  using View = unmatrix::Components<float>;
  unmatrix::Parts<float> parts;
  parts.translation = View::aos(keys[0].position, sizeof(Key));
  parts.rotation = View::aos(keys[0].rotation, sizeof(Key));
  parts.scale = View::aos(keys[0].scale, sizeof(Key));
  return parts;
}

int main() {
  constexpr std::size_t count = 100'000;
  std::vector<Bone> bones;
  for (int id = 0; bones.size() < count; ++id) {
    bones.push_back({id, {0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, static_cast<float>(id), 0, 0, 1}});
  }
  const auto matrices = unmatrix::Matrices<float>::aos(bones[0].matrix, count, sizeof(Bone));
  Pool pool(4);

  // unmatrix splits the work, and the pool runs it.
  std::vector<Key> keys(count);
  unmatrix::Options options;
  options.parallel_for = unmatrix::ParallelFor::of(pool);
  if (const auto error = decompose(matrices, parts_in(keys), options);
      error != unmatrix::Error::none) {
    std::puts(message(error));
    return 1;
  }

  // Or the engine splits it, and each job takes a range.
  constexpr std::size_t range = 1000;
  std::vector<Key> again(count);
  std::vector<unmatrix::Error> errors(count / range);
  pool(errors.size(), [&](std::size_t job) {
    errors[job] = decompose(matrices.slice(job * range, range), parts_in(again).slice(job * range));
  });

  const bool same =
      errors == std::vector(errors.size(), unmatrix::Error::none) &&
      std::equal(keys.begin(), keys.end(), again.begin(), [](const Key& a, const Key& b) {
        return a.position[0] == b.position[0] && a.rotation[3] == b.rotation[3];
      });
  std::printf("x %g, z scale %g, w %.3f, %s\n", keys.back().position[0], keys.back().scale[2],
              keys.back().rotation[3], same ? "the same both ways" : "different");
}
