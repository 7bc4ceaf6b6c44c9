# Sets `xsimd_headers`: those that are installed, or else those of a pinned release.
#
# xsimd is headers only. Looking for them, and not for its CMake package, also serves cross builds:
# Debian files the package under the host's architecture.
find_path(UNMATRIX_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp)
set(xsimd_headers "${UNMATRIX_XSIMD_INCLUDE_DIR}")

if(NOT UNMATRIX_XSIMD_INCLUDE_DIR)
  message(STATUS "unmatrix: xsimd is not installed, so release 14.2.0 is fetched")
  if(POLICY CMP0135)
    cmake_policy(SET CMP0135 NEW)
  endif()
  include(FetchContent)
  # The folder of its headers has no CMakeLists.txt, so none of its targets or options are added.
  FetchContent_Declare(unmatrix_xsimd
    URL https://github.com/xtensor-stack/xsimd/archive/14.2.0.tar.gz
    URL_HASH SHA256=21e841ab684b05331e81e7f782431753a029ef7b7d9d6d3ddab837e7782a40ee
    SOURCE_SUBDIR include)
  FetchContent_MakeAvailable(unmatrix_xsimd)
  set(xsimd_headers "${unmatrix_xsimd_SOURCE_DIR}/include")
elseif(CMAKE_CROSSCOMPILING)
  # The folder may hold the host's C library too, which must not come before the target's.
  file(COPY "${xsimd_headers}/xsimd" DESTINATION "${PROJECT_BINARY_DIR}/xsimd")
  set(xsimd_headers "${PROJECT_BINARY_DIR}/xsimd")
endif()
