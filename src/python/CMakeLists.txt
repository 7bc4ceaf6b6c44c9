# The package as Python imports it, in python/unmatrix under the build folder.
set(package ${PROJECT_BINARY_DIR}/python/unmatrix)

add_library(unmatrix_python MODULE
  array.cpp compose.cpp convert.cpp decompose.cpp description.cpp folders.cpp held.cpp
  hierarchy.cpp keywords.cpp module.cpp noise.cpp object.cpp rules.cpp runs.cpp tools.cpp writing.cpp)
target_link_libraries(unmatrix_python PRIVATE unmatrix_tools_api)
# A generator expression keeps Visual Studio and Xcode from adding a folder for the configuration.
set_target_properties(unmatrix_python PROPERTIES
  PREFIX "" OUTPUT_NAME _library SUFFIX .so LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
unmatrix_set_warnings(unmatrix_python)
unmatrix_precompile(unmatrix_python)
include(StableAbi.cmake)

# Only the entry point is exported, so that no other copy of a library in the process is disturbed.
if(WIN32)
  set_target_properties(unmatrix_python PROPERTIES SUFFIX .pyd)
elseif(APPLE)
  target_link_options(unmatrix_python PRIVATE LINKER:-exported_symbol,_PyInit__library)
else()
  target_link_options(unmatrix_python PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--exclude-libs,ALL)
endif()

file(GLOB sources CONFIGURE_DEPENDS unmatrix/*.py unmatrix/*.pyi unmatrix/py.typed)
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  configure_file(${source} ${package}/${name} COPYONLY)
endforeach()

# What the wheel holds besides the package's own files. pyproject.toml asks for this component.
if(SKBUILD)
  install(TARGETS unmatrix_python LIBRARY DESTINATION unmatrix COMPONENT wheel)
  # Stubs would hide the later changes of an editable install from a type checker.
  if(NOT SKBUILD_STATE STREQUAL "editable")
    install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND [[${Python3_EXECUTABLE}]]
      [[${PROJECT_SOURCE_DIR}/cmake/write_stubs.py]] [[${package}]] [[${SKBUILD_PLATLIB_DIR}/unmatrix]])" COMPONENT wheel)
  endif()
  if(unmatrix_notices)
    install(FILES ${unmatrix_third_party_notices} DESTINATION unmatrix COMPONENT wheel)
  endif()
  # The command is the program itself, so no interpreter delays it or takes its signals.
  if(UNMATRIX_BUILD_PROGRAM)
    install(TARGETS unmatrix_program RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)
  endif()
endif()
