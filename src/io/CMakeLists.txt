find_package(nlohmann_json REQUIRED)
find_path(UNMATRIX_FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
find_path(UNMATRIX_DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_path(UNMATRIX_UTF8_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
find_path(UNMATRIX_ZIP_INCLUDE_DIR zip.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(unmatrix_io STATIC ${sources})
target_include_directories(unmatrix_io PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}/..")
target_include_directories(unmatrix_io SYSTEM PRIVATE
  "${UNMATRIX_FAST_FLOAT_INCLUDE_DIR}" "${UNMATRIX_UTF8_INCLUDE_DIR}"
  "${UNMATRIX_DEFLATE_INCLUDE_DIR}" "${UNMATRIX_ZIP_INCLUDE_DIR}")
target_link_libraries(unmatrix_io
  PUBLIC unmatrix::unmatrix fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
  PRIVATE ${unmatrix_file_libraries})
unmatrix_set_up_file_layer(unmatrix_io)
unmatrix_precompile(unmatrix_io <fmt/core.h>)
# NaN is data here, and --reproducible covers the arithmetic of the readers and the commands.
target_compile_options(unmatrix_io PUBLIC -fno-fast-math -ffp-contract=off)
