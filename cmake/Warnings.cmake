# Gives one of the project's own targets the project's warnings.
function(unmatrix_set_warnings target)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast
      $<$<BOOL:${UNMATRIX_WERROR}>:-Werror>)
  endif()
endfunction()
