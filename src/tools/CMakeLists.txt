# What the commands do, without a terminal. It is private: src/api makes the public library.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(unmatrix_tools STATIC ${sources})
target_link_libraries(unmatrix_tools PUBLIC unmatrix_io)
unmatrix_set_up_file_layer(unmatrix_tools)
unmatrix_precompile(unmatrix_tools <fmt/core.h>)
