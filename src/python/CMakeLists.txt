# The package as Python imports it, in python/unmatrix under the build folder.
set(package ${PROJECT_BINARY_DIR}/python/unmatrix)

# The headers of any Python will do, since the module keeps to the stable ABI.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter Development.Module)

add_library(unmatrix_python MODULE
  array.cpp compose.cpp convert.cpp decompose.cpp files.cpp held.cpp hierarchy.cpp keywords.cpp
  module.cpp object.cpp rules.cpp runs.cpp tools.cpp writing.cpp)
target_link_libraries(unmatrix_python PRIVATE unmatrix_api Python3::Module)
set_target_properties(unmatrix_python PROPERTIES
  PREFIX "" OUTPUT_NAME _library SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${package})
if(NOT APPLE)
  target_link_options(unmatrix_python PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--exclude-libs,ALL)
endif()
unmatrix_set_warnings(unmatrix_python)
unmatrix_precompile(unmatrix_python)

file(GLOB sources CONFIGURE_DEPENDS unmatrix/*.py unmatrix/*.pyi unmatrix/py.typed)
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  configure_file(${source} ${package}/${name} COPYONLY)
endforeach()
