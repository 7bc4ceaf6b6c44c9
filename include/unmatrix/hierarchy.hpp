// Between matrices relative to a parent and matrices relative to the scene, for whole clips.
#ifndef UNMATRIX_HIERARCHY_HPP
#define UNMATRIX_HIERARCHY_HPP

#include <cstddef>
#include <cstdint>
#include <unmatrix/options.hpp>
#include <unmatrix/views.hpp>
#include <vector>

namespace unmatrix {
namespace detail {

struct HierarchyAccess;

}  // namespace detail

/// The parent of each joint, checked and sorted once for any number of calls.
class Hierarchy {
 public:
  /// The joints may be in any order. A negative parent marks a root, of which there may be several.
  UNMATRIX_API Hierarchy(const std::int32_t* parents, std::size_t joints);

  /// Error::cycle, Error::unknown_parent or Error::null_pointer, which every call with it then
  /// returns too.
  Error error() const { return error_; }

  /// A joint on the cycle, or the one with the unknown parent.
  [[nodiscard]] std::size_t culprit() const { return culprit_; }

  [[nodiscard]] std::size_t joints() const { return parents_.size(); }
  [[nodiscard]] std::int32_t parent(std::size_t joint) const { return parents_[joint]; }

  /// Counting `position` from 0 to joints() gives every joint, each after its parent.
  [[nodiscard]] std::size_t sorted(std::size_t position) const { return order_[position]; }

 private:
  friend struct detail::HierarchyAccess;

  std::vector<std::int32_t> parents_;
  std::vector<std::size_t> order_;
  Error error_ = Error::none;
  std::size_t culprit_ = 0;
};

/// Both views are whole frames: matrix i belongs to joint `i % hierarchy.joints()`. They may differ
/// in layout, or be one and the same view. Of the options, those for back ends and threads apply.
UNMATRIX_API Error local_to_world(const Hierarchy& hierarchy, const Matrices<float>& local,
                                  const Matrices<float>& world, const Options& options = {});
UNMATRIX_API Error local_to_world(const Hierarchy& hierarchy, const Matrices<double>& local,
                                  const Matrices<double>& world, const Options& options = {});

/// The inverse, on the same terms. A matrix that has no answer becomes NaN, and `status`, unless it
/// is null, says why: Status::singular where the parent has no inverse, and Status::invalid where a
/// number of either matrix or of the answer is not finite. A parent that is flat but for rounding
/// or Options::noise has none, at any depth under a flattened joint. A root is copied as it is.
UNMATRIX_API Error world_to_local(const Hierarchy& hierarchy, const Matrices<float>& world,
                                  const Matrices<float>& local, MatrixStatus* status,
                                  const Options& options = {});
UNMATRIX_API Error world_to_local(const Hierarchy& hierarchy, const Matrices<double>& world,
                                  const Matrices<double>& local, MatrixStatus* status,
                                  const Options& options = {});

}  // namespace unmatrix

#endif
