// Back ends, misuse, names, the containers and the one-matrix calls.
#include <cstdlib>
#include <set>
#include <string>

#include "harness.hpp"

namespace unmatrix::testing {
namespace {

TEST_CASE("a back end runs if it is listed, and is an error if it is not") {
  const BackendList listed = available_backends();
  CHECK(*listed.begin() == Backend::reference);
  CHECK(*(listed.end() - 1) == best_backend());
  if (const char* expected = std::getenv("UNMATRIX_TEST_BEST")) {
    CHECK(std::string(name(best_backend())) == expected);
  }
  const Matrix<float> m = convert<float>(matrix_of(Recipe{}));
  for (const Backend each : {Backend::reference, Backend::sse, Backend::avx2, Backend::avx512,
                             Backend::neon, Backend::wasm, Backend::plain}) {
    const bool runs = std::count(listed.begin(), listed.end(), each) == 1;
    Options forced;
    forced.backend = each;
    Status status = Status::invalid;
    Parts<float> parts;
    parts.status = &status;
    CHECK(is_available(each) == runs);
    CHECK(decompose(Matrices<float>::aos(m.data(), 1), parts, forced) ==
          (runs ? Error::none : Error::backend_unavailable));
    CHECK(status == (runs ? Status::none : Status::invalid));
  }
}

TEST_BOTH("a misuse of the views is an error, and writes nothing") {
  using View = Matrices<TestType>;
  using Part = Components<TestType>;
  std::vector<TestType> in(64, 1);
  std::vector<TestType> out(64, 7);
  const TestType* read_only = out.data();
  const View four = View::aos(in.data(), 4);
  const auto into = [&four](const Part& rotation) {
    Parts<TestType> parts;
    parts.rotation = rotation;
    return decompose(four, parts, options());
  };
  CHECK(decompose(View::aos(nullptr, 4), Parts<TestType>{}) == Error::null_pointer);
  CHECK(decompose(View::aos(nullptr, 0), Parts<TestType>{}) == Error::none);
  CHECK(into(Part::soa(read_only, 4)) == Error::read_only);
  CHECK(into(Part::soa(out.data(), 3)) == Error::overlapping_output);
  CHECK(into(Part::aos(out.data(), 3 * sizeof(TestType))) == Error::overlapping_output);
  CHECK(compose(Parts<TestType>{}, View::aos(nullptr, 4)) == Error::null_pointer);
  CHECK(compose(Parts<TestType>{}, View::aos(read_only, 4)) == Error::read_only);
  CHECK(compose(Parts<TestType>{}, View::soa(out.data(), 4, 3)) == Error::overlapping_output);
  CHECK(compose(Parts<TestType>{}, View::aos(out.data(), 4, 16)) == Error::overlapping_output);
  CHECK(out == std::vector<TestType>(64, 7));
}

TEST_CASE("an option out of range is an error") {
  std::vector<Options> bad(8);
  bad[6].method = static_cast<Method>(2);
  bad[7].mirror = static_cast<Mirror>(5);
  bad[0].rotation = static_cast<Rotation>(8);
  bad[1].order = static_cast<EulerOrder>(-1);
  bad[2].backend = static_cast<Backend>(99);
  bad[3].threads = -1;
  bad[4].shear_tolerance = -1;
  bad[5].shear_tolerance = std::nan("");
  Matrix<float> m{};
  for (const Options& chosen : bad) {
    CHECK(decompose(Matrices<float>::aos(m.data(), 1), {}, chosen) == Error::invalid_option);
    CHECK(compose({}, Matrices<float>::aos(m.data(), 1), chosen) == Error::invalid_option);
  }
}

TEST_CASE("names read back, and each error has a message of its own") {
  CHECK(parse_backend("avx2") == Backend::avx2);
  CHECK(parse_backend("auto") == Backend::automatic);
  CHECK(parse_rotation("axis-angle") == Rotation::axis_angle);
  CHECK(parse_euler_order("zyz") == EulerOrder::zyz);
  CHECK(parse_euler_order("YXZ") == EulerOrder::YXZ);
  CHECK_FALSE(parse_euler_order("xYz").has_value());
  CHECK(std::string(name(Status::gimbal_lock)) == "gimbal_lock");
  std::set<std::string> messages;
  for (int error = 0; error <= static_cast<int>(Error::unknown_parent) + 1; ++error) {
    CHECK(messages.insert(message(static_cast<Error>(error))).second);
  }
}

TEST_BOTH("compose takes an empty part to be that of the identity") {
  const std::vector<TestType> scale{2, 3, 4};
  Parts<TestType> parts;
  parts.scale = Components<TestType>::aos(scale.data(), 0);
  std::vector<Matrix<TestType>> found(150);
  REQUIRE(compose(parts, Matrices<TestType>::aos(found[0].data(), found.size()), options()) ==
          Error::none);
  const Matrix<TestType> scaled{2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 4, 0, 0, 0, 0, 1};
  CHECK(same_bits(found, std::vector(found.size(), scaled)));
}

TEST_BOTH("the containers hold aligned planes that are no power of two apart") {
  const auto medley = make_medley<TestType>(256, 13);
  MatrixPlanes<TestType> in(medley.size());
  for (std::size_t n = 0; n < 16 * medley.size(); ++n) {
    in(n / 16, n % 16) = medley[n / 16][n % 16];
  }
  CHECK(reinterpret_cast<std::uintptr_t>(in.view().data()) % 64 == 0);
  CHECK(in.pitch() * sizeof(TestType) % 128 == 64);

  PartPlanes<TestType> out(in.count());
  const Options chosen = options(Rotation::matrix);
  REQUIRE(decompose(in.view(), out.view(), chosen) == Error::none);
  CHECK((collect(out.view(), out.count(), chosen.rotation) == decompose_all(medley, chosen)));
}

TEST_BOTH("the one-matrix calls give the bits of a batch") {
  const auto medley = make_medley<TestType>(200, 14);
  const auto batch = decompose_all(medley, Options{});
  const auto [found, composed] = round_trip_singly(medley);
  CHECK((found == batch));
  CHECK(same_bits(composed, compose_all(batch, Options{})));

  for (int n = 0; n <= static_cast<int>(Layout::column_3x3); ++n) {
    const auto layout = static_cast<Layout>(n);
    const auto matrix = Matrices<TestType>::aos(medley[3].data(), 1, layout);
    CHECK((result_of(decompose(medley[3].data(), layout)) == decompose_all(matrix, Options{})[0]));
  }

  const std::array<TestType, 12> kitti{1, 0, 0, 5, 0, 1, 0, 6, 0, 0, 1, 7};
  CHECK(distance(decompose(kitti.data(), Layout::column_3x4).translation, {5, 6, 7}) == 0);
  CHECK(decompose(static_cast<const TestType*>(nullptr)).status == Status::invalid);
}

}  // namespace
}  // namespace unmatrix::testing
