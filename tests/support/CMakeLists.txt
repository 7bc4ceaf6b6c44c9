# Test data and independent checks, which the benchmark uses too.
add_library(unmatrix_support STATIC families.cpp oracle.cpp results.cpp)
target_include_directories(unmatrix_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(unmatrix_support PUBLIC unmatrix::unmatrix)
unmatrix_set_warnings(unmatrix_support)

if(UNMATRIX_BUILD_TESTS)
  add_library(unmatrix_runner STATIC runner.cpp)
  target_include_directories(unmatrix_runner PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
  target_link_libraries(unmatrix_runner PUBLIC unmatrix::catch2)
  target_compile_features(unmatrix_runner PUBLIC cxx_std_17)
  unmatrix_set_warnings(unmatrix_runner)
  # Optimising Catch2's macros mostly slows the build. A program may ask for a little of it in
  # UNMATRIX_OPTIMISE.
  target_compile_options(unmatrix_runner PUBLIC $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>
    $<IF:$<BOOL:${MSVC}>,/Od,-O$<BOOL:$<TARGET_PROPERTY:UNMATRIX_OPTIMISE>>>)
endif()
