cmake_minimum_required(VERSION 3.21)
project(importer LANGUAGES C CXX)

# The installed package, or with -DUNMATRIX_SOURCE=<folder> a copy that is built along.
if(UNMATRIX_SOURCE)
  set(UNMATRIX_BUILD_TOOLS ON)
  add_subdirectory(${UNMATRIX_SOURCE} unmatrix)
else()
  find_package(unmatrix REQUIRED COMPONENTS tools)
endif()

add_executable(importer main.cpp)
target_link_libraries(importer PRIVATE unmatrix::tools)

add_executable(importer_in_c main.c)
target_link_libraries(importer_in_c PRIVATE unmatrix::tools)
