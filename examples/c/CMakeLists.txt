cmake_minimum_required(VERSION 3.21)
project(from_c LANGUAGES C)

find_package(unmatrix REQUIRED)
add_executable(from_c main.c)
target_link_libraries(from_c PRIVATE unmatrix::unmatrix)
