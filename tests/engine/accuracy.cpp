// The accuracy contract, on seeded families.
#include <algorithm>
#include <random>
#include <string>

#include "harness.hpp"

namespace unmatrix::testing {
namespace {

template <class T>
bool is_canonical(const Result<T>& parts, const Options& chosen) {
  const auto r = convert<Real>(parts.rotation);
  const Real half_turn = chosen.degrees ? 180 : pi;
  const Real most = static_cast<T>(half_turn);
  const std::string_view order = name(chosen.order);
  switch (chosen.rotation) {
    case Rotation::quaternion:
    case Rotation::quaternion_wxyz:
      return std::abs(std::hypot(length({r[0], r[1], r[2]}), r[3]) - 1) <= 4 * epsilon<T> &&
             r[chosen.rotation == Rotation::quaternion ? 3 : 0] >= 0 &&
             std::max({std::abs(r[0]), std::abs(r[1]), std::abs(r[2]), std::abs(r[3])}) <= 1;
    case Rotation::euler:
      return std::abs(r[0]) <= most && std::abs(r[2]) <= most &&
             std::abs(r[1] - (order[0] == order[2] ? most / 2 : 0)) <= most / 2;
    case Rotation::axis_angle: return length({r[0], r[1], r[2]}) <= half_turn;
    case Rotation::six_d_columns:
    case Rotation::six_d_rows:
    case Rotation::six_d_interleaved: {
      const Linear turn = recipe_of(parts, chosen).rotation;
      return gap(turn * transposed(turn), no_turn) <= 16 * epsilon<T>;
    }
    case Rotation::matrix: break;
  }
  const Real determinant = r[0] * (r[4] * r[8] - r[5] * r[7]) - r[1] * (r[3] * r[8] - r[5] * r[6]) +
                           r[2] * (r[3] * r[7] - r[4] * r[6]);
  return std::abs(determinant - 1) <= 16 * epsilon<T>;
}

template <class T>
bool has_parts_of(const Result<T>& parts, const Recipe& recipe) {
  bool close = true;
  for (std::size_t c = 0; c < 3; ++c) {
    close =
        close && std::abs(parts.shear[c] - recipe.shear[c]) <= 64 * epsilon<T> &&
        std::abs(parts.scale[c] - recipe.scale[c]) <= 64 * epsilon<T> * std::abs(recipe.scale[c]);
  }
  return close;
}

Residual worse(Residual a, Residual b) {
  return {std::max(a.rows, b.rows), std::max(a.last_column, b.last_column)};
}

template <class T>
void check_contract(const Family<T>& family, const Options& chosen) {
  const auto results = decompose_all(family.matrices, chosen);
  const auto composed = compose_all(results, chosen);
  Residual exact{};
  Residual own{};
  std::size_t wrong_flags = 0;
  std::size_t wrong_range = 0;
  std::size_t wrong_parts = 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Recipe parts = recipe_of(results[i], chosen);
    exact = worse(exact, residual(family.matrices[i], parts));
    own = worse(own, residual(family.matrices[i], convert<Real>(composed[i]), parts.perspective));
    const Status judged = results[i].status & (family.set | family.clear | Status::invalid);
    wrong_flags += static_cast<std::size_t>(judged != family.set);
    wrong_range += static_cast<std::size_t>(!is_canonical(results[i], chosen));
    wrong_parts +=
        static_cast<std::size_t>(family.known && !has_parts_of(results[i], family.recipes[i]));
  }
  CAPTURE(std::string(family.name), name(chosen.rotation), name(chosen.order), chosen.degrees);
  CHECK(exact.rows <= 16);
  CHECK(exact.last_column <= 32);
  CHECK(own.rows <= 16);
  CHECK(own.last_column <= 32);
  CHECK(wrong_flags == 0);
  CHECK(wrong_range == 0);
  CHECK(wrong_parts == 0);
}

TEST_BOTH("every family keeps the contract in every form, and compose rebuilds it") {
  for (const std::string_view kind : family_names()) {
    const auto family = make_family<TestType>(kind, family_size(), 1);
    for (const Options& chosen : each_form()) {
      check_contract(family, chosen);
    }
  }
}

TEST_BOTH("all 24 orders keep the contract, up to and at gimbal lock") {
  for (unsigned index = 0; index < 24; ++index) {
    const auto order = static_cast<EulerOrder>(index);
    for (const char* kind : {"mirrored", "gimbal lock", "right angles"}) {
      const auto family = make_family<TestType>(kind, family_size() / 4, index, order);
      check_contract(family, options(Rotation::euler, order, false));
      check_contract(family, options(Rotation::euler, order, true));
    }
  }
}

TEST_BOTH("convert keeps the contract from every form to every form") {
  // Here a matrix is for column vectors.
  const auto turn_of = [](const Result<TestType>& result, const Options& chosen) {
    const Linear turn = recipe_of(result, chosen).rotation;
    return chosen.rotation == Rotation::matrix ? transposed(turn) : turn;
  };
  for (const std::string_view kind : {"mirrored", "gimbal lock", "right angles"}) {
    const auto family = make_family<TestType>(kind, family_size() / 4, 4);
    for (const Options& from : each_form()) {
      const auto source = decompose_all(family.matrices, from);
      for (const Options& to : each_form()) {
        const auto found = convert_all(source, from, to);
        std::size_t wrong = 0;
        for (std::size_t i = 0; i < found.size(); ++i) {
          const Matrix<Real> expected = matrix_of({{1, 1, 1}, {}, turn_of(source[i], from)});
          const Recipe rebuilt{{1, 1, 1}, {}, turn_of(found[i], to)};
          wrong += static_cast<std::size_t>(
              residual(convert<TestType>(expected), rebuilt).rows > 16 ||
              !is_canonical(found[i], to) ||
              (found[i].status | Status::gimbal_lock) != Status::gimbal_lock);
        }
        CAPTURE(std::string(kind), name(from.rotation), name(to.rotation), from.degrees,
                to.degrees);
        CHECK(wrong == 0);
      }
    }
  }
}

TEST_BOTH("well-conditioned parts agree with the reference") {
  const Options chosen = options(Rotation::matrix);
  Options reference = chosen;
  reference.backend = Backend::reference;
  for (const std::string_view kind : family_names()) {
    const auto family = make_family<TestType>(kind, family_size() / 4, 2);
    const auto found = decompose_all(family.matrices, chosen);
    const auto expected = decompose_all(family.matrices, reference);
    std::size_t different = 0;
    for (std::size_t i = 0; i < found.size() && family.known; ++i) {
      const auto& r = expected[i].rotation;
      different += static_cast<std::size_t>(
          !has_parts_of(found[i], recipe_of(expected[i], reference)) ||
          distance(found[i].rotation, {r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7], r[8]}) >
              16 ||
          found[i].status != expected[i].status || found[i].homogeneous != expected[i].homogeneous);
    }
    CAPTURE(std::string(kind));
    CHECK(different == 0);
  }
}

TEST_BOTH("a matrix of unrelated numbers rebuilds, or its status says why not") {
  // Exponents stop short of the denormal numbers, which have too few digits for the bound.
  const int reach = std::numeric_limits<TestType>::max_exponent - 4;
  std::mt19937 bits(3);
  const auto up_to = [&bits](int most) {
    return static_cast<int>(bits() % static_cast<unsigned>(2 * most + 1)) - most;
  };
  std::vector<Matrix<TestType>> matrices(family_size() * 4);
  for (auto& m : matrices) {
    const int spread = std::array<int, 4>{0, 12, reach / 3, reach}[bits() % 4];
    for (TestType& number : m) {
      const auto digit = static_cast<TestType>(up_to(3));
      number = std::ldexp(digit, up_to(spread));
    }
  }
  const auto results = decompose_all(matrices, options());
  Residual worst{};
  std::size_t invalid = 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Status status = results[i].status;
    Residual off = residual(matrices[i], recipe_of(results[i], options()));
    if (has(status, Status::singular) && distance(results[i].perspective, {0, 0, 0, 1}) == 0 &&
        has(status, Status::perspective)) {
      off.last_column = 0;
    }
    invalid += static_cast<std::size_t>(status == Status::invalid);
    worst = status == Status::invalid ? worst : worse(worst, off);
  }
  CHECK(worst.rows <= 16);
  CHECK(worst.last_column <= 32);
  CHECK(invalid < results.size() / 8);
}

}  // namespace
}  // namespace unmatrix::testing
