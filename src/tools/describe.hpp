// Words for the facts that several messages give.
#ifndef UNMATRIX_TOOLS_DESCRIBE_HPP
#define UNMATRIX_TOOLS_DESCRIBE_HPP

#include <string>
#include <unmatrix/options.hpp>

#include "io/stream/contents.hpp"
#include "io/stream/read_options.hpp"

namespace unmatrix::tools {

/// "1 matrix" or "12 matrices (3 x 4)".
std::string describe_count(const io::Shape& shape);

/// The same for an input that has ended after so many `matrices`. An animation has "54 matrices (2
/// frames x 27 joints)".
std::string describe_count(const io::Contents& contents, std::uint64_t matrices);

/// "unit 0.01 m, Z up", and whether that is left-handed.
std::string describe_unit_and_axes(const io::UnitAndAxes& unit_and_axes);

/// "Z, with X to the right", and whether that is left-handed.
std::string describe_axes(const io::SignedAxes& axes);

/// "12.5% of the node's size".
std::string describe_share(double share);

/// That noise has made curves jump in spite of Contents::noise, and what to allow instead.
std::string describe_noise_jumps(std::uint64_t jumps, const io::Contents& contents,
                                 const io::ReadOptions& reading);

/// "column vectors", or "column vectors (row in the file)".
std::string describe_vectors(io::Vectors written, io::Vectors found);

/// A joint's name. The tracks of an array are "node_0", "node_1" and so on.
std::string node_name(const io::Contents& contents, std::size_t node);

/// The name of the back end that a call with `options` runs on.
const char* backend_name(const Options& options);

}  // namespace unmatrix::tools

#endif
