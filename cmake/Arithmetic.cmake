# Sets `unmatrix_strict_arithmetic` to the options with which the compiler neither fuses nor reorders
# arithmetic, and keeps NaN, whatever the host has asked for.
if(NOT MSVC)
  set(unmatrix_strict_arithmetic -fno-fast-math -ffp-contract=off)
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  set(unmatrix_strict_arithmetic /fp:precise /clang:-ffp-contract=off)
else()
  set(unmatrix_strict_arithmetic /fp:precise "/FI${CMAKE_CURRENT_LIST_DIR}/unfused.h")
endif()
