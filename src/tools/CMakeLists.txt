# What the commands do, without a terminal. It is private: api makes the public library.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX ^api/)
add_library(unmatrix_tools_internal STATIC ${sources})
target_link_libraries(unmatrix_tools_internal PUBLIC unmatrix_io)
unmatrix_set_up_file_layer(unmatrix_tools_internal)
unmatrix_precompile(unmatrix_tools_internal <fmt/core.h>)

target_link_libraries(unmatrix_tools_internal PRIVATE unmatrix::pugixml)

# The page of check and view.
set(page_folder ${CMAKE_CURRENT_SOURCE_DIR}/check/reports/page)
set(page_files page.html page.css data.js charts.js figure.js lists.js page.js)
list(JOIN page_files "," page_names)
list(TRANSFORM page_files PREPEND ${page_folder}/)
add_custom_command(OUTPUT page.cpp
  COMMAND ${CMAKE_COMMAND} -Doutput=${CMAKE_CURRENT_BINARY_DIR}/page.cpp
          -Dheader=tools/check/reports/page.hpp -Dnamespace=unmatrix::tools::page
          -Dfolder=${page_folder} -Dfiles=${page_names} -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${page_files} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  VERBATIM)
target_sources(unmatrix_tools_internal PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
