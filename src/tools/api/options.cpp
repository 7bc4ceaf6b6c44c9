#include "tools/api/options.hpp"

#include <algorithm>

namespace unmatrix::api {
namespace {

using tools::Group;
using Type = tools::Parser::Type;

/// The name and the value of each member that is given.
struct Members {
  std::vector<std::pair<std::string, std::string>> given;

  template <class Value>
  Members& operator()(const char* name, const Value& value) {
    given.emplace_back(name, fmt::format("{}", value));
    return *this;
  }

  Members& operator()(const char* name, std::optional<double> value) {
    return value ? (*this)(name, *value) : *this;
  }
};

Members members_of(const ReadOptions& given) {
  Members add;
  add("vectors", given.vectors)("space", given.space)("precision", given.precision);
  add("form", given.form)("array", given.array)("columns", given.columns);
  add("position", given.position)("stack", given.stack)("clip", given.clip);
  add("fps", given.fps)("fps_keys", given.fps_keys);
  add("range_start", given.range_start)("range_end", given.range_end);
  add("offsets", given.offsets)("asset_root", given.asset_root)("axes", given.axes);
  return add("length_scale", given.length_scale)("threads", given.threads);
}

void store(const tools::OptionRow& row, const std::string& name, const std::string& value) {
  const Type type = row.parser.type;
  const bool is_path = type == Type::file || type == Type::folder;
  // A text that is empty is not given.
  if (value.empty() && (is_path || type == Type::text || type == Type::texts)) {
    return;
  }
  try {
    row.parser.store(is_path ? file_path(name.c_str(), value) : value);
  } catch (const tools::WrongValue& wrong) {
    io::fail("{} {}", name, wrong.what());
  }
}

const tools::OptionRow& row_named(const std::string& name, const tools::OptionTable& table) {
  std::string names;
  for (const tools::OptionRow& row : table) {
    if (name == io::keyword_of(row.name)) {
      return row;
    }
    names += fmt::format("{}{}", names.empty() ? "" : ", ", io::keyword_of(row.name));
  }
  io::fail("this call has no option {}; it has {}", io::excerpt(name), names);
}

tools::Settings stored(Call call, Members members, const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    const std::size_t sign = word.find('=');
    if (sign == std::string::npos) {
      io::fail("the option {} has no value; write name=value", io::excerpt(word));
    }
    members.given.emplace_back(word.substr(0, sign), word.substr(sign + 1));
  }
  tools::Settings settings;
  const tools::OptionTable table = options_of(call, settings);
  for (const auto& [name, value] : members.given) {
    store(row_named(name, table), name, value);
  }
  settings.policy.options.threads = 1;
  return settings;
}

bool takes(Call call, Group group) {
  if (group == Group::baking || group == Group::mirror) {
    return call == Call::bake;
  }
  if (group == Group::tolerance || group == Group::noise || group == Group::reproducible) {
    return call != Call::read;
  }
  return group != Group::gate || call == Call::check;
}

}  // namespace

tools::OptionTable options_of(Call call, tools::Settings& settings) {
  tools::OptionTable table = tools::option_table(settings);
  const auto is_foreign = [call](const tools::OptionRow& row) { return !takes(call, row.group); };
  table.erase(std::remove_if(table.begin(), table.end(), is_foreign), table.end());
  return table;
}

tools::Settings settings_of(const ReadOptions& given) {
  return stored(Call::read, members_of(given), given.by_name);
}

tools::Settings settings_of(const CheckOptions& given) {
  Members add = members_of(given);
  add("fail_on", given.fail_on)("tolerance", given.tolerance)("config", given.config);
  for (const std::string& pattern : given.ignore) {
    add("ignore", pattern);
  }
  return stored(Call::check, add("reproducible", given.reproducible), given.by_name);
}

tools::Settings settings_of(const BakeOptions& given) {
  Members add = members_of(given);
  add("shear", given.shear)("tolerance", given.tolerance)("mirror", given.mirror);
  add("noise", given.noise)("order", given.order)("max_error", given.max_error)("onto", given.onto);
  return stored(Call::bake, add("reproducible", given.reproducible), given.by_name);
}

std::string file_path(const char* what, const std::string& path) {
  if (path.empty() || path.find('\0') != std::string::npos) {
    io::fail("{} must be a path without a zero byte, not {}", what, io::excerpt(path));
  }
  return path == "-" ? "./-" : path;
}

}  // namespace unmatrix::api
