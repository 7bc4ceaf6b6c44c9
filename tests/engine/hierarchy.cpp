// Local to world and back.
#include <algorithm>

#include "harness.hpp"

namespace unmatrix::testing {
namespace {

Hierarchy hierarchy_of(const std::vector<std::int32_t>& parents) {
  return {parents.data(), parents.size()};
}

template <class T>
Matrices<T> view(std::vector<Matrix<T>>& matrices) {
  return Matrices<T>::aos(matrices[0].data(), matrices.size());
}

/// The largest error in epsilons of the largest number that is expected.
template <class T>
Real mismatch(const Matrix<T>& found, const Matrix<Real>& expected) {
  Real error = 0;
  Real size = 0;
  for (std::size_t e = 0; e < 16; ++e) {
    error = std::isnan(found[e]) ? std::numeric_limits<Real>::infinity()
                                 : std::max(error, std::abs(found[e] - expected[e]));
    size = std::max(size, std::abs(expected[e]));
  }
  return error / (size * epsilon<T>);
}

Matrix<Real> product_of(const Matrix<Real>& a, const Matrix<Real>& b) {
  Matrix<Real> product{};
  for (std::size_t n = 0; n < 64; ++n) {
    product[n / 4] += a[n / 16 * 4 + n % 4] * b[n % 4 * 4 + n / 4 % 4];
  }
  return product;
}

TEST_BOTH("a child listed before its parent is moved, turned and scaled by it") {
  auto clip =
      matrices_of<TestType>({{{1, 1, 1}, {}, no_turn, {1, 0, 0}},
                             {{2, 2, 2}, {}, {{{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}}, {10, 0, 0}}});
  const auto local = clip;
  const Hierarchy hierarchy = hierarchy_of({1, -1});
  REQUIRE(local_to_world(hierarchy, view(clip), view(clip), options()) == Error::none);
  CHECK(clip[0] == Matrix<TestType>{0, 2, 0, 0, -2, 0, 0, 0, 0, 0, 2, 0, 10, 2, 0, 1});
  CHECK(clip[1] == local[1]);
  REQUIRE(world_to_local(hierarchy, view(clip), view(clip), nullptr, options()) == Error::none);
  CHECK(clip == local);
}

TEST_BOTH("a clip goes to world space and back, in any layout and on any number of threads") {
  using T = TestType;
  const std::vector<std::int32_t> parents{3, 0, -1, 5, 2, -7, 3};
  const Hierarchy hierarchy = hierarchy_of(parents);
  const auto poses = make_family<T>("mirrored", 7 * 83, 30).matrices;
  std::vector<Matrix<T>> local(7 * (backend() == Backend::reference ? 83U : 4703U));
  for (std::size_t i = 0; i < local.size(); ++i) {
    local[i] = poses[i % poses.size()];
  }

  MatrixPlanes<T> world(local.size());
  auto packed = local;
  auto back = local;
  std::vector<Status> status(local.size(), Status::invalid);
  Options one_thread = options();
  one_thread.threads = 1;
  REQUIRE(local_to_world(hierarchy, view(local), world.view(), options()) == Error::none);
  REQUIRE(local_to_world(hierarchy, view(packed), view(packed), one_thread) == Error::none);
  REQUIRE(world_to_local(hierarchy, world.view(), view(back), status.data(), options()) ==
          Error::none);

  Real forward = 0;
  Real backward = 0;
  std::size_t different = 0;
  for (std::size_t i = local.size() - poses.size(); i < local.size(); ++i) {
    const std::size_t frame = i - i % 7;
    Matrix<Real> expected = convert<Real>(local[i]);
    for (std::int32_t up = parents[i % 7]; up >= 0; up = parents[static_cast<std::size_t>(up)]) {
      expected = product_of(expected, convert<Real>(local[frame + static_cast<std::size_t>(up)]));
    }
    forward = std::max(forward, mismatch(packed[i], expected));
    backward = std::max(backward, mismatch(back[i], convert<Real>(local[i])));
    different += static_cast<std::size_t>(world(i, i % 16) != packed[i][i % 16]);
  }
  CHECK(forward <= 16);
  CHECK(backward <= 256);
  CHECK(different == 0);
  CHECK(status == std::vector(local.size(), Status::none));
}

TEST_BOTH("one pose has the bits that it has in a long clip, in every pair of layouts") {
  using T = TestType;
  const Hierarchy hierarchy = hierarchy_of({3, 0, -1, 5, 2, -7, 3});
  constexpr std::size_t joints = 7;
  constexpr std::size_t count = 20 * joints;
  const auto numbers = make_family<T>("perspective", count, 32).matrices;
  for (int pair = 0; pair < 36; ++pair) {
    const auto from = static_cast<Layout>(pair / 6);
    const auto to = static_cast<Layout>(pair % 6);
    const auto local = Matrices<T>::aos(numbers[0].data(), count, sizeof(Matrix<T>), from);
    const std::size_t size = row_count(to) * column_count(to);
    // Planes go through the kernel whose lanes are frames.
    std::vector<T> planes(size * count);
    REQUIRE(local_to_world(hierarchy, local, Matrices<T>::soa(planes.data(), count, count, to),
                           options()) == Error::none);
    std::vector<T> expected(size * joints + 1, 7);
    for (std::size_t n = 0; n < size * joints; ++n) {
      expected[n] = planes[n % size * count + n / size];
    }
    std::vector<T> pose(expected.size(), 7);
    REQUIRE(local_to_world(hierarchy, local.slice(0, joints),
                           Matrices<T>::aos(pose.data(), joints, to), options()) == Error::none);
    CAPTURE(pair);
    CHECK(pose == expected);
  }
}

TEST_BOTH("a parent with perspective, or with extreme scales, has an inverse") {
  for (const char* kind : {"perspective", "projection", "extreme scales"}) {
    auto parent = make_family<TestType>(kind, 1, 31).matrices[0];
    std::vector<Matrix<TestType>> clip{parent, parent};
    REQUIRE(world_to_local(hierarchy_of({-1, 0}), view(clip), view(clip), nullptr, options()) ==
            Error::none);
    const Matrix<Real> again = product_of(convert<Real>(clip[1]), convert<Real>(parent));
    CAPTURE(kind);
    CHECK(mismatch(parent, again) <= 64);
  }
}

TEST_BOTH("a singular or invalid parent flags its own children, and no others") {
  std::vector<Recipe> world(12);
  world[0].scale = {1, 0, 1};
  world[4].perspective = {0, 0, 0, 0};
  world[8].translation[0] = std::numeric_limits<Real>::infinity();
  auto clip = matrices_of<TestType>(world);
  std::vector<Status> status(12);
  REQUIRE(world_to_local(hierarchy_of({-1, 0, 1, -1}), view(clip), view(clip), status.data(),
                         options()) == Error::none);
  std::vector<Status> expected(12, Status::none);
  expected[1] = expected[5] = Status::singular;
  expected[9] = Status::invalid;
  CHECK(status == expected);
  CHECK(std::all_of(clip[1].begin(), clip[1].end(), [](TestType x) { return std::isnan(x); }));
  CHECK(clip[2] == convert<TestType>(matrix_of({})));
}

TEST_BOTH("every joint under a flattened one is NaN, whatever rounding has left of its parent") {
  using T = TestType;
  constexpr std::size_t joints = 6;
  std::vector<Recipe> local(500 * joints);
  for (std::size_t i = 0; i < local.size(); ++i) {
    const auto n = static_cast<Real>(i);
    local[i].rotation = turn_of_vector({2 * std::sin(n), 2 * std::sin(7 * n), std::sin(3 * n)});
    local[i].translation = {1, 2, 3};
    if (i % joints == 1) {
      local[i].scale = {1, 0, i % 5 == 0 ? 0.0L : 2};
    } else if (i % joints == 3 && i % 4 == 1) {
      // This leaves a row of nothing but rounding.
      local[i].rotation = transposed(local[i - 1].rotation);
    }
  }
  auto clip = matrices_of<T>(local);
  const Hierarchy hierarchy = hierarchy_of({-1, 0, 1, 2, 3, 4});
  std::vector<Status> status(clip.size());
  REQUIRE(local_to_world(hierarchy, view(clip), view(clip), options()) == Error::none);
  REQUIRE(world_to_local(hierarchy, view(clip), view(clip), status.data(), options()) ==
          Error::none);
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < clip.size(); ++i) {
    const bool lost =
        std::all_of(clip[i].begin(), clip[i].end(), [](T x) { return std::isnan(x); });
    const bool right = i % joints > 1 ? lost && status[i] == Status::singular
                                      : mismatch(clip[i], matrix_of(local[i])) <= 64;
    wrong += right ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_BOTH("a parent that is flat within the noise has no inverse, and a small scale has") {
  const Matrix<TestType> leaning{1, 0, 0, 0, 0, 1, 0, 0, 1, 1, 0x1p-14, 0, 0, 0, 0, 1};
  const Matrix<TestType> thin{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0x1p-14, 0, 0, 0, 0, 1};
  const auto status_under = [](const Matrix<TestType>& parent, double noise) {
    std::vector<Matrix<TestType>> clip(3, parent);
    std::array<Status, 3> status{};
    Options chosen = options();
    chosen.noise = noise;
    REQUIRE(world_to_local(hierarchy_of({-1, 0, 1}), view(clip), view(clip), status.data(),
                           chosen) == Error::none);
    return status[1] | status[2];
  };
  CHECK(status_under(leaning, 0) == Status::none);
  CHECK(status_under(leaning, 1e-4) == Status::singular);
  CHECK(status_under(thin, 1e-4) == Status::none);
}

TEST_CASE("a cycle, an unknown parent and a partial frame are errors") {
  auto clip = matrices_of<float>(std::vector<Recipe>(4));
  const auto error = [&clip](const std::vector<std::int32_t>& parents) {
    return local_to_world(hierarchy_of(parents), view(clip), view(clip));
  };
  CHECK(error({-1, 2, 3, 2}) == Error::cycle);
  CHECK(error({0}) == Error::cycle);
  CHECK(error({-1, 2}) == Error::unknown_parent);
  CHECK(error({-1, 0, 0}) == Error::wrong_count);
  CHECK(hierarchy_of({-1, 2, 3, 2}).culprit() == 2);
  CHECK(local_to_world(hierarchy_of({-1}), view(clip), view(clip).slice(0, 3)) ==
        Error::wrong_count);

  std::vector<std::int32_t> chain(100'000);
  for (std::size_t joint = 0; joint < chain.size(); ++joint) {
    chain[joint] = joint + 1 < chain.size() ? static_cast<std::int32_t>(joint + 1) : -1;
  }
  CHECK(hierarchy_of(chain).sorted(chain.size() - 1) == 0);
}

}  // namespace
}  // namespace unmatrix::testing
