// The calls of tools.h, turned into those of tools.hpp.
#include <unmatrix/tools.h>

#include <memory>

#include "api/outcome.hpp"
#include "api/words.hpp"

namespace unmatrix::api {
namespace {

/// Owns the lists that a result for C points to.
class Lists {
 public:
  template <class Item>
  const Item* keep(std::vector<Item> items) {
    const auto kept = std::make_shared<std::vector<Item>>(std::move(items));
    owned_.push_back(kept);
    return data_of(*kept);
  }

  unmatrix_texts texts(const std::vector<std::string>& texts) {
    std::vector<const char*> items;
    items.reserve(texts.size());
    for (const std::string& text : texts) {
      items.push_back(text.c_str());
    }
    return {keep(std::move(items)), texts.size()};
  }

  /// A list of pointers, so that the structs can grow. `fill` is given each item and its struct.
  template <class Struct, class Item, class Fill>
  const Struct* const* structs(const std::vector<Item>& items, const Fill& fill) {
    std::vector<const Struct*> pointers;
    for (const Item& item : items) {
      Struct made{};
      made.size = sizeof(Struct);
      fill(item, made);
      pointers.push_back(keep(std::vector{made}));
    }
    return keep(std::move(pointers));
  }

  template <class Item>
  static const Item* data_of(const std::vector<Item>& items) {
    return items.empty() ? nullptr : items.data();
  }

 private:
  std::vector<std::shared_ptr<void>> owned_;
};

void show(const Loaded& loaded, Lists& lists, unmatrix_loaded& shown) {
  shown.matrices = Lists::data_of(loaded.matrices);
  shown.matrix_count = loaded.matrices.size() / 16;
  shown.shape = Lists::data_of(loaded.shape);
  shown.shape_count = loaded.shape.size();
  shown.sign_hints = Lists::data_of(loaded.sign_hints);
  shown.names = lists.texts(loaded.names);
  shown.parents = Lists::data_of(loaded.parents);
  shown.times = Lists::data_of(loaded.times);
  shown.time_count = loaded.times.size();
  shown.clips = lists.structs<unmatrix_clip>(loaded.clips, [](const Clip& clip, auto& made) {
    made.name = clip.name.c_str();
    made.first_frame = clip.first_frame;
    made.frame_count = clip.frame_count;
  });
  shown.clip_count = loaded.clips.size();
  shown.fields = lists.structs<unmatrix_field>(loaded.fields, [&](const Field& field, auto& made) {
    made.name = field.name.c_str();
    made.values = lists.texts(field.values);
  });
  shown.field_count = loaded.fields.size();
  shown.meters = loaded.meters.value_or(0);
  shown.axes = loaded.axes.c_str();
}

/// The struct that a caller sees, with all that it points to behind it.
template <class Struct, class Result>
struct Handle : Struct {
  Result result;
  Lists lists;
};

/// `call` returns a Result, and may throw for a wrong option.
template <class Struct, class Result, class Call>
const Struct* hand_over(const Call& call) {
  try {
    auto handle = std::make_unique<Handle<Struct, Result>>();
    handle->result = attempt<Result>([&](Result& result) { result = call(); });
    const Result& result = handle->result;
    handle->size = sizeof(Struct);
    handle->outcome = {result.error.empty() ? nullptr : result.error.c_str(),
                       handle->lists.texts(result.warnings),
                       handle->lists.texts(result.dependencies)};
    show(result, handle->lists, *handle);
    return handle.release();
  } catch (const std::exception&) {
    return nullptr;
  }
}

template <class Result, class Struct>
void release(const Struct* shown) {
  delete static_cast<const Handle<Struct, Result>*>(shown);
}

Words list_of(const char* const* items) {
  Words list;
  for (; items != nullptr && *items != nullptr; ++items) {
    list.emplace_back(*items);
  }
  return list;
}

std::string text_of(const char* text) { return text == nullptr ? "" : text; }

}  // namespace
}  // namespace unmatrix::api

using namespace unmatrix;
using namespace unmatrix::api;

const unmatrix_loaded* unmatrix_read_file(const char* path, const char* const* options) {
  return hand_over<unmatrix_loaded, Loaded>(
      [&] { return read_file(text_of(path), from_words<ReadOptions>(list_of(options))); });
}

void unmatrix_loaded_free(const unmatrix_loaded* loaded) { release<Loaded>(loaded); }
