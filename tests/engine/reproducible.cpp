// With Options::reproducible, every SIMD back end on every platform gives the same digests.
#include <cstdint>
#include <cstring>
#include <random>

#include "harness.hpp"

namespace unmatrix::testing {
namespace {

/// Asset caches rest on these. A change needs an upgrade step in CHANGELOG.md.
constexpr std::uint64_t float_digest = 0xA77D5425F021B615U;
constexpr std::uint64_t double_digest = 0x73C3BB77BAF8AC75U;
/// Of the forms that those leave out, and of convert.
constexpr std::uint64_t float_forms_digest = 0x1D2E26A50D2842E8U;
constexpr std::uint64_t double_forms_digest = 0xE872D48BC605ADAEU;
/// Of Rotation::six_d_interleaved.
constexpr std::uint64_t float_interleaved_digest = 0x78CDE3347EF1D878U;
constexpr std::uint64_t double_interleaved_digest = 0x7B6597BD7207D4C3U;

constexpr std::size_t clip_tracks = 7;
constexpr std::size_t clip_matrices = 150 * clip_tracks;

/// FNV-1a.
class Digest {
 public:
  template <class Item>
  void add(const Item& item) {
    std::array<unsigned char, sizeof(Item)> bytes{};
    std::memcpy(bytes.data(), &item, sizeof(Item));
    for (const unsigned char byte : bytes) {
      value_ = (value_ ^ byte) * 0x100000001B3U;
    }
  }

  /// Processors differ in the sign of a NaN that arithmetic makes, which a hierarchy may return.
  template <class T>
  void add_matrices(const std::vector<Matrix<T>>& matrices) {
    for (const Matrix<T>& matrix : matrices) {
      for (const T number : matrix) {
        add(std::isnan(number) ? std::numeric_limits<T>::quiet_NaN() : number);
      }
    }
  }

  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xCBF29CE484222325U;
};

/// Made from integers and powers of two alone, so that the input too is the same everywhere.
template <class T>
std::vector<Matrix<T>> exact_medley() {
  std::mt19937 random(1);
  const auto whole = [&](int most) {
    return static_cast<int>(random() % static_cast<unsigned>(2 * most + 1)) - most;
  };
  const auto fraction = [&] { return std::ldexp(static_cast<T>(whole(1 << 23)), -22); };
  std::vector<Matrix<T>> matrices(clip_matrices);
  for (Matrix<T>& m : matrices) {
    const auto kind = random() % 12;
    const std::array<int, 4> q{whole(2), whole(2), whole(kind == 0 ? 2 : 900),
                               whole(kind == 0 ? 2 : 900)};
    const auto [x, y, z, w] = q;
    const std::array<int, 9> turn{w * w + x * x - y * y - z * z, 2 * (x * y + z * w),
                                  2 * (x * z - y * w),           2 * (x * y - z * w),
                                  w * w - x * x + y * y - z * z, 2 * (y * z + x * w),
                                  2 * (x * z + y * w),           2 * (y * z - x * w),
                                  w * w - x * x - y * y + z * z};
    const std::size_t odd_row = random() % 3;
    const int exponent = whole(std::numeric_limits<T>::max_exponent + 10);
    m = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, fraction(), fraction(), fraction(), 1};
    for (std::size_t e = 0; e < 9; ++e) {
      T& number = m[4 * (e / 3) + e % 3];
      number = kind < 4 ? static_cast<T>(turn[e]) : fraction();
      if (e / 3 == odd_row) {
        const std::array<T, 12> changed{number,
                                        -number,
                                        0,
                                        number,
                                        std::ldexp(number, exponent),
                                        m[e % 3],
                                        static_cast<T>(whole(1)),
                                        number,
                                        number,
                                        number,
                                        number,
                                        number};
        number = changed[kind];
      }
    }
    m[4 * odd_row + 3] = kind == 7 || kind == 8 ? fraction() : 0;
    m[15] = kind == 8 || kind == 9 ? static_cast<T>(whole(3)) : 1;
    m[odd_row] = kind == 10 && whole(2) == 0 ? std::numeric_limits<T>::quiet_NaN() : m[odd_row];
  }
  return matrices;
}

std::vector<Options> every_choice() {
  std::vector<Options> forms{
      options(Rotation::quaternion), options(Rotation::matrix),
      options(Rotation::axis_angle), options(Rotation::axis_angle, EulerOrder::xyz, true),
      options(Rotation::euler),      options(Rotation::euler, EulerOrder::ZXZ, true)};
  for (int order = 0; order <= static_cast<int>(EulerOrder::ZYZ); ++order) {
    forms.push_back(options(Rotation::euler, static_cast<EulerOrder>(order)));
  }
  std::vector<Options> choices;
  for (Options form : forms) {
    form.reproducible = true;
    for (const Method method : {Method::thomas, Method::polar}) {
      choices.push_back(with(form, method, static_cast<Mirror>(choices.size() % 5)));
    }
  }
  return choices;
}

template <class T>
void add_parts(Digest& digest, const std::vector<Result<T>>& results) {
  for (const Result<T>& each : results) {
    digest.add(each.translation);
    digest.add(each.scale);
    digest.add(each.shear);
    digest.add(each.scale_orientation);
    digest.add(each.rotation);
    digest.add(each.perspective);
    digest.add(each.homogeneous);
    digest.add(each.status);
  }
}

/// Each form reads the medley's own numbers, of which few are exactly a rotation.
template <class T>
std::vector<Result<T>> as_rotations(const std::vector<Matrix<T>>& medley) {
  std::vector<Result<T>> raw(medley.size());
  for (std::size_t i = 0; i < medley.size(); ++i) {
    const Matrix<T>& m = medley[i];
    raw[i] = {{},           {1, 1, 1}, {}, {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]},
              {0, 0, 0, 1}, 1};
  }
  return raw;
}

TEMPLATE_TEST_CASE("the reproducible mode gives the stored digest", "[digest]", float, double) {
  using T = TestType;
  if (backend() == Backend::reference) {
    WARN("the reference is outside the reproducible mode");
    return;
  }
  const std::vector<Matrix<T>> medley = exact_medley<T>();
  const auto view = Matrices<T>::aos(medley[0].data(), clip_matrices);
  Digest digest;
  for (const Options& chosen : every_choice()) {
    const std::vector<Result<T>> parts = decompose_all(medley, chosen);
    add_parts(digest, parts);
    digest.add_matrices(compose_all(parts, chosen));
    Continuity<T> continuity(clip_tracks);
    Guides<T> guides;
    guides.continuity = &continuity;
    if (chosen.mirror == Mirror::x) {
      guides.sign_hints = Components<T>::aos(&medley[0][12], sizeof(Matrix<T>));
    }
    add_parts(digest, decompose_all(medley, chosen, guides));
  }

  const Options chosen = every_choice().front();
  std::vector<Matrix<T>> out(clip_matrices);
  const auto target = Matrices<T>::aos(out[0].data(), clip_matrices);
  REQUIRE(interpolate(view.slice(0, clip_matrices - 1), view.slice(1, clip_matrices - 1),
                      Components<T>::aos(&medley[0][13], sizeof(Matrix<T>)),
                      target.slice(0, clip_matrices - 1), nullptr, chosen) == Error::none);
  digest.add_matrices(out);
  const std::array<std::int32_t, clip_tracks> parents{-1, 0, 1, 0, -1, 4, 4};
  const Hierarchy hierarchy(parents.data(), clip_tracks);
  REQUIRE(local_to_world(hierarchy, view, target, chosen) == Error::none);
  digest.add_matrices(out);
  REQUIRE(world_to_local(hierarchy, view, target, nullptr, chosen) == Error::none);
  digest.add_matrices(out);
  CHECK(digest.value() == (sizeof(T) == 4 ? float_digest : double_digest));
}

TEMPLATE_TEST_CASE("w first, the 6D forms and convert give their stored digest", "[digest]", float,
                   double) {
  using T = TestType;
  if (backend() == Backend::reference) {
    WARN("the reference is outside the reproducible mode");
    return;
  }
  const std::vector<Matrix<T>> medley = exact_medley<T>();
  const std::vector<Result<T>> raw = as_rotations(medley);
  std::vector<Options> forms{options(Rotation::quaternion_wxyz),
                             options(Rotation::six_d_columns),
                             options(Rotation::six_d_rows),
                             options(Rotation::quaternion),
                             options(Rotation::matrix),
                             options(Rotation::axis_angle),
                             options(Rotation::euler, EulerOrder::ZXY, true)};
  for (Options& form : forms) {
    form.reproducible = true;
  }
  Digest digest;
  for (const Options& form : {forms[0], forms[1], forms[2]}) {
    Continuity<T> continuity(clip_tracks);
    add_parts(digest, decompose_all(medley, form));
    add_parts(digest, decompose_all(medley, with(form, Method::polar), {{}, 0, &continuity}));
    digest.add_matrices(compose_all(raw, form));
  }
  for (const Options& from : forms) {
    for (const Options& to : forms) {
      Continuity<T> continuity(clip_tracks);
      add_parts(digest, convert_all(raw, from, to));
      add_parts(digest, convert_all(raw, from, to, &continuity));
    }
  }
  CHECK(digest.value() == (sizeof(T) == 4 ? float_forms_digest : double_forms_digest));
}

TEMPLATE_TEST_CASE("the interleaved 6D form gives its stored digest", "[digest]", float, double) {
  using T = TestType;
  if (backend() == Backend::reference) {
    WARN("the reference is outside the reproducible mode");
    return;
  }
  const std::vector<Matrix<T>> medley = exact_medley<T>();
  Options form = options(Rotation::six_d_interleaved);
  form.reproducible = true;
  Digest digest;
  add_parts(digest, decompose_all(medley, form));
  digest.add_matrices(compose_all(as_rotations(medley), form));
  add_parts(digest, convert_all(as_rotations(medley), form, form));
  CHECK(digest.value() == (sizeof(T) == 4 ? float_interleaved_digest : double_interleaved_digest));
}

}  // namespace
}  // namespace unmatrix::testing
