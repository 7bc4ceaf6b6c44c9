# Finds what the readers and writers link to, for our build and for a user of the static unmatrix::tools.
# Sets `unmatrix_file_libraries` to the targets, and `unmatrix_missing_libraries` to a text that names
# any that are not installed.
set(unmatrix_file_libraries "")
set(unmatrix_missing_libraries "")

foreach(unmatrix_each fmt::fmt meshoptimizer::meshoptimizer pugixml::pugixml Threads::Threads ZLIB::ZLIB)
  string(REGEX REPLACE "::.*" "" unmatrix_package ${unmatrix_each})
  if(NOT TARGET ${unmatrix_each})
    find_package(${unmatrix_package} QUIET)
  endif()
  if(NOT TARGET ${unmatrix_each})
    list(APPEND unmatrix_missing_libraries ${unmatrix_package})
  endif()
  list(APPEND unmatrix_file_libraries ${unmatrix_each})
endforeach()

# Debian has no CMake package for libdeflate, and that for libzip names programs that it does not install.
foreach(unmatrix_each deflate zip)
  string(TOUPPER UNMATRIX_${unmatrix_each}_LIBRARY unmatrix_place)
  find_library(${unmatrix_place} ${unmatrix_each})
  if(NOT ${unmatrix_place})
    list(APPEND unmatrix_missing_libraries lib${unmatrix_each})
  elseif(NOT TARGET unmatrix::lib${unmatrix_each})
    add_library(unmatrix::lib${unmatrix_each} UNKNOWN IMPORTED)
    set_target_properties(unmatrix::lib${unmatrix_each} PROPERTIES IMPORTED_LOCATION "${${unmatrix_place}}")
  endif()
  list(APPEND unmatrix_file_libraries unmatrix::lib${unmatrix_each})
endforeach()

list(JOIN unmatrix_missing_libraries ", " unmatrix_missing_libraries)
