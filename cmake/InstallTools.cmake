# unmatrix::tools, in files of its own, so that a user of the core alone meets none of its needs.
install(TARGETS unmatrix_public_tools EXPORT unmatrixTools)
install(EXPORT unmatrixTools NAMESPACE unmatrix:: DESTINATION ${package_folder})
install(FILES include/unmatrix/tools.h include/unmatrix/tools.hpp
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/unmatrix)
# A build of the program alone, as scripts/run makes it, can then be installed.
if(UNMATRIX_BUILD_PROGRAM)
  add_dependencies(unmatrix_program unmatrix_public_tools)
endif()

if(BUILD_SHARED_LIBS)
  set_property(TARGET unmatrix_public_tools APPEND PROPERTY
    INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>")
else()
  install(FILES cmake/unmatrixFileLibraries.cmake DESTINATION ${package_folder})
  set(libraries -lfmt -lmeshoptimizer -lpugixml -ldeflate -lzip -lz -pthread)
  cmake_path(GET UNMATRIX_ZIP_LIBRARY PARENT_PATH folder)
  if(NOT folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
    list(PREPEND libraries -L${folder})
  endif()
  list(JOIN libraries " " pc_file_libraries)
endif()
configure_file(cmake/unmatrix-tools.pc.in unmatrix-tools.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/unmatrix-tools.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
