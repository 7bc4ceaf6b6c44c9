# For a build that tests how things are linked and packed, and not their speed. The core still sets its
# own optimisation. Its back ends keep the very flags of build/release, so ccache has them already.
add_compile_options($<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:NAME>,unmatrix_back_ends>>:-O0>)

# For that they must also take the installed xsimd, and not the local copy of it.
list(APPEND CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES "$ENV{UNMATRIX_DEPENDENCY_DIR}/xsimd/include")
