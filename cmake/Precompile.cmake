# What UNMATRIX_PRECOMPILE does. Most of a build's time goes into the same headers and templates over
# and over. Both remedies make a later change to one file slower to build, so they are not the default.

# unmatrix_precompile(TARGET [HEADER...]): precompiles those headers and the usual ones of the standard
# library, and compiles the sources that the target has so far as one file for each folder. So the
# files of a folder must not share a private name. One with options of its own stays apart.
function(unmatrix_precompile target)
  if(NOT UNMATRIX_PRECOMPILE)
    return()
  endif()
  target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <functional> <map> <memory>
    <numeric> <optional> <set> <stdexcept> <string> <tuple> <vector> ${ARGN})
  # Left to itself, GCC spends a tenth of such a file's time on saving a fifth of its memory.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
