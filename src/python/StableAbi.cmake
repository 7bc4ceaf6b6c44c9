# Builds the module against the stable ABI of Python 3.9, whichever Python's headers are found.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter Development.Module)

execute_process(
  COMMAND ${Python3_EXECUTABLE} -c "import sysconfig; print(sysconfig.get_config_var('Py_GIL_DISABLED') or 0)"
  OUTPUT_VARIABLE free_threaded OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

# These are set here and not in a header: on Windows, the first of Python's headers names the library
# to link by them, and does not know by itself that there is no GIL.
if(free_threaded)
  # Such a Python has no stable ABI, and needs a build of its own.
  target_compile_definitions(unmatrix_python PRIVATE Py_GIL_DISABLED=1)
else()
  target_compile_definitions(unmatrix_python PRIVATE Py_LIMITED_API=0x03090000)
endif()

if(WIN32 AND NOT free_threaded)
  # Python3::Module would tie the module to the DLL of one version, where python3.dll serves all.
  find_library(UNMATRIX_PYTHON3_LIBRARY python3 PATHS ${Python3_LIBRARY_DIRS} NO_DEFAULT_PATH REQUIRED)
  target_include_directories(unmatrix_python SYSTEM PRIVATE ${Python3_INCLUDE_DIRS})
  target_link_libraries(unmatrix_python PRIVATE ${UNMATRIX_PYTHON3_LIBRARY})
else()
  target_link_libraries(unmatrix_python PRIVATE Python3::Module)
endif()
