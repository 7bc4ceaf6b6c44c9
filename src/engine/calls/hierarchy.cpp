// local_to_world and world_to_local: check once, and choose the way through the clip.
#include <bitset>
#include <cstring>
#include <limits>
#include <unmatrix/unmatrix.hpp>

#include "engine/calls/checks.hpp"
#include "engine/calls/describe.hpp"
#include "engine/calls/flatness.hpp"
#include "engine/calls/threads.hpp"
#include "engine/common/jobs.hpp"
#include "engine/common/views.hpp"

namespace unmatrix {
namespace detail {

struct HierarchyAccess {
  static PoseJob job_of(const Hierarchy& hierarchy, MatrixView local, MatrixView world, int lines) {
    return {local,
            world,
            lines,
            hierarchy.joints(),
            hierarchy.parents_.data(),
            hierarchy.order_.data()};
  }
};

namespace {

// Fewer leave most lanes of the joint kernel empty.
constexpr std::size_t least_frames_as_lanes = 8;

// Few enough that a parent's frames are still in the cache when its children want them.
constexpr std::size_t frames_at_once = 64;

MatrixView track_of(MatrixView clip, std::size_t joint, std::size_t joints) {
  clip.data += static_cast<std::ptrdiff_t>(joint) * clip.stride;
  clip.stride *= static_cast<std::ptrdiff_t>(joints);
  return clip;
}

/// PoseJob::lines.
template <class T>
int lines_of(const MatrixView& local, const MatrixView& world) {
  const auto lies_so = [&](int columns, std::ptrdiff_t row_stride, std::ptrdiff_t column_stride) {
    const auto fits = [&](const MatrixView& m) {
      return m.rows == 4 && m.columns == columns && m.row_stride == row_stride &&
             m.column_stride == column_stride;
    };
    return fits(local) && fits(world);
  };
  if (lies_so(4, bytes<T>(4), bytes<T>(1)) || lies_so(4, bytes<T>(1), bytes<T>(4))) {
    return 4;
  }
  return lies_so(3, bytes<T>(1), bytes<T>(4)) ? 3 : 0;
}

/// Goes a pose at a time, where that is the quicker way. Returns whether it has.
template <class T>
bool walk_poses(const Hierarchy& hierarchy, const Matrices<T>& local, const Matrices<T>& world,
                const Options& options) {
  // Nothing in it is fused, and no reproducible kernels are too wide for it.
  const Kernels& kernels = *find_kernels(options.backend, true);
  const auto pose = (std::is_same_v<T, float> ? kernels.for_float : kernels.for_double).pose;
  const PoseJob job = HierarchyAccess::job_of(hierarchy, view_of(local), view_of(world),
                                              lines_of<T>(view_of(local), view_of(world)));
  const std::size_t frames = local.count() / job.joints;
  if (pose == nullptr || (job.lines == 0 && frames >= least_frames_as_lanes)) {
    return false;
  }
  run([&](std::size_t first, std::size_t count) { pose(job, first, count); }, frames, options,
      job.joints);
  return true;
}

template <class T>
void blank_singular(const Matrices<T>& local, std::size_t index, Status* status) {
  constexpr T nan = std::numeric_limits<T>::quiet_NaN();
  const MatrixView view = view_of(local.slice(index, 1));
  for (int r = 0; r < view.rows; ++r) {
    for (int c = 0; c < view.columns; ++c) {
      std::memcpy(view.data + r * view.row_stride + c * view.column_stride, &nan, sizeof(T));
    }
  }
  if (status != nullptr && status[index] == Status::none) {
    status[index] = Status::singular;
  }
}

template <class T>
JointJob joint_job(const Hierarchy& hierarchy, std::size_t joint, const Matrices<T>& in,
                   const Matrices<T>& out, bool inverse, Status* status) {
  const std::size_t joints = hierarchy.joints();
  const std::int32_t parent = hierarchy.parent(joint);
  const MatrixView world = view_of(inverse ? in : out);
  return {track_of(view_of(in), joint, joints),
          parent < 0 ? MatrixView{} : track_of(world, static_cast<std::size_t>(parent), joints),
          track_of(view_of(out), joint, joints),
          inverse,
          status == nullptr ? nullptr : status + joint,
          static_cast<std::ptrdiff_t>(joints)};
}

/// Otherwise it goes joint by joint, so that the lanes of a vector are frames and never wait for
/// each other.
template <class T>
Error walk(const Hierarchy& hierarchy, const Matrices<T>& in, const Matrices<T>& out, bool inverse,
           Status* status, const Options& options) {
  const Checked checked = check_call(in, options);
  const Error error =
      first_error({hierarchy.error(), checked.error, check_second(out, in.count())});
  if (error != Error::none || checked.kernels == nullptr) {
    return error;
  }
  const std::size_t joints = hierarchy.joints();
  const Error late = first_error({check_frames(in.count(), joints), check_output(out)});
  if (late != Error::none || (!inverse && walk_poses(hierarchy, in, out, options))) {
    return late;
  }

  const FlatParents<T> flat(hierarchy, in, options.noise);
  const auto do_joint = [&](std::size_t joint, std::size_t first, std::size_t count) {
    std::bitset<frames_at_once> lost;
    for (std::size_t n = 0; inverse && n < count; ++n) {
      lost[n] = flat.is_under_one(first + n, joint);
    }
    checked.kernels->joint(joint_job(hierarchy, joint, in, out, inverse, status), first, count);
    for (std::size_t n = 0; lost.any() && n < count; ++n) {
      if (lost[n]) {
        blank_singular(out, (first + n) * joints + joint, status);
      }
    }
  };
  const auto do_frames = [&](std::size_t first, std::size_t count) {
    for (const std::size_t last = first + count; first < last; first += frames_at_once) {
      // Going back to local, children come first, so that in place their parents are still world.
      for (std::size_t n = 0; n < joints; ++n) {
        do_joint(hierarchy.sorted(inverse ? joints - 1 - n : n), first,
                 std::min(frames_at_once, last - first));
      }
    }
  };
  run(do_frames, in.count() / joints, options, joints);
  return Error::none;
}

}  // namespace
}  // namespace detail

Error local_to_world(const Hierarchy& hierarchy, const Matrices<float>& local,
                     const Matrices<float>& world, const Options& options) {
  return detail::walk(hierarchy, local, world, false, nullptr, options);
}

Error local_to_world(const Hierarchy& hierarchy, const Matrices<double>& local,
                     const Matrices<double>& world, const Options& options) {
  return detail::walk(hierarchy, local, world, false, nullptr, options);
}

Error world_to_local(const Hierarchy& hierarchy, const Matrices<float>& world,
                     const Matrices<float>& local, Status* status, const Options& options) {
  return detail::walk(hierarchy, world, local, true, status, options);
}

Error world_to_local(const Hierarchy& hierarchy, const Matrices<double>& world,
                     const Matrices<double>& local, Status* status, const Options& options) {
  return detail::walk(hierarchy, world, local, true, status, options);
}

}  // namespace unmatrix
