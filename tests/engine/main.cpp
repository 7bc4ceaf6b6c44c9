#include <cstdlib>
#include <iostream>

#include "harness.hpp"
#include "support/runner.hpp"

namespace unmatrix::testing {

Backend backend() {
  const char* chosen = std::getenv("UNMATRIX_TEST_BACKEND");
  return chosen == nullptr ? best_backend() : parse_backend(chosen).value();
}

std::size_t family_size() {
  const char* chosen = std::getenv("UNMATRIX_TEST_SIZE");
  return chosen == nullptr ? 2000 : std::stoul(chosen);
}

Options options(Rotation form, EulerOrder order, bool degrees) {
  Options chosen;
  chosen.rotation = form;
  chosen.order = order;
  chosen.degrees = degrees;
  chosen.backend = backend();
  chosen.reproducible = std::getenv("UNMATRIX_TEST_REPRODUCIBLE") != nullptr;
  return chosen;
}

std::vector<Options> each_form() {
  return {options(Rotation::quaternion),      options(Rotation::matrix),
          options(Rotation::axis_angle),      options(Rotation::axis_angle, EulerOrder::xyz, true),
          options(Rotation::euler),           options(Rotation::euler, EulerOrder::ZXZ, true),
          options(Rotation::quaternion_wxyz), options(Rotation::six_d_columns),
          options(Rotation::six_d_rows),      options(Rotation::six_d_interleaved)};
}

}  // namespace unmatrix::testing

int main(int argc, char** argv) try {
  const unmatrix::Backend backend = unmatrix::testing::backend();
  if (!is_available(backend)) {
    std::cout << "skipped: this processor lacks " << name(backend) << '\n';
    return 0;
  }
  return unmatrix::testing::run_tests(argc, argv);
} catch (const std::exception& error) {
  std::cerr << "UNMATRIX_TEST_BACKEND names no back end: " << error.what() << '\n';
  return 2;
}
