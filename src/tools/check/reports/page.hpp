// The files of the folder page, which the build turns into code.
#ifndef UNMATRIX_TOOLS_CHECK_REPORTS_PAGE_HPP
#define UNMATRIX_TOOLS_CHECK_REPORTS_PAGE_HPP

#include <string_view>

namespace unmatrix::tools::page {

std::string_view page_html();
std::string_view page_css();
std::string_view data_js();
std::string_view charts_js();
std::string_view figure_js();
std::string_view lists_js();
std::string_view page_js();

}  // namespace unmatrix::tools::page

#endif
