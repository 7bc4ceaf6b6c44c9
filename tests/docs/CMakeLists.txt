# Every ```cpp block of the README and the docs is a program that must build and exit with 0.
# A ```text block straight after it is what it must print. They run beside copies of the example clips.

# Sets `block` to the text up to the next fence, and `text` to what follows that fence.
macro(unmatrix_take_block opening)
  string(LENGTH "${opening}" skip)
  string(SUBSTRING "${text}" ${skip} -1 text)
  string(FIND "${text}" "```" end)
  string(SUBSTRING "${text}" 0 ${end} block)
  math(EXPR end "${end} + 3")
  string(SUBSTRING "${text}" ${end} -1 text)
endmacro()

file(COPY ${PROJECT_SOURCE_DIR}/examples/clips ${PROJECT_SOURCE_DIR}/examples/wave.bvh DESTINATION .)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})

foreach(page IN LISTS pages)
  cmake_path(GET page STEM stem)
  file(READ ${page} text)
  set(number 0)
  string(FIND "${text}" "```cpp\n" start)
  while(start GREATER_EQUAL 0)
    math(EXPR number "${number} + 1")
    set(example example_${stem}_${number})
    string(SUBSTRING "${text}" ${start} -1 text)
    unmatrix_take_block("```cpp\n")
    string(FIND "${text}" "```cpp\n" start)
    if(block MATCHES "tools.hpp" AND NOT TARGET unmatrix::tools)
      continue()
    endif()
    file(CONFIGURE OUTPUT ${example}.cpp CONTENT "@block@" @ONLY)
    add_executable(${example} ${CMAKE_CURRENT_BINARY_DIR}/${example}.cpp)
    set_target_properties(${example} PROPERTIES
      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} EXPORT_COMPILE_COMMANDS OFF)
    target_link_libraries(${example} PRIVATE unmatrix::unmatrix)
    if(block MATCHES "tools.hpp")
      target_link_libraries(${example} PRIVATE unmatrix::tools)
    endif()
    unmatrix_set_warnings(${example})

    set(shown "")
    if(text MATCHES "^\n\n```text\n")
      unmatrix_take_block("\n\n```text\n")
      file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${example}.txt "${block}")
      set(shown -Dshown=${CMAKE_CURRENT_BINARY_DIR}/${example}.txt)
    endif()
    set(command ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${example}>)
    add_test(NAME docs.${stem}.${number}
      COMMAND ${CMAKE_COMMAND} "-Dcommand=${command}" ${shown}
              -P ${CMAKE_CURRENT_SOURCE_DIR}/run_example.cmake)
    string(FIND "${text}" "```cpp\n" start)
  endwhile()
endforeach()
