// The stages that look at the frame before. ../../README.md has their rules, and
// engine/common/track.hpp describes the state that they keep.
//
// Many sets of parts rebuild one matrix. The stages before these give each matrix the set that it
// would have alone, and these exchange it for the one nearest to its track's last frame. There are
// three choices to make, and each rests on the one before:
//
//   1. follow_orientation                 with the polar method, the axes that the scales act along
//   2. follow_signs                       the scales' signs, and the axes that a zero leaves open
//   3. the follow kernel, in follow.hpp   the numbers that stand for the rotation
#ifndef UNMATRIX_ENGINE_KERNELS_STAGES_CONTINUITY_HPP
#define UNMATRIX_ENGINE_KERNELS_STAGES_CONTINUITY_HPP

#include <unmatrix/options.hpp>
#include <unmatrix/status.hpp>

#include "engine/common/jobs.hpp"
#include "engine/common/thresholds.hpp"
#include "engine/common/track.hpp"
#include "engine/kernels/math/orientation.hpp"
#include "engine/kernels/math/unwrap.hpp"
#include "engine/kernels/memory/workspace.hpp"
#include "engine/kernels/stages/hiding.hpp"
#include "engine/kernels/stages/jumps.hpp"
#include "engine/kernels/stages/signs.hpp"
#include "engine/kernels/stages/track_runs.hpp"

namespace unmatrix::detail {

/// Keeps each scale on the axis that it had, and the scale orientation in its hemisphere.
///
/// Alone, a matrix gets the orientation nearest to the identity. As the stretch turns, that one
/// hops from one naming of the axes to the next, and the scales trade places. Here the reference is
/// the frame before. The stretch stays the same, so the rotation needs no change.
///
/// When looking ahead it leaves the state alone, and so treats every frame as a first one.
template <class V>
UNMATRIX_STAGE void follow_orientation(const Steering& steering, Planes<V> scale,
                                       Planes<V> orientation, Workspace<V>& work, Tile<V> tile) {
  Planes<V> state = state_of<V>(steering, track::orientation);
  const Noise& noise = steering.noise;
  const Mask<V> allows_noise = V(noise.allowed) > 0;
  TrackRuns<V> runs(steering, work.flags.planes(), tile);
  for (TrackRun<V> run; runs.next(run);) {
    // A track starts from the identity, to which its first frame is nearest already.
    Vec4<V> before = state.vec4(run.at);
    const Mask<V> follows = dot(before, before) > 0;
    before.w = select(follows, before.w, 1);
    Vec4<V> given = orientation.vec4(run.i);
    Vec3<V> sizes = scale.vec3(run.i);
    Mat3<V> reference = from_quaternion(before);
    Mat3<V> u = from_quaternion(given);
    // The way through a matrix rounds, so it is taken only where it must be: axes that have not
    // moved keep the given quaternion, and a uniform scale repeats the last one to the bit.
    const auto quaternion_of = [&](const Orientation<V>& o, Mask<V> moved) {
      return same_hemisphere(
          any(moved) ? select(moved, select(o.uniform, before, to_quaternion(o.u)), given) : given,
          before);
    };

    Orientation<V> renamed = rename_axes(u, sizes, u * transposed(reference));
    // The caller's parts must rebuild the matrix, so only rounding and the allowed noise may be
    // taken for equality.
    Orientation<V> exact =
        free_equal_axes(renamed, reference, V(polar_epsilons * V::epsilon), V(0), noise.allowed);
    // A first frame that kept the axes which noise gave it would jump to the second.
    const Mask<V> moved = run.lanes & (follows | allows_noise) & exact.changed;
    Vec4<V> written = quaternion_of(exact, moved);
    orientation.blend(run.i, run.lanes, written);
    scale.blend(run.i, moved, exact.scale);
    // The notes of open axes were about the axes as they were named before.
    work.flags.planes().blend(0, run.i, moved, without_notes(run.flags));
    if (steering.look_ahead) {
      continue;
    }

    // The track's memory need rebuild nothing, so it ignores axes that mere noise has chosen.
    Orientation<V> loose =
        free_equal_axes(renamed, reference, V(noise.suspected), largest_magnitude(sizes));
    Vec4<V> remembered = quaternion_of(loose, loose.changed);
    state.blend(run.at, run.lanes, remembered);
    // Axes that are remembered as they came cannot stray.
    Planes<V> strays = state_of<V>(steering, track::u_stray);
    if (any(loose.changed | (strays.load(0, run.at) > 0))) {
      watch_orientation(noise, written, remembered, before, strays, run.at, run.lanes);
    }
  }
}

/// How many axes a matrix fixes, from its scale_signs().
template <class V>
UNMATRIX_STEP V rank_of(const Vec3<V>& signs) {
  return dot(signs, signs);
}

/// With two axes the third follows, as their cross product.
template <class V>
UNMATRIX_STEP Mask<V> fixes_rotation(const Vec3<V>& signs) {
  return rank_of(signs) >= 2;
}

/// Gives each unstarted track the first rotation that one of its frames fixes. This is all that
/// looking ahead does to the state: the same frames come again, to be decomposed.
template <class V>
UNMATRIX_STAGE void note_first_rotations(const Steering& steering, Planes<V> scale,
                                         Workspace<V>& work, Tile<V> tile) {
  Planes<V> phase = state_of<V>(steering, track::phase);
  TrackRuns<V> runs(steering, work.flags.planes(), tile);
  for (TrackRun<V> run; runs.next(run);) {
    const Mask<V> first = run.lanes & (phase.load(0, run.at) == track::unstarted) &
                          fixes_rotation(scale_signs(scale.vec3(run.i), run.flags));
    state_of<V>(steering, track::axes).blend(run.at, first, work.axes.planes().mat3(run.i));
    phase.blend(0, run.at, first, track::awaiting);
  }
}

/// Turns two axes in their own plane until they are nearest to `a_before` and `b_before`.
///
/// After a turn by t, the sum of the two dot products is `cosine` * cos t + `sine` * sin t, which
/// is largest where t is the angle of (`cosine`, `sine`). Where both vanish, the plane has been
/// turned face down and every t is as near as any other, so the axes stay.
template <class V>
UNMATRIX_STEP void spin_towards(Vec3<V>& a, Vec3<V>& b, const Vec3<V>& a_before,
                                const Vec3<V>& b_before, Mask<V> lanes) {
  const V cosine = dot(a, a_before) + dot(b, b_before);
  const V sine = dot(b, a_before) - dot(a, b_before);
  const V length = sqrt(fma(cosine, cosine, sine * sine));
  const Mask<V> turns = lanes & (length > V::epsilon);
  Vec3<V> new_a = fma(a, cosine / length, b * (sine / length));
  b = select(turns, fma(b, cosine / length, a * -(sine / length)), b);
  a = select(turns, new_a, a);
}

/// A run in which some frame is singular, follows a singular one, or comes with other signs. A
/// track's first frame is one too, since the signs before it are 0.
///
/// It chooses the signs, then fills in the open axes, and then moves each track to its next phase.
/// Returns whether it has changed a sign.
template <class V>
UNMATRIX_STAGE bool follow_change(const PartsJob& job, Planes<V> scale, Planes<V> shear,
                                  Planes<V> axes, const TrackRun<V>& run) {
  Planes<V> state = state_of<V>(*job.steering, 0);
  const V phase = state.load(track::phase, run.at);
  Vec3<V> signs_before = state.from(track::signs).vec3(run.at);
  Vec3<V> signs = scale_signs(scale.vec3(run.i), run.flags);
  const Mask<V> fixed = fixes_rotation(signs);
  // These are the entries with a * in the table at track::phase. The first frame that fixes its
  // rotation keeps the signs that the policy and the hints gave it.
  const Mask<V> follows =
      run.lanes & ((phase == track::running) | (~fixed & (phase > track::unstarted)));

  LinearPart<V> linear(job.method == Method::polar, scale, shear, axes, run.i);
  Mat3<V> rotation_before = state.from(track::axes).mat3(run.at);
  Mat3<V> before = linear.along_scales(rotation_before);
  Vec3<V> nearness = row_dots(linear.axes(), before);
  // The old signs can be kept if there were three of them, and the determinant has not changed its
  // sign. It may have become 0, since an open axis makes up any difference.
  const V determinant_before = signs_before.x * signs_before.y * signs_before.z;
  const Mask<V> keeps_signs =
      ~(determinant_before == 0) & (signs.x * signs.y * signs.z * determinant_before >= 0);
  const Mask<V> hinted = has_flag(run.flags, Note::hinted);
  const OldSigns<V> old_signs(state, run.at);
  nearness =
      nearness + old_signs.pull(signs, (phase == track::running) & (determinant_before == 0));
  // How much each axis wants to stay as it is, by the first rule that applies:
  //   - An open axis has no sign to keep. Beside two fixed ones it is their cross product, and its
  //     nearness counts. Otherwise it is made up and about to be replaced, so it has no say.
  //   - A hint that fits has set the sign already, and outranks the frame before.
  //   - Where the old signs can be kept, they are, however far the joint has turned.
  //   - Otherwise a scale has passed through 0, and the rotation that is nearest tells which.
  //     After a singular frame the old signs have a say too, and after hiding they decide.
  const auto fit = [&](V sign, V sign_before, V near) {
    return select(
        sign == 0, keep(fixed, near),
        select(hinted, decisive_fit, select(keeps_signs, sign * sign_before * decisive_fit, near)));
  };
  AxisMask<V> reversal = best_reversal<V>(
      {fit(signs.x, signs_before.x, nearness.x), fit(signs.y, signs_before.y, nearness.y),
       fit(signs.z, signs_before.z, nearness.z)},
      follows);
  linear.reverse(reversal);

  // With one axis fixed, the other two may spin about it, and one of the three calls below applies.
  // With none fixed, none does, and the whole rotation is that of the frame before.
  const Mask<V> open = follows & ~fixed;
  if (any(open)) {
    Mat3<V>& a = linear.axes();
    spin_towards(a.y, a.z, before.y, before.z, open & ~(signs.x == 0));
    spin_towards(a.z, a.x, before.z, before.x, open & ~(signs.y == 0));
    spin_towards(a.x, a.y, before.x, before.y, open & ~(signs.z == 0));
  }
  linear.store_rotation(reversal.x | reversal.y | open);
  axes.blend(run.i, open & (rank_of(signs) == 0), rotation_before);

  // A waiting track holds on to the rotation from ahead, so that each frame until then is measured
  // against that one, and not against a neighbour that was filled in itself.
  const Mask<V> still_awaiting = ~fixed & (phase == track::awaiting);
  state.from(track::axes).blend(run.at, run.lanes & ~still_awaiting, axes.mat3(run.i));
  signs = scale_signs(scale.vec3(run.i), run.flags);
  state.from(track::signs).blend(run.at, run.lanes, signs);
  old_signs.update(signs, signs_before, rank_of(signs) == 0, run.lanes);
  state.blend(track::phase, run.at, run.lanes,
              select(fixed, track::running, max(phase, track::adrift)));
  return any(reversal.x | reversal.y);
}

/// Keeps the signs of the scales, and fills in what a singular frame leaves open. Returns whether
/// it may have changed a scale or a shear.
///
/// Nearly every frame is regular and comes with the three signs of the one before. Its track is
/// then running already, and has only to note the rotation, in case the next frame needs it.
template <class V>
UNMATRIX_STAGE bool follow_signs(const PartsJob& job, Planes<V> scale, Planes<V> shear,
                                 Workspace<V>& work, Tile<V> tile) {
  Planes<V> axes = work.axes.planes();
  Planes<V> signs_before = state_of<V>(*job.steering, track::signs);
  Planes<V> axes_before = state_of<V>(*job.steering, track::axes);
  bool changed = false;
  bool reversed = false;
  TrackRuns<V> runs(*job.steering, work.flags.planes(), tile);
  for (TrackRun<V> run; runs.next(run);) {
    Vec3<V> s = scale.vec3(run.i);
    Vec3<V> before = signs_before.vec3(run.at);
    const Mask<V> steady = (min(min(s.x * before.x, s.y * before.y), s.z * before.z) > 0) &
                           ~has_flag(run.flags, Status::singular);
    if (any(run.lanes & ~steady)) {
      reversed = follow_change(job, scale, shear, axes, TrackRun<V>(run)) || reversed;
      changed = true;
    } else {
      store_run(axes_before, run.at, run.lanes, axes.mat3(run.i));
    }
  }
  V flags = 0;
  for (Offset i = 0; i < tile.end(); i += V::bytes) {
    flags = flags | work.flags.planes().load(0, i);
  }
  if (job.steering->unsteady != nullptr &&
      (reversed || any(has_flag(flags, Status::singular) | has_flag(flags, Status::invalid)))) {
    *job.steering->unsteady = true;
  }
  return changed;
}

}  // namespace unmatrix::detail

#endif
