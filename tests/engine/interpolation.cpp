// Blending two batches of matrices.
#include <algorithm>

#include "harness.hpp"

namespace unmatrix::testing {
namespace {

template <class T>
std::vector<Matrix<T>> blend(const std::vector<Matrix<T>>& from, const std::vector<Matrix<T>>& to,
                             const std::vector<T>& at, const Options& chosen = options(),
                             Status* status = nullptr) {
  std::vector<Matrix<T>> out(from.size());
  REQUIRE(interpolate(Matrices<T>::aos(from[0].data(), from.size()),
                      Matrices<T>::aos(to[0].data(), to.size()),
                      Components<T>::aos(at.data(), at.size() == 1 ? 0 : sizeof(T)),
                      Matrices<T>::aos(out[0].data(), out.size()), status, chosen) == Error::none);
  return out;
}

template <class T>
double blend_miss(const Recipe& from, const Recipe& to, T at, const Recipe& expected,
                  const Options& chosen = options()) {
  const Residual off =
      residual(blend<T>(matrices_of<T>({from}), matrices_of<T>({to}), {at}, chosen)[0], expected);
  return std::max(off.rows, off.last_column);
}

TEST_BOTH("each part moves in a straight line, before, between and beyond the ends") {
  const auto pose = [](Real t) {
    const Real lean = 0.125L * t;
    return Recipe{{1 + t / 4, 2, 3 - t / 2},
                  {t / 2, 0, -t / 4},
                  turn_of_vector({0.3, 0.4, 0}) * turn_of_vector({0, 1.2L * t, 1.6L * t}),
                  {8 * t, 1, 0},
                  {0, 0, lean, 1}};
  };
  for (const TestType at : {-2.0F, -0.5F, 0.25F, 0.5F, 0.75F, 3.0F}) {
    CAPTURE(at);
    CHECK(blend_miss(pose(0), pose(1), at, pose(at)) <= 32);
  }
}

TEST_BOTH("a rotation takes the shorter arc, and equal ends stay put") {
  const auto heading = [](Real degrees) {
    return Recipe{{1, 1, 1}, {}, turn_of_vector({0, 0, degrees * pi / 180})};
  };
  CHECK(blend_miss<TestType>(heading(170), heading(-170), 0.5, heading(180)) <= 8);
  CHECK(blend_miss<TestType>(heading(40), heading(40), 7, heading(40)) <= 16);
  CHECK(blend_miss<TestType>(heading(0), heading(1e-3), 0.25, heading(0.25e-3)) <= 4);
}

TEST_BOTH("the mirror policy decides which scale passes through zero") {
  CHECK(blend_miss<TestType>({}, {{-1, 1, 1}}, 0.25, {{0.5, 1, 1}},
                             with(options(), Method::thomas, Mirror::nearest)) == 0);
}

TEST_BOTH("the nearest mirror is the one that is nearest to the other end") {
  const Options nearest = with(options(), Method::thomas, Mirror::nearest);
  const auto pose = [](Triple scale, Real t) {
    return Recipe{scale,
                  {0.25L + t / 4, -0.5L, t / 2},
                  turn_of_vector({1.5, -2, 0.5}) * turn_of_vector({0, 0.5L * t, 0})};
  };
  for (std::size_t axis = 0; axis < 3; ++axis) {
    Triple mirrored{1, 1, 1};
    Triple between{1, 1, 1};
    mirrored[axis] = -1;
    between[axis] = 0.5;
    const Recipe plain = pose({1, 1, 1}, 0);
    CAPTURE(axis);
    CHECK(blend_miss<TestType>(plain, pose(mirrored, 1), 0.25, pose(between, 0.25), nearest) <= 32);
    CHECK(blend_miss<TestType>(pose(mirrored, 1), plain, 0.75, pose(between, 0.25), nearest) <= 32);
  }
}

TEST_BOTH("no scale passes through zero between two mirrors") {
  // Alone, the first is nearest to a mirror in x and the second to one in y.
  const auto pose = [](Real angle) {
    return Recipe{{-1, 1, 1}, {}, turn_of_vector({0, 0, angle})};
  };
  CHECK(blend_miss<TestType>(pose(1.25), pose(1.75), 0.5, pose(1.5),
                             with(options(), Method::thomas, Mirror::nearest)) <= 16);
}

TEST_BOTH("a blend towards a flattened matrix stays the size of its ends") {
  const Matrix<TestType> flat{1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  const auto half = blend<TestType>(matrices_of<TestType>({{}}), {flat}, {0.5})[0];
  CHECK(distance(half, {1, 0, 0, 0, 1, 0.5, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}) <= 4);
}

TEST_BOTH("what grows from a scale of zero does not spin, and far ends do not overflow") {
  const Linear turn = turn_of_vector({2, 0, 0.5});
  CHECK(blend_miss<TestType>({{0, 0, 0}}, {{2, 4, 6}, {}, turn}, 0.25, {{0.5, 1, 1.5}, {}, turn}) <=
        16);
  CHECK(blend_miss<TestType>({{2, 4, 6}, {}, turn}, {{0, 0, 0}}, 0.75, {{0.5, 1, 1.5}, {}, turn}) <=
        16);
  const Real most = std::numeric_limits<TestType>::max();
  const auto at = [](Real x) { return Recipe{{1, 1, 1}, {}, no_turn, {x, 0, 0}}; };
  CHECK(blend_miss<TestType>(at(-most), at(most), 0.25, at(-most / 2)) <= 1);
}

TEST_BOTH("m44 never passes through zero") {
  Recipe negated;
  negated.homogeneous = -3;
  Recipe between;
  between.homogeneous = 2;
  CHECK(blend_miss<TestType>({}, negated, 0.5, between) == 0);
  CHECK(blend_miss<TestType>({}, negated, -0.5, {}) == 0);
}

TEST_BOTH("0 and 1 give the ends for every family, and an invalid end spoils only its own pair") {
  using T = TestType;
  const auto from = make_medley<T>(301, 40);
  const auto to = make_medley<T>(301, 41);
  std::vector<T> at(from.size());
  for (std::size_t i = 0; i < at.size(); ++i) {
    at[i] = static_cast<T>(i % 2);
  }
  std::vector<Status> status(from.size());
  const auto found = blend(from, to, at, options(), status.data());
  const auto a = decompose_all(from, options());
  const auto b = decompose_all(to, options());
  for (std::size_t i = 0; i < found.size(); ++i) {
    CAPTURE(i);
    if (has(a[i].status | b[i].status, Status::invalid)) {
      CHECK((status[i] == Status::invalid && std::isnan(found[i][0]) && std::isnan(found[i][15])));
    } else {
      CHECK(status[i] == (a[i].status | b[i].status));
      CHECK(residual(i % 2 == 0 ? from[i] : to[i], convert<Real>(found[i]), {}).rows <= 16);
    }
  }
}

TEST_CASE("interpolation refuses unequal counts, no fractions and the polar method") {
  std::array<float, 32> numbers{};
  const auto two = Matrices<float>::aos(numbers.data(), 2);
  const auto at = Components<float>::aos(numbers.data(), 0);
  CHECK(interpolate(two, two.slice(0, 1), at, two, nullptr) == Error::wrong_count);
  CHECK(interpolate(two, two, {}, two, nullptr) == Error::null_pointer);
  CHECK(interpolate(two, two, at, two, nullptr, with({}, Method::polar)) == Error::invalid_option);
}

}  // namespace
}  // namespace unmatrix::testing
