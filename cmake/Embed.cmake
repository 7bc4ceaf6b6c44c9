# Turns text files into C++, with no tool but CMake, so that it also works in a cross build.
#
#   cmake -Doutput=FILE.cpp -Dheader=PATH -Dnamespace=NAME -Dfolder=PATH -Dfiles=a.js,b.css -P Embed.cmake
#
# Each file becomes a function that `header` declares, such as `std::string_view a_js()`. Its bytes
# are written as numbers, since MSVC limits the length of a string literal.
cmake_minimum_required(VERSION 3.21)

set(code "#include \"${header}\"\n")
string(REPLACE "," ";" files "${files}")
foreach(name IN LISTS files)
  file(READ "${folder}/${name}" bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  # A checkout with CRLF gives the same program.
  string(REPLACE "0x0d," "" bytes "${bytes}")
  string(REPLACE "0x0a," "0x0a,\n" bytes "${bytes}")
  string(MAKE_C_IDENTIFIER "${name}" function)
  string(APPEND code "
std::string_view ${namespace}::${function}() {
  static const unsigned char bytes[] = {
${bytes}};
  return {reinterpret_cast<const char*>(bytes), sizeof bytes};
}
")
endforeach()
file(WRITE "${output}" "${code}")
