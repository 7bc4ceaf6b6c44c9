// Every array of numbers in a JSON file, with where it stands and what stands beside it.
#ifndef UNMATRIX_IO_FORMATS_JSON_ARRAYS_HPP
#define UNMATRIX_IO_FORMATS_JSON_ARRAYS_HPP

#include <string>
#include <utility>
#include <vector>

#include "io/base/line_reader.hpp"
#include "io/stream/shape.hpp"

namespace unmatrix::io {

struct JsonArrays {
  /// A place in the document, which stands for every item of the lists on the way to it.
  struct Path {
    std::size_t parent = 0;
    /// The last key on the way.
    std::string key;
    /// It is an item of its parent, not a member.
    bool item = false;
    /// How many objects stand there.
    std::size_t objects = 0;
    /// The keys of its record that an array there was made of.
    std::vector<std::string> keys;
  };

  /// The members of an object that are neither lists nor objects.
  using Record = std::vector<std::pair<std::string, std::string>>;

  struct Array {
    std::size_t path = 0;
    /// Its place in each list on the way.
    Shape indices;
    Shape shape;
    /// Of its first number.
    std::size_t offset = 0;
    /// Of the nearest object around it.
    std::size_t record = 0;
    /// It holds something besides numbers, or lists of different shapes.
    bool irregular = false;
    /// It was made of keys: the cells of a matrix, or x, y, z and maybe w.
    bool of_keys = false;
  };

  /// "frames[].matrix", or with `indices` "frames[3].matrix".
  [[nodiscard]] std::string path_text(std::size_t path, Shape indices = {}) const;

  /// The first is the root.
  std::vector<Path> paths{Path()};
  /// The first is empty, and stands for none.
  std::vector<Record> records{Record()};
  /// For each record, the nearest one around it.
  std::vector<std::size_t> outer_records{0};
  /// In the order of the file.
  std::vector<Array> arrays;
  std::vector<double> numbers;
};

JsonArrays read_json_arrays(const File& file, const Notify& notify);

}  // namespace unmatrix::io

#endif
