#include "io/clip/joints.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/text.hpp"
#include "io/scene/transform.hpp"

namespace unmatrix::io {
namespace {

/// A joint that is kept, and then the ancestors up to the next that is.
using Chain = std::vector<std::size_t>;

/// Where each joint stands among the kept ones, or -1.
std::vector<std::int32_t> places_of(const std::vector<std::size_t>& kept, std::size_t joints) {
  std::vector<std::int32_t> places(joints, -1);
  for (std::size_t place = 0; place < kept.size(); ++place) {
    places[kept[place]] = static_cast<std::int32_t>(place);
  }
  return places;
}

std::vector<Chain> chains_of(const Skeleton& skeleton, const std::vector<std::size_t>& kept) {
  const std::vector<std::int32_t> places = places_of(kept, skeleton.parents.size());
  std::vector<Chain> chains;
  for (const std::size_t joint : kept) {
    Chain& chain = chains.emplace_back(1, joint);
    for (std::int32_t above = skeleton.parents[joint];
         above >= 0 && places[static_cast<std::size_t>(above)] < 0;
         above = skeleton.parents[chain.back()]) {
      chain.push_back(static_cast<std::size_t>(above));
    }
  }
  return chains;
}

template <class MatrixOf>
Matrix product_along(const Chain& chain, const MatrixOf& matrix_of_joint) {
  Matrix m = matrix_of_joint(chain.front());
  for (auto above = chain.begin() + 1; above != chain.end(); ++above) {
    m = product(m, matrix_of_joint(*above));
  }
  return m;
}

std::shared_ptr<const RestPose> folded_rest(const RestPose& whole, const Skeleton& skeleton,
                                            const Skeleton& result,
                                            const std::vector<Chain>& chains) {
  const auto rest = std::make_shared<RestPose>(whole);
  rest->joints.clear();
  std::vector<Matrix> matrices;
  for (const Chain& chain : chains) {
    matrices.push_back(
        product_along(chain, [&](std::size_t joint) { return whole.matrix(joint); }));
    rest->joints.push_back(whole.joints[chain.front()]);
  }
  rest->set_matrices(matrices);
  std::vector<bool> is_tip(chains.size(), whole.has_channels);
  std::vector<std::int32_t> first_child(skeleton.parents.size(), -1);
  for (const std::int32_t parent : result.parents) {
    if (parent >= 0) {
      is_tip[static_cast<std::size_t>(parent)] = false;
    }
  }
  for (std::size_t joint = skeleton.parents.size(); joint-- > 0;) {
    if (const std::int32_t parent = skeleton.parents[joint]; parent >= 0) {
      first_child[static_cast<std::size_t>(parent)] = static_cast<std::int32_t>(joint);
    }
  }
  for (std::size_t place = 0; place < chains.size(); ++place) {
    std::vector<EndSite>& sites = rest->joints[place].end_sites;
    std::for_each(sites.begin(), sites.end(), [](EndSite& site) { site = {site.offset}; });
    if (const std::int32_t child = first_child[chains[place].front()];
        is_tip[place] && sites.empty() && child >= 0) {
      sites.push_back({whole.joints[static_cast<std::size_t>(child)].offset});
    }
  }
  return rest;
}

class Folder final : public MatrixSource {
 public:
  Folder(std::unique_ptr<MatrixSource> source, Reopen reopen, Contents contents,
         std::vector<Chain> chains)
      : MatrixSource(std::move(contents)),
        source_(std::move(source)),
        reopen_(std::move(reopen)),
        chains_(std::move(chains)) {}

  void read(std::size_t count, MatrixBlock& block) override {
    const Extent& extent = source_->contents().extent;
    const std::size_t joints = extent.tracks();
    whole_.layout = source_->contents().layout;
    source_->read(std::min(count / chains_.size() * joints, extent.block_size()), whole_);
    block.count = whole_.count / joints * chains_.size();
    block.clip = whole_.clip;
    block.times = whole_.times;
    block.layout = contents_.layout;
    block.numbers.resize(Precision::f64, 0);
    block.scales.resize(Precision::f64, 0);
    block.labels.clear();
    for (std::size_t first = 0; first < whole_.count; first += joints) {
      for (const Chain& chain : chains_) {
        append(first, chain, block);
      }
    }
    block.numbers.convert(contents_.precision);
    block.scales.convert(contents_.precision);
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t clip) const override {
    std::unique_ptr<MatrixSource> again = source_->replay(clip);
    return std::make_unique<Folder>(again ? std::move(again) : reopen_(), reopen_, contents_,
                                    chains_);
  }

  [[nodiscard]] std::optional<ClipPlan> plan(std::size_t clip) const override {
    std::optional<ClipPlan> plan = source_->plan(clip);
    if (!plan) {
      return plan;
    }
    const auto whole = std::make_shared<const ClipPlan>(*plan);
    const auto moves = [whole](std::size_t joint) {
      return std::binary_search(whole->joints.begin(), whole->joints.end(), joint);
    };
    plan->joints.clear();
    for (std::size_t joint = 0; joint < chains_.size(); ++joint) {
      if (std::any_of(chains_[joint].begin(), chains_[joint].end(), moves)) {
        plan->joints.push_back(joint);
      }
    }
    plan->keys_of = [whole, chains = chains_](std::size_t joint) {
      std::vector<double> keys;
      for (const std::size_t link : chains[joint]) {
        const std::vector<double> own = whole->keys_of(link);
        keys.insert(keys.end(), own.begin(), own.end());
      }
      std::sort(keys.begin(), keys.end());
      keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
      return keys;
    };
    plan->pose_of = [whole, chains = chains_](std::size_t joint, double time) {
      const Chain& chain = chains[joint];
      const auto local = [&](std::size_t link) { return whole->pose_of(link, time).matrix; };
      return chain.size() == 1 ? whole->pose_of(chain.front(), time)
                               : JointPose{product_along(chain, local), {NAN, NAN, NAN}};
    };
    plan->morphs.clear();
    return plan;
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> rest() const override {
    std::unique_ptr<MatrixSource> frames = source_->rest();
    if (!frames) {
      return nullptr;
    }
    Contents contents = frames->contents();
    contents.extent.shape.back() = chains_.size();
    return std::make_unique<Folder>(std::move(frames), reopen_, contents, chains_);
  }

 private:
  /// `first` is the first matrix of its frame.
  void append(std::size_t first, const Chain& chain, MatrixBlock& block) const {
    block.append(
        product_along(chain, [&](std::size_t joint) { return whole_.matrix(first + joint); }));
    const std::size_t own = first + chain.front();
    // A joint's own scales say nothing of a product.
    for (std::size_t axis = 0; contents_.has_scales && axis < 3; ++axis) {
      block.scales.as<double>().push_back(chain.size() == 1 ? whole_.scales[3 * own + axis]
                                                            : std::nan(""));
    }
    const std::size_t labels = contents_.labels.size();
    std::copy_n(whole_.labels.data() + own * labels, labels, std::back_inserter(block.labels));
  }

  std::unique_ptr<MatrixSource> source_;
  Reopen reopen_;
  std::vector<Chain> chains_;
  MatrixBlock whole_;
};

}  // namespace

std::vector<std::size_t> chosen_joints(const Skeleton& skeleton, const ReadOptions& options,
                                       const std::string& file) {
  const std::vector<std::string>& names = skeleton.names;
  std::vector<bool> chosen(names.size());
  for (const std::string& wanted : options.joints) {
    const bool exact = std::count(names.begin(), names.end(), wanted) > 0;
    bool found = false;
    for (std::size_t joint = 0; joint < names.size(); ++joint) {
      if (exact ? names[joint] == wanted : matches(to_utf32(names[joint]), to_utf32(wanted))) {
        chosen[joint] = found = true;
      }
    }
    if (!found) {
      fail("{}: has no joint {} for {}; it has {}", file, excerpt(wanted), options.spell("joints"),
           listed_names(names));
    }
  }
  std::vector<std::size_t> kept;
  for (std::size_t joint = 0; joint < names.size(); ++joint) {
    if (chosen[joint]) {
      kept.push_back(joint);
    }
  }
  return kept;
}

Skeleton folded(const Skeleton& skeleton, const std::vector<std::size_t>& kept) {
  const std::vector<std::int32_t> places = places_of(kept, skeleton.parents.size());
  const std::vector<Chain> chains = chains_of(skeleton, kept);
  Skeleton result;
  result.space = skeleton.space;
  result.parents_lost = skeleton.parents_lost;
  result.converted_by = skeleton.converted_by;
  for (const Chain& chain : chains) {
    const std::int32_t above = skeleton.parents[chain.back()];
    result.names.push_back(skeleton.names[chain.front()]);
    result.parents.push_back(above < 0 ? -1 : places[static_cast<std::size_t>(above)]);
    if (!skeleton.bones.empty()) {
      result.bones.push_back(skeleton.bones[chain.front()]);
    }
    if (!skeleton.compositions.empty()) {
      result.compositions.push_back(chain.size() == 1 ? skeleton.compositions[chain.front()]
                                                      : Composition::matrix);
    }
  }
  result.rest = skeleton.rest ? folded_rest(*skeleton.rest, skeleton, result, chains) : nullptr;
  return result;
}

std::unique_ptr<MatrixSource> with_joints(std::unique_ptr<MatrixSource> source, Reopen reopen,
                                          const ReadOptions& options, const std::string& file) {
  Contents contents = source->contents();
  if (!contents.skeleton) {
    fail("{}: has no joints with names, for {} to choose from; {} gives it some", file,
         options.spell("joints"), options.spell("skeleton"));
  }
  const Skeleton whole = *contents.skeleton;
  const std::vector<std::size_t> kept = chosen_joints(whole, options, file);
  if (kept.size() == whole.names.size()) {
    return source;
  }
  whole.expect_parents(file, options.spell("skeleton"));
  contents.skeleton = folded(whole, kept);
  for (ClipName& clip : contents.clips) {
    Skeleton own = whole;
    own.rest = clip.rest;
    clip.rest = own.rest ? folded(own, kept).rest : nullptr;
  }
  contents.extent.shape.back() = kept.size();
  contents.layout = layout_4x4(vectors_of(contents.layout));
  contents.has_quadrants = false;
  contents.original = nullptr;
  std::vector<Chain> chains = chains_of(whole, kept);
  for (Chain& chain : chains) {
    chain.resize(whole.space == Space::world ? 1 : chain.size());
  }
  return std::make_unique<Folder>(std::move(source), std::move(reopen), std::move(contents),
                                  std::move(chains));
}

}  // namespace unmatrix::io
