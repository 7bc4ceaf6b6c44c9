// Keeps some joints of a clip, and folds the others into their children so that nothing moves.
#ifndef UNMATRIX_IO_CLIP_JOINTS_HPP
#define UNMATRIX_IO_CLIP_JOINTS_HPP

#include <functional>

#include "io/stream/source.hpp"

namespace unmatrix::io {

/// Opens a source anew and silently, for one that cannot replay itself.
using Reopen = std::function<std::unique_ptr<MatrixSource>()>;

/// Those that ReadOptions::joints names, rising. Throws for a name that fits none.
std::vector<std::size_t> chosen_joints(const Skeleton& skeleton, const ReadOptions& options,
                                       const std::string& file);

/// The skeleton of the `kept` joints. One that loses all of its children gets an end site where the
/// first of them was.
Skeleton folded(const Skeleton& skeleton, const std::vector<std::size_t>& kept);

/// The chosen_joints() of a source of matrices.
std::unique_ptr<MatrixSource> with_joints(std::unique_ptr<MatrixSource> source, Reopen reopen,
                                          const ReadOptions& options, const std::string& file);

}  // namespace unmatrix::io

#endif
