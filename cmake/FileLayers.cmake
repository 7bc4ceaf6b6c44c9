# What the layers above the core share: io, tools and api.

# Their objects are compiled once, and go into the program, the Python module and unmatrix::tools.
function(unmatrix_set_up_file_layer target)
  # Files reuse the names of their private helpers, so they are never joined.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF CXX_STANDARD 17)
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  # A host may have turned these off. No exception reaches it.
  if(NOT PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE "$<IF:$<BOOL:${MSVC}>,/EHsc;/GR,-fexceptions;-frtti>")
  endif()
  unmatrix_set_warnings(${target})
endfunction()
