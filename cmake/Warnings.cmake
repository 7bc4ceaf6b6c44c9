# Gives one of the project's own targets the project's warnings, and under MSVC its dialect.
function(unmatrix_set_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /permissive- /utf-8 /bigobj /Zc:__cplusplus
      -DNOMINMAX -D_CRT_SECURE_NO_WARNINGS)
  else()
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast
      $<$<BOOL:${UNMATRIX_WERROR}>:-Werror>)
  endif()
endfunction()
