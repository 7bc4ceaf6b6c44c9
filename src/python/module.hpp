// The functions of the compiled module. unmatrix/_library.pyi gives their types and contracts.
#ifndef UNMATRIX_PYTHON_MODULE_HPP
#define UNMATRIX_PYTHON_MODULE_HPP

#include "python/object.hpp"

namespace unmatrix::python::module {

// keywords.cpp
Object backends();
Object options(const Object& backend, const Object& threads, const Object& reproducible,
               const Object& form, const Object& method, const Object& mirror,
               const Object& tolerance, const Object& noise);

// decompose.cpp
Object decompose(const Object& matrices, const Object& vectors, const Object& sign_hints,
                 const Object& continuous, const Object& time, const Object& clip_starts,
                 const Object& left_out, const Object& options);
Object verdict(const Object& matrices);

// noise.cpp
Object rounding(const Object& matrices, const Object& vectors);
Object flattened(const Object& matrices, const Object& vectors, const Object& noise);

// compose.cpp
Object part_arrays(const Object& parts, const Object& options);
Object compose(const Object& parts, const Object& dropped, const Object& vectors,
               const Object& options);
Object interpolate(const Object& start, const Object& end, const Object& at, const Object& vectors,
                   const Object& options);

// convert.cpp
Object convert(const Object& values, const Object& source, const Object& target,
               const Object& continuous, const Object& axis, const Object& precision,
               const Object& finds_noise, const Object& options);

// hierarchy.cpp
Object walk(const Object& matrices, const Object& parents, const Object& to_world,
            const Object& vectors, const Object& options);

// writing.cpp
Object write(const Object& path, const Object& description, const Object& arrays);

// tools.cpp
Object option_rows(const Object& call);
Object check_reading(const Object& options);
Object read(const Object& path, const Object& name, const Object& options);
Object check_file(const Object& path, const Object& options);
Object page(const Object& path, const Object& title);
Object bake_files(const Object& inputs, const Object& output, const Object& options);

// folders.cpp
Object files_in(const Object& folder, const Object& options);
Object world_positions(const Object& path, const Object& options);

// rules.cpp
Object parts_to_leave_out(const Object& keep, const Object& options);
Object ask(const Object& question, const Object& subject);
Object guidance(const Object& is_animation, const Object& mirror_given, const Object& continuous);

}  // namespace unmatrix::python::module

#endif
