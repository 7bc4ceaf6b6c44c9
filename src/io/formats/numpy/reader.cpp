// Matrices or poses from a NumPy array, alone in an NPY file or among others in an NPZ archive.
#include <algorithm>

#include "io/base/text.hpp"
#include "io/formats/numpy/series.hpp"
#include "io/formats/numpy/zip_reader.hpp"

namespace unmatrix::io {
namespace {

Facts::value_type fact_of(const NpyHeader& header) {
  return {"array", fmt::format("{} of {}, {} order, NPY version {}", to_text(header.shape),
                               header.fields.empty() ? header.type.text : "records",
                               header.fortran_order ? "Fortran" : "C", header.version)};
}

/// Throws for an array of anything but plain numbers.
Precision precision_in(const NpyHeader& header) {
  if (!header.fields.empty()) {
    fail("{}: holds records with named fields, not matrices", header.name);
  }
  return precision_of(header.type, header.name);
}

/// Each part of a series gives its name as the label "path".
std::unique_ptr<MatrixSource> open_series(const ArraySeries& main, const std::string& called,
                                          const Members& beside, Facts facts,
                                          const std::string& name, const ReadOptions& options) {
  Contents contents;
  contents.facts = std::move(facts);
  contents.facts.push_back(fact_of(main.header));
  contents.labels.resize(main.parts.empty() ? 0 : 1, "path");
  const auto labels = [parts = main.parts](std::uint64_t row, std::uint64_t rows, Names& out) {
    if (!parts.empty()) {
      out.push_back(parts[row * parts.size() / rows]);
    }
  };
  return open_members(plan_member(main.as_member(called), beside, name, options), contents, labels,
                      name, options);
}

/// The arrays of an archive, by the names that NumPy shows.
class Archive {
 public:
  Archive(const File& file, bool strict) : name_(file.name()), zip_(file) {
    for (const std::string& member : zip_.members()) {
      if (ends_with(member, ".npy") && !starts_with(member, "__MACOSX/")) {
        add(member.substr(0, member.size() - 4), strict);
      }
    }
  }

  [[nodiscard]] const Facts& facts() const { return facts_; }

  /// Those of plain numbers.
  [[nodiscard]] const Members& members() const { return members_; }

  /// The array that `wanted` names, or else all that it fits as a pattern, with 2 before 10.
  [[nodiscard]] ArraySeries series(const std::string& wanted) const {
    for (const std::string& array : arrays_) {
      if (array == wanted || array + ".npy" == wanted) {
        return series_of({array}, false, header_of(array));
      }
    }
    Names fitting;
    for (const Member& member : members_) {
      if (matches(member.name, wanted)) {
        fitting.push_back(member.name);
      }
    }
    if (fitting.empty()) {
      Names held;
      std::transform(facts_.begin(), facts_.end(), std::back_inserter(held),
                     [](const auto& fact) { return fact.second; });
      fail("{}: has no array {}; it holds {}", name_, excerpt(wanted),
           held.empty() ? "no arrays" : listed(held));
    }
    std::sort(fitting.begin(), fitting.end(), natural_less);
    return series_of(fitting, true, header_of(fitting.front()));
  }

 private:
  static std::pair<NpyHeader, ZipReader::Member> open(const ZipReader& zip, const std::string& file,
                                                      const std::string& array) {
    ZipReader::Member member = zip.open(array + ".npy");
    NpyHeader header = read_npy_header(*member.bytes, member.size, file + ": " + array);
    return {std::move(header), std::move(member)};
  }

  [[nodiscard]] NpyHeader header_of(const std::string& array) const {
    return open(zip_, name_, array).first;
  }

  void add(const std::string& array, bool strict) {
    std::string description = "(unreadable)";
    try {
      const NpyHeader header = header_of(array);
      description = to_text(header.shape);
      if (header.fields.empty() && header.type.size <= 8 &&
          std::string_view("fiu").find(header.type.kind) != std::string_view::npos) {
        members_.push_back(series_of({array}, false, header).as_member(array));
      }
    } catch (const Pickled&) {
      description = "(pickled, so never read)";
    } catch (const NotNumbers&) {
      description = "(no numbers)";
    } catch (const Failure&) {
      if (strict) {
        throw;
      }
    }
    arrays_.push_back(array);
    facts_.emplace_back("member", fmt::format("{} {}", excerpt(array), description));
  }

  [[nodiscard]] ArraySeries series_of(const Names& arrays, bool stacked, NpyHeader first) const {
    ArraySeries series;
    series.parts = stacked ? arrays : Names();
    series.header = std::move(first);
    series.precision = precision_in(series.header);
    for (auto array = arrays.begin() + 1; array != arrays.end(); ++array) {
      const NpyHeader header = header_of(*array);
      if (header.shape != series.header.shape) {
        fail("{}: has the shape {}, but {} has {}", header.name, to_text(header.shape),
             excerpt(arrays.front()), to_text(series.header.shape));
      }
      series.precision = std::max(series.precision, precision_in(header));
    }
    // Fortran order is read out of sequence, which an archive does not allow. So the array is
    // unpacked, and the copy is kept for the next reader of the same one.
    series.open = [zip = zip_, file = name_, arrays, unpacked = unpacked_](std::size_t part,
                                                                           std::size_t item_axes) {
      auto [header, member] = open(zip, file, arrays[part]);
      if (!header.fortran_order) {
        return ArrayReader(header, std::move(member.bytes));
      }
      if (!*unpacked || (*unpacked)->name() != header.name) {
        *unpacked = File::copy_of(*member.bytes, header.name);
      }
      header.data_offset = 0;
      return ArrayReader(header, **unpacked, item_axes);
    };
    return series;
  }

  std::string name_;
  ZipReader zip_;
  std::shared_ptr<std::optional<File>> unpacked_ = std::make_shared<std::optional<File>>();
  Names arrays_;
  Members members_;
  Facts facts_;
};

}  // namespace

std::unique_ptr<MatrixSource> open_npy(const File& file, const ReadOptions& options) {
  ArraySeries array;
  array.header = read_npy_header(file);
  options.survey({fact_of(array.header)});
  array.precision = precision_in(array.header);
  array.open = [file, header = array.header](std::size_t /*part*/, std::size_t item_axes) {
    return ArrayReader(header, file, item_axes);
  };
  auto source = open_series(array, "", {}, {}, file.name(), options);
  if (array.header.surplus_bytes > 0) {
    options.notify(fmt::format("{}: the {} bytes after the first array are not read", file.name(),
                               array.header.surplus_bytes));
  }
  return source;
}

std::unique_ptr<MatrixSource> open_npz(const File& file, const ReadOptions& options) {
  // A damaged array may be the one that was meant, unless the user has named another.
  const Archive archive(file, options.array.empty());
  options.survey(archive.facts());
  Members beside = archive.members();
  const std::string chosen =
      options.array.empty() ? choose_member(beside, file.name(), options).name : options.array;
  const ArraySeries main = archive.series(chosen);
  if (!main.parts.empty()) {
    beside.clear();
  }
  if (options.position.find_first_of("*?") != std::string::npos) {
    beside.push_back(archive.series(options.position).as_member(options.position));
  }
  const std::string name = main.parts.empty() ? main.header.name : file.name() + ": " + chosen;
  Facts facts = archive.facts();
  facts.emplace_back("chosen", main.parts.empty() ? chosen : listed(main.parts));
  return open_series(main, chosen, beside, facts, name, options);
}

}  // namespace unmatrix::io
