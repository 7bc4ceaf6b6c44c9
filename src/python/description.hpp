// What the Python package says of a clip in JSON, as the readers would say it.
#ifndef UNMATRIX_PYTHON_DESCRIPTION_HPP
#define UNMATRIX_PYTHON_DESCRIPTION_HPP

#include <nlohmann/json.hpp>

#include "io/base/failure.hpp"
#include "io/stream/contents.hpp"

namespace unmatrix::python {

/// Python has checked the names and the parents' range. Messages start with `path`.
io::Contents contents_of(const nlohmann::json& given, const std::string& path,
                         const io::Notify& notify);

}  // namespace unmatrix::python

#endif
