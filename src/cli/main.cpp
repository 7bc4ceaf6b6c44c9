// The entry point.
#include <exception>
#include <new>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/report.hpp"
#include "io/base/output_file.hpp"

namespace {

int run_program(int argc, const char* const* argv) {
  using namespace unmatrix::cli;
  unmatrix::io::system::set_up_program(unmatrix::io::remove_unfinished_outputs);
  try {
    return static_cast<int>(run_command_line(
        {decompose_command(), compose_command(), convert_command(), interpolate_command(),
         check_command(), view_command(), bake_command(), verify_command(), info_command()},
        argc, argv));
  } catch (const std::bad_alloc&) {
    tell("out of memory");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return static_cast<int>(Exit::failure);
}

}  // namespace

#if defined(_WIN32)
#if defined(__MINGW32__)
// Some builds of MinGW's runtime would expand wildcards, even in a pattern of nodes.
extern "C" {
int _dowildcard = 0;  // NOLINT(bugprone-reserved-identifier): the runtime looks for this name.
}
#endif

// The arguments of main() would have lost every character that the code page lacks.
int wmain(int argc, wchar_t** argv) {
  std::vector<std::string> words(static_cast<std::size_t>(argc));
  std::vector<const char*> pointers;
  for (std::string& word : words) {
    word = unmatrix::io::system::to_utf8(*argv++);
    pointers.push_back(word.c_str());
  }
  return run_program(argc, pointers.data());
}
#else
int main(int argc, char** argv) { return run_program(argc, argv); }
#endif
