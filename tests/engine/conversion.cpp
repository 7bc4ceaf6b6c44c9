// convert, and what it and compose make of numbers that are not quite a rotation.
#include <algorithm>
#include <cstring>
#include <string>

#include "guarded.hpp"
#include "harness.hpp"

namespace unmatrix::testing {
namespace {

using Numbers = std::array<Real, 9>;

Options named(std::string_view text) {
  const RotationFormat format = parse_rotation_format(text).value_or(RotationFormat{Rotation{-1}});
  return options(format.form, format.order, format.degrees);
}

template <class T>
std::vector<Result<T>> holding(const std::vector<Numbers>& rotations) {
  std::vector<Result<T>> results;
  results.reserve(rotations.size());
  for (const Numbers& numbers : rotations) {
    results.push_back({{}, {1, 1, 1}, {}, convert<T>(numbers), {0, 0, 0, 1}, 1});
  }
  return results;
}

template <class T>
Result<T> converted(const Numbers& numbers, std::string_view from, std::string_view to) {
  return convert_all(holding<T>({numbers}), named(from), named(to))[0];
}

template <class T>
Linear composed(const Numbers& numbers, std::string_view form) {
  const Matrix<T> m = compose_all(holding<T>({numbers}), named(form))[0];
  return {{{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}}};
}

template <class T>
bool is_refused(const Numbers& numbers, std::string_view from) {
  const std::vector<Options> forms = each_form();
  return std::all_of(forms.begin(), forms.end(), [&](const Options& to) {
    const Result<T> found = convert_all(holding<T>({numbers}), named(from), to)[0];
    const T* first = found.rotation.data();
    return found.status == Status::invalid &&
           std::all_of(first, first + component_count(to.rotation),
                       [](T number) { return std::isnan(number); });
  });
}

/// The turn of the quaternion (1, 2, 2, 4) / 5, for row vectors.
constexpr Linear known_turn{
    {{9 / 25.0L, 20 / 25.0L, -12 / 25.0L}, {-12 / 25.0L, 15 / 25.0L, 16 / 25.0L}, {0.8L, 0, 0.6L}}};

/// Whether compose and convert both take the numbers for `turn`.
template <class T>
bool stands_for(const Numbers& numbers, std::string_view form, const Linear& turn) {
  const Result<T> found = converted<T>(numbers, form, "quaternion");
  return gap(composed<T>(numbers, form), turn) <= 8 * epsilon<T> && found.status == Status::none &&
         gap(recipe_of(found, options()).rotation, turn) <= 8 * epsilon<T>;
}

TEST_CASE("a form's name may carry an order and a unit") {
  const auto spelled = [](std::string_view text) -> std::string {
    const auto format = parse_rotation_format(text);
    return format ? std::string(name(format->form)) + " " + name(format->order) +
                        (format->degrees ? " degrees" : "")
                  : "none";
  };
  for (const char* plain : {"quaternion", "quaternion-wxyz", "euler", "axis-angle", "matrix",
                            "6d-columns", "6d-rows", "6d-interleaved"}) {
    CHECK(spelled(plain) == std::string(plain) + " xyz");
  }
  CHECK(spelled("euler:ZXY") == "euler ZXY");
  CHECK(spelled("euler:zxz:degrees") == "euler zxz degrees");
  CHECK(spelled("euler:ZXY:radians") == "euler ZXY");
  CHECK(spelled("euler:degrees") == "euler xyz degrees");
  CHECK(spelled("axis-angle:degrees") == "axis-angle xyz degrees");
  for (const char* wrong :
       {"", ":", "6d", "euler:", "euler:ZX", "euler:ZXYZ", "euler:ZxY",
        "euler:ZXY:", "euler:ZXYdegrees", "euler:degrees:ZXY", "euler:ZXY:degrees:radians",
        "axis-angle:ZXY", "quaternion:degrees", "matrix:radians"}) {
    CAPTURE(wrong);
    CHECK(spelled(wrong) == "none");
  }
}

TEST_BOTH("one rotation has its known numbers in every form, from every other") {
  const Real angle = 2 * std::atan2(3.0L, 4.0L);
  const std::vector<std::pair<const char*, Numbers>> spellings{
      {"quaternion", {0.2L, 0.4L, 0.4L, 0.8L}},
      {"quaternion-wxyz", {0.8L, 0.2L, 0.4L, 0.4L}},
      {"axis-angle", {angle / 3, angle * 2 / 3, angle * 2 / 3}},
      {"euler:xyz", {std::atan2(0.64L, 0.6L), std::asin(0.48L), std::atan2(0.8L, 0.36L)}},
      {"matrix", {0.36L, -0.48L, 0.8L, 0.8L, 0.6L, 0, -0.48L, 0.64L, 0.6L}},
      {"6d-columns", {0.36L, 0.8L, -0.48L, -0.48L, 0.6L, 0.64L}},
      {"6d-rows", {0.36L, -0.48L, 0.8L, 0.8L, 0.6L, 0}},
      {"6d-interleaved", {0.36L, -0.48L, 0.8L, 0.6L, -0.48L, 0.64L}}};
  for (const auto& [from, given] : spellings) {
    for (const auto& [to, r] : spellings) {
      CAPTURE(std::string(from), std::string(to));
      const Result<TestType> found = converted<TestType>(given, from, to);
      CHECK(distance(found.rotation, {r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7], r[8]}) <= 8);
      CHECK(found.status == Status::none);
    }
  }
}

TEST_BOTH("Euler angles change order and unit, come into range, and report gimbal lock") {
  using T = TestType;
  CHECK(distance(converted<T>({10, 20, 390}, "euler:xyz:degrees", "euler:ZYX").rotation,
                 {pi / 6, pi / 9, pi / 18}) <= 4);
  const Result<T> locked = converted<T>({50, 90, 20}, "euler:degrees", "euler:degrees");
  CHECK(distance(locked.rotation, {30, 90, 0}) <= 8);
  CHECK(locked.status == Status::gimbal_lock);
}

TEST_BOTH("a rotation vector of any length gives a unit quaternion with w >= 0") {
  using T = TestType;
  for (int degrees = -1085; degrees < 1085; degrees += 7) {
    CAPTURE(degrees);
    const Real half = degrees * pi / 360;
    const Real sine = std::cos(half) < 0 ? -std::sin(half) : std::sin(half);
    const Result<T> found =
        converted<T>({0, static_cast<Real>(degrees), 0}, "axis-angle:degrees", "quaternion");
    CHECK(distance(found.rotation, {0, sine, 0, std::abs(std::cos(half))}) <= 4);
  }
}

TEST_BOTH("a half turn is the same quaternion whichever way its vector points") {
  for (const Real degrees : {180, -180, 540}) {
    const auto found = converted<TestType>({0, 0, degrees}, "axis-angle:degrees", "quaternion");
    // The reference works in radians, so to it this is not quite a half turn.
    const Real z = backend() == Backend::reference ? found.rotation[2] : 1;
    CHECK(distance(found.rotation, {0, 0, std::copysign(1.0L, z), 0}) <= 4);
  }
}

TEST_BOTH("6D input is made orthonormal, and a quaternion unit, at any length") {
  using Limits = std::numeric_limits<TestType>;
  const std::array<Real, 5> sizes{Limits::denorm_min(), std::sqrt(Limits::min()) / 1024, 1,
                                  std::ldexp(1.0L, Limits::max_exponent / 2),
                                  std::ldexp(1.0L, Limits::max_exponent - 6)};
  for (const Real a : sizes) {
    for (const Real b : sizes) {
      CAPTURE(a, b);
      // The second vector is the y axis plus the x axis.
      const Numbers leaning{9 * a, 20 * a, -12 * a, -3 * b, 35 * b, 4 * b};
      CHECK(stands_for<TestType>(leaning, "6d-columns", known_turn));
      CHECK(stands_for<TestType>(leaning, "6d-rows", transposed(known_turn)));
    }
    CHECK(stands_for<TestType>({a, 2 * a, 2 * a, 4 * a}, "quaternion", known_turn));
    CHECK(stands_for<TestType>({-4 * a, -a, -2 * a, -2 * a}, "quaternion-wxyz", known_turn));
  }
}

TEST_BOTH("6D vectors that are almost parallel still give their rotation") {
  const Real distant = 1 / (256 * epsilon<TestType>);
  const Numbers numbers{9, 20, -12, 9 * distant - 12, 20 * distant + 15, -12 * distant + 16};
  const Linear found = composed<TestType>(numbers, "6d-columns");
  CHECK(gap(found * transposed(found), no_turn) <= 8 * epsilon<TestType>);
  // The reference has only eleven bits more than a double to lose.
  CHECK(gap(found, known_turn) <=
        (backend() == Backend::reference ? distant / 128 : 8) * epsilon<TestType>);
}

TEST_BOTH("6D vectors that span no plane give NaN") {
  const Real nudge = epsilon<TestType>;
  for (const char* form : {"6d-columns", "6d-rows"}) {
    for (const Numbers& numbers :
         {Numbers{}, Numbers{0, 0, 0, 0, 1, 0}, Numbers{1, 0, 0, 0, 0, 0},
          Numbers{1, 2, 3, 2, 4, 6}, Numbers{1, 2, 3, -1, -2, -3},
          Numbers{0.1L, 0.2L, 0.7L, 0.3L, 0.6L, 2.1L}, Numbers{1, 0, 0, 1, 3 * nudge, 0}}) {
      CHECK(is_refused<TestType>(numbers, form));
      for (const Triple& row : composed<TestType>(numbers, form)) {
        CHECK((std::isnan(row[0]) && std::isnan(row[1]) && std::isnan(row[2])));
      }
    }
    CHECK(stands_for<TestType>({1, 0, 0, 1, 5 * nudge, 0}, form, no_turn));
  }
}

TEST_BOTH("NaN or infinity in any place of any form is invalid, and so is a zero quaternion") {
  using Limits = std::numeric_limits<Real>;
  for (const char* form : {"quaternion", "quaternion-wxyz", "euler:xyz", "euler:ZXZ:degrees",
                           "axis-angle", "axis-angle:degrees", "matrix", "6d-columns", "6d-rows"}) {
    for (const Real bad : {Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity()}) {
      for (std::size_t place = 0; place < component_count(named(form).rotation); ++place) {
        Numbers numbers{0.36L, -0.48L, 0.8L, 0.8L, 0.6L, 0, -0.48L, 0.64L, 0.6L};
        numbers[place] = bad;
        CAPTURE(std::string(form), bad, place);
        CHECK(is_refused<TestType>(numbers, form));
      }
    }
  }
  CHECK(is_refused<TestType>({}, "quaternion"));
}

TEST_BOTH("a matrix loses its scale and shear in convert, unless it is mirrored or singular") {
  using T = TestType;
  const auto of = [](const Triple& scale, const Triple& shear) {
    const Linear m = transposed(linear_of({scale, shear, known_turn}));
    return Numbers{m[0][0], m[0][1], m[0][2], m[1][0], m[1][1], m[1][2], m[2][0], m[2][1], m[2][2]};
  };
  const Triple scale{std::numeric_limits<T>::max() / 2, 3, std::numeric_limits<T>::min() * 8};
  for (std::size_t which = 0; which < 3; ++which) {
    for (const Real size : {5e-5L, -2e-4L, 0.5L}) {
      Triple shear{};
      shear[which] = size;
      const Result<T> found = converted<T>(of(scale, shear), "matrix", "quaternion");
      CHECK(distance(found.rotation, {0.2L, 0.4L, 0.4L, 0.8L}) <= 8);
      CHECK(found.status == (size == 5e-5L ? Status::none : Status::sheared));
    }
    for (const Real factor : {-1, 0}) {
      Triple spoiled{1, 1, 1};
      spoiled[which] = factor;
      CHECK(is_refused<T>(of(spoiled, {}), "matrix"));
    }
  }
  CHECK(is_refused<T>({1, 2, 3, 4, 5, 6, 7, 8, 9}, "matrix"));
}

TEST_BOTH("convert follows each track over many turns, in blocks, and past an invalid frame") {
  using T = TestType;
  constexpr std::size_t tracks = 5;
  constexpr std::size_t spoiled = 12 * tracks + 2;
  const auto angle = [](std::size_t i) {
    const std::size_t frame = i / tracks;
    return static_cast<Real>(frame * (1 + i % tracks) + 1) * 0.23L;
  };
  std::vector<Numbers> clip;
  for (std::size_t i = 0; i < 40 * tracks; ++i) {
    const Real size = i == spoiled ? 0 : 1;
    clip.push_back({size * std::cos(angle(i)), size * std::sin(angle(i)), 0, -std::sin(angle(i)),
                    std::cos(angle(i)), 0});
  }
  const std::vector<Result<T>> source = holding<T>(clip);
  const auto follow = [&](const char* form) {
    Continuity<T> continuity(tracks);
    const auto middle = source.begin() + 7 * tracks;
    auto found =
        convert_all<T>({source.begin(), middle}, named("6d-columns"), named(form), &continuity);
    const auto rest =
        convert_all<T>({middle, source.end()}, named("6d-columns"), named(form), &continuity);
    found.insert(found.end(), rest.begin(), rest.end());
    CHECK(found[spoiled].status == Status::invalid);
    return found;
  };
  const auto last = follow("quaternion");
  const auto first = follow("quaternion-wxyz");
  const auto vectors = follow("axis-angle");
  const auto euler = follow("euler:ZXY:degrees");
  double worst = 0;
  for (std::size_t i = 0; i < clip.size(); ++i) {
    const Real a = angle(i);
    if (i != spoiled) {
      worst = std::max({worst, distance(last[i].rotation, {0, 0, std::sin(a / 2), std::cos(a / 2)}),
                        distance(first[i].rotation, {std::cos(a / 2), 0, 0, std::sin(a / 2)}),
                        distance(vectors[i].rotation, {0, 0, a}),
                        distance(euler[i].rotation, {a * 180 / pi, 0, 0})});
    }
  }
  CHECK(worst <= 8);
}

/// Converts planes or packed rotations that end at a guard page, and returns them as results.
template <class T>
std::vector<Result<T>> convert_guarded(std::vector<Result<T>> items, const Options& from,
                                       const Options& to, bool planes, bool in_place) {
  const std::size_t count = items.size();
  const std::size_t read = component_count(from.rotation);
  const std::size_t written = component_count(to.rotation);
  const std::size_t source_size = in_place ? std::max(read, written) : read;
  const GuardedBytes source(count * source_size * sizeof(T), Guard::after);
  const GuardedBytes target(count * written * sizeof(T), Guard::after);
  const GuardedBytes status(count, Guard::after);
  const auto view = [&](const GuardedBytes& bytes, std::size_t size) {
    T* data = reinterpret_cast<T*>(bytes.data());
    return planes ? Components<T>::soa(data, count) : Components<T>::aos(data, size * sizeof(T));
  };
  for (std::size_t n = 0; n < count * read; ++n) {
    const std::size_t place =
        planes ? n % read * count + n / read : n / read * source_size + n % read;
    std::memcpy(source.data() + place * sizeof(T), &items[n / read].rotation[n % read], sizeof(T));
  }
  Parts<T> parts;
  parts.rotation = in_place ? view(source, source_size) : view(target, written);
  parts.status = reinterpret_cast<Status*>(status.data());
  REQUIRE(unmatrix::convert(count, view(source, source_size), format_of(from), parts.rotation,
                            format_of(to), to, nullptr, parts.status) == Error::none);
  return collect(parts, count, to.rotation);
}

TEST_BOTH("convert gives the same bits alone, in planes and in place, and stays inside its views") {
  using T = TestType;
  for (const Options& from : each_form()) {
    const auto source = decompose_all(make_medley<T>(160, 31), from);
    for (const Options& to : each_form()) {
      std::vector<Result<T>> alone;
      alone.reserve(source.size());
      for (const Result<T>& one : source) {
        alone.push_back(convert_all<T>({one}, from, to)[0]);
      }
      for (const std::ptrdiff_t count : {1, 147, 160}) {
        for (const unsigned way : {0U, 1U, 2U, 3U}) {
          CAPTURE(name(from.rotation), name(to.rotation), count, way);
          const auto found = convert_guarded<T>({source.begin(), source.begin() + count}, from, to,
                                                (way & 1U) != 0, (way & 2U) != 0);
          CHECK(std::equal(found.begin(), found.end(), alone.begin()));
        }
      }
    }
  }
}

TEST_CASE("convert shares a large batch among tasks, also if it is continuous") {
  const auto source = decompose_all(make_medley<float>(40000, 32), options());
  std::size_t tasks = 0;
  Options shared = options(Rotation::euler);
  shared.parallel_for = {
      [](void* context, std::size_t count, void (*task)(void*, std::size_t), void* data) {
        for (std::size_t i = count; i-- > 0; ++*static_cast<std::size_t*>(context)) {
          task(data, i);
        }
      },
      &tasks};
  Options alone = options(Rotation::euler);
  alone.threads = 1;
  CHECK((convert_all(source, options(), shared) == convert_all(source, options(), alone)));
  CHECK(tasks == 2);
  Continuity<float> continuity;
  Continuity<float> other;
  CHECK((convert_all(source, options(), shared, &continuity) ==
         convert_all(source, options(), alone, &other)));
  CHECK(tasks == (backend() == Backend::reference ? 2 : 4));
}

TEST_CASE("a misuse of convert is an error, and writes nothing") {
  using View = Components<float>;
  const std::array<float, 8> source{0, 0, 0, 1, 0, 0, 0, 1};
  std::array<float, 8> target{};
  const View in = View::aos(source.data(), 16);
  const View out = View::aos(target.data(), 16);
  const RotationFormat six{Rotation::six_d_rows};
  CHECK(unmatrix::convert(0, View(), {}, View(), {}) == Error::none);
  CHECK(unmatrix::convert(2, View(), {}, out, {}) == Error::null_pointer);
  CHECK(unmatrix::convert(2, in, {}, View(), {}) == Error::null_pointer);
  CHECK(unmatrix::convert(2, out, {}, in, {}) == Error::read_only);
  CHECK(unmatrix::convert(2, in, {}, out, six) == Error::overlapping_output);
  CHECK(unmatrix::convert(2, in, {Rotation{8}}, out, {}) == Error::invalid_option);
  CHECK(unmatrix::convert(2, in, {}, out, {Rotation::euler, EulerOrder{24}}) ==
        Error::invalid_option);
  Options negative;
  negative.threads = -1;
  CHECK(unmatrix::convert(2, in, {}, out, {}, negative) == Error::invalid_option);
  Continuity<float> three(3);
  CHECK(unmatrix::convert(2, in, {}, out, {}, {}, &three) == Error::wrong_count);
  CHECK(target == std::array<float, 8>{});
}

}  // namespace
}  // namespace unmatrix::testing
