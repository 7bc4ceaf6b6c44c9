// What stands around a table's header: more lines of names, units, and the settings of Motive,
// Vicon and Xsens.
#ifndef UNMATRIX_IO_FORMATS_TABLE_EXPORTS_HPP
#define UNMATRIX_IO_FORMATS_TABLE_EXPORTS_HPP

#include "io/detect/sheet.hpp"
#include "io/formats/table/sample.hpp"

namespace unmatrix::io::table {

/// Such as ",,rad,rad,rad,mm,mm,mm".
bool is_row_of_units(const Cells& cells);

/// Puts all of that into `sheet`. Where the header has names twice, each gets those above it in
/// front, in `plan` too: "Hips Rotation X".
void read_heading(const Sample& sample, Sheet& sheet, Plan& plan);

}  // namespace unmatrix::io::table

#endif
