// Values worked out on paper.
#include "harness.hpp"

namespace unmatrix::testing {
namespace {

const Real half_root = std::sqrt(0.5L);

TEST_BOTH("a pure translation gives exactly 1, 0 and no turn") {
  for (const Options& chosen : each_form()) {
    Result<TestType> expected{{5, -6, 0.25}, {1, 1, 1}, {}, {}, {0, 0, 0, 1}, 1, Status::none};
    if (chosen.rotation == Rotation::quaternion) {
      expected.rotation = {0, 0, 0, 1};
    } else if (chosen.rotation == Rotation::matrix) {
      expected.rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    } else if (chosen.rotation == Rotation::quaternion_wxyz) {
      expected.rotation = {1, 0, 0, 0};
    } else if (chosen.rotation == Rotation::six_d_interleaved) {
      expected.rotation = {1, 0, 0, 1, 0, 0};
    } else if (component_count(chosen.rotation) == 6) {
      expected.rotation = {1, 0, 0, 0, 1, 0};
    } else if (chosen.order == EulerOrder::ZXZ) {
      expected.status = Status::gimbal_lock;
    }
    const Matrix<Real> moved{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, -6, 0.25, 1};
    CAPTURE(name(chosen.rotation));
    CHECK(take_apart<TestType>(moved, chosen) == expected);
    CHECK(compose_all<TestType>({expected}, chosen)[0] == convert<TestType>(moved));
  }
}

TEST_BOTH("a quarter turn about z takes x to y, in every form") {
  const Matrix<Real> m{0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 7, 8, 9, 1};
  const auto parts = take_apart<TestType>(m);
  CHECK(distance(parts.scale, {2, 3, 4}) <= 1);
  CHECK(distance(parts.translation, {7, 8, 9}) == 0);
  CHECK(distance(parts.rotation, {0, 0, half_root, half_root}) <= 1);
  CHECK(parts.status == Status::none);

  const auto as = [&m](Rotation form, EulerOrder order = EulerOrder::xyz, bool degrees = false) {
    return take_apart<TestType>(m, options(form, order, degrees)).rotation;
  };
  CHECK(distance(as(Rotation::matrix), {0, 1, 0, -1, 0, 0, 0, 0, 1}) <= 1);
  CHECK(distance(as(Rotation::quaternion_wxyz), {half_root, 0, 0, half_root}) <= 1);
  CHECK(distance(as(Rotation::six_d_columns), {0, 1, 0, -1, 0, 0}) <= 1);
  CHECK(distance(as(Rotation::six_d_interleaved), {0, -1, 1, 0, 0, 0}) <= 1);
  CHECK(distance(as(Rotation::six_d_rows), {0, -1, 0, 1, 0, 0}) <= 1);
  CHECK(distance(as(Rotation::axis_angle), {0, 0, pi / 2}) <= 2);
  CHECK(distance(as(Rotation::axis_angle, EulerOrder::xyz, true), {0, 0, 90}) <= 2);
  CHECK(distance(as(Rotation::euler), {0, 0, pi / 2}) <= 1);
  CHECK(distance(as(Rotation::euler, EulerOrder::ZYX, true), {90, 0, 0}) <= 1);
}

TEST_BOTH("shear is stored as xy, xz, yz and stays out of the scale") {
  const auto parts =
      take_apart<TestType>(Matrix<Real>{2, 0, 0, 0, 1, 4, 0, 0, 4, 6, 8, 0, 0, 0, 0, 1});
  CHECK(distance(parts.scale, {2, 4, 8}) == 0);
  CHECK(distance(parts.shear, {0.25, 0.5, 0.75}) == 0);
  CHECK(distance(parts.rotation, {0, 0, 0, 1}) == 0);
  CHECK(parts.status == Status::sheared);
}

TEST_BOTH("shear under the tolerance is returned but not flagged") {
  Recipe slight;
  slight.shear = {0, 0, 0x1p-14};
  const auto parts = take_apart<TestType>(slight);
  CHECK(distance(parts.shear, {0, 0, 0x1p-14}) == 0);
  CHECK(parts.status == Status::none);

  Options strict = options();
  strict.shear_tolerance = 1e-5;
  CHECK(take_apart<TestType>(slight, strict).status == Status::sheared);
}

TEST_BOTH("a mirror in y negates all three scales and leaves a half turn about y") {
  Recipe mirror;
  mirror.scale = {2, -4, 8};
  const auto parts = take_apart<TestType>(mirror);
  CHECK(distance(parts.scale, {-2, -4, -8}) == 0);
  CHECK(distance(parts.rotation, {0, 1, 0, 0}) == 0);
  CHECK(parts.status == Status::mirrored);
}

TEST_BOTH("the perspective solves for the last column after the division by m44") {
  const auto parts =
      take_apart<TestType>(Matrix<Real>{4, 0, 0, 1, 0, 8, 0, 4, 0, 0, 2, -2, 8, 4, 6, 2});
  CHECK(parts.homogeneous == 2);
  CHECK(distance(parts.scale, {2, 4, 1}) == 0);
  CHECK(distance(parts.translation, {4, 2, 3}) == 0);
  CHECK(distance(parts.perspective, {0.25, 0.5, -1, 2}) == 0);
  CHECK(parts.status == Status::perspective);
}

TEST_BOTH("a negative m44 is no mirror") {
  const auto parts =
      take_apart<TestType>(Matrix<Real>{-2, 0, 0, 0, 0, -2, 0, 0, 0, 0, -2, 0, 2, 4, 6, -2});
  CHECK(parts.homogeneous == -2);
  CHECK(distance(parts.scale, {1, 1, 1}) == 0);
  CHECK(distance(parts.translation, {-1, -2, -3}) == 0);
  CHECK(distance(parts.perspective, {0, 0, 0, 1}) == 0);
  CHECK(parts.status == Status::none);
}

TEST_BOTH("lower case turns about fixed axes and upper case about moving ones") {
  // A quarter turn about x and then one about the fixed z take x to y, y to z and z to x.
  const Matrix<Real> m{0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1};
  const auto in = [&m](EulerOrder order) {
    return take_apart<TestType>(m, options(Rotation::euler, order, true)).rotation;
  };
  CHECK(distance(in(EulerOrder::xyz), {90, 0, 90}) <= 1);
  CHECK(distance(in(EulerOrder::ZYX), {90, 0, 90}) <= 1);
  CHECK(distance(in(EulerOrder::XYZ), {90, 90, 0}) <= 1);
  CHECK(distance(in(EulerOrder::zxz), {0, 90, 90}) <= 1);
  CHECK(distance(in(EulerOrder::ZXZ), {90, 90, 0}) <= 1);
}

TEST_BOTH("every order gives back the angles that a matrix was made from") {
  for (int index = 0; index < 24; ++index) {
    const auto order = static_cast<EulerOrder>(index);
    CAPTURE(name(order));
    Recipe turned;
    turned.rotation = turn_of_euler({-2.5, 0.75, 1.25}, name(order));
    const auto parts = take_apart<TestType>(turned, options(Rotation::euler, order));
    CHECK(distance(parts.rotation, {-2.5, 0.75, 1.25}) <= 4);
    CHECK(parts.status == Status::none);
  }
}

TEST_BOTH("at both poles of every order the third angle is 0 and the lock is flagged") {
  for (int index = 0; index < 48; ++index) {
    const auto order = static_cast<EulerOrder>(index / 2);
    const std::string_view letters = name(order);
    const Real pole = (letters[0] == letters[2] ? 0 : -pi / 2) + (index % 2) * pi;
    CAPTURE(name(order), pole);
    Recipe locked;
    locked.rotation = turn_of_euler({0.5, pole, 0}, letters);
    const auto parts = take_apart<TestType>(locked, options(Rotation::euler, order));
    CHECK(distance(parts.rotation, {0.5, pole, 0}) <= 2);
    CHECK(parts.rotation[2] == 0);
    CHECK(parts.status == Status::gimbal_lock);
    CHECK(take_apart<TestType>(locked).status == Status::none);
  }
}

TEST_BOTH("compose accepts a quaternion of any length and angles of many turns") {
  Result<TestType> parts{{}, {1, 1, 1}, {}, {0, 0, -3, -3}, {0, 0, 0, 1}, 1};
  const auto error = [&parts](const Options& chosen) {
    const Matrix<TestType> found = compose_all<TestType>({parts}, chosen)[0];
    return residual(found, recipe_of(parts, chosen)).rows;
  };
  CHECK(error(options()) <= 2);
  parts.rotation = {1000.5, -3000.25, 77};
  CHECK(error(options(Rotation::euler)) <= 4);
  CHECK(error(options(Rotation::euler, EulerOrder::YXY, true)) <= 4);
  parts.rotation = {0, -1024, 0};
  CHECK(error(options(Rotation::axis_angle)) <= 4);
}

}  // namespace
}  // namespace unmatrix::testing
