// One implementation, set up with its own copy of the input in the layout that suits it.
#ifndef UNMATRIX_BENCH_CONTENDER_HPP
#define UNMATRIX_BENCH_CONTENDER_HPP

#include <memory>
#include <optional>
#include <vector>

#include "support/oracle.hpp"

namespace unmatrix::bench {

using testing::Matrix;
using testing::Real;
using testing::Recipe;

/// Of the data called "clip".
inline constexpr std::size_t clip_joints = 64;

/// `count` matrices: those of `source`, over and over.
template <class T>
struct Input {
  const std::vector<Matrix<T>>& source;
  std::size_t count;
  int threads;

  const Matrix<T>& operator[](std::size_t i) const { return source[i % source.size()]; }
};

class Contender {
 public:
  virtual ~Contender() = default;

  /// The work that is timed.
  virtual void run() = 0;

  /// What the last run made of matrix `i`. Empty where it refused the matrix.
  virtual std::optional<Recipe> parts(std::size_t i) const = 0;
};

/// How unmatrix is called.
struct Call {
  enum class Work {
    decompose,
    three_parts,
    one_at_a_time,
    compose,
    continuous,
    polar,
    reproducible
  };
  Work work;
  Backend backend;
  bool planes;
  Rotation form;
};

template <class T>
std::unique_ptr<Contender> make_unmatrix(const Input<T>& input, const Call& call);

template <class T>
std::unique_ptr<Contender> make_glm(const Input<T>& input);
template <class T>
std::unique_ptr<Contender> make_imath(const Input<T>& input);
template <class T>
std::unique_ptr<Contender> make_eigen(const Input<T>& input);
template <class T>
std::unique_ptr<Contender> make_memcpy(const Input<T>& input);
std::unique_ptr<Contender> make_cglm(const Input<float>& input);

}  // namespace unmatrix::bench

#endif
