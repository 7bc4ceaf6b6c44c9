// Runs the test cases of a program.
#ifndef UNMATRIX_TESTS_SUPPORT_RUNNER_HPP
#define UNMATRIX_TESTS_SUPPORT_RUNNER_HPP

namespace unmatrix::testing {

/// Takes Catch2's command line, and returns the exit code.
int run_tests(int argc, char** argv);

}  // namespace unmatrix::testing

#endif
