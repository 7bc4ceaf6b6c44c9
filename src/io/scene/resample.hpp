// The frames of a streamed animation at a rate, and within a range, of the user's choice.
#ifndef UNMATRIX_IO_SCENE_RESAMPLE_HPP
#define UNMATRIX_IO_SCENE_RESAMPLE_HPP

#include "io/stream/source.hpp"

namespace unmatrix::io {

/// `source` is one clip with a clock whose times never fall. Its frames are `frame_time` apart as a
/// rule, and it says that it lasts `duration`; either may be 0 where that is not known. At another
/// rate, counted from its first frame, the frames are blended and have the labels of the nearer
/// one, and beyond its ends it stands still. A time within `rounding` seconds of a frame, or within
/// a thousandth of a step, has just that frame.
std::unique_ptr<MatrixSource> resampled(std::unique_ptr<MatrixSource> source, double frame_time,
                                        double duration, const ReadOptions& options,
                                        const std::string& file, double rounding = 0);

}  // namespace unmatrix::io

#endif
