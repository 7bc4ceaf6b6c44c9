// Findings and verdicts in words.
#ifndef UNMATRIX_TOOLS_CHECK_WORDING_HPP
#define UNMATRIX_TOOLS_CHECK_WORDING_HPP

#include "io/stream/contents.hpp"
#include "tools/check/findings.hpp"

namespace unmatrix::tools {

/// For Finding::advice. `contents` says in which space it was found.
std::string advice_on(const Finding& finding, const io::Contents& contents);

/// For Finding::text, once it has its advice.
std::string describe_finding(const Finding& finding, const io::Contents& contents);
std::string describe_unread(const Finding& finding, const std::string& warning);

/// The start of that text: what, when and how much, without the clip, the cause and the advice.
std::string describe_symptom(const Finding& finding);

/// A line for each finding, and one for a file that could be checked.
std::string line_of(const CheckedFile& file, const Finding& finding);
std::string summary_of(const CheckedFile& file);

/// "passes, 0 notes" or "fails with 1 finding, 2 notes".
std::string verdict_of(const CheckedFile& file);

}  // namespace unmatrix::tools

#endif
