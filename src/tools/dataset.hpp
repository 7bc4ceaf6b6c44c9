// Many files as the clips of one input.
#ifndef UNMATRIX_TOOLS_DATASET_HPP
#define UNMATRIX_TOOLS_DATASET_HPP

#include <functional>
#include <string>
#include <vector>

#include "tools/file_survey.hpp"

namespace unmatrix::tools {

/// Files that cannot be merged. Its own text has them all in one.
class Unmergeable : public io::Failure {
 public:
  /// `lines` are for a caller that can show several.
  Unmergeable(const std::string& text, std::vector<std::string> lines)
      : Failure(text), lines_(std::make_shared<std::vector<std::string>>(std::move(lines))) {}

  [[nodiscard]] const std::vector<std::string>& lines() const { return *lines_; }

 private:
  std::shared_ptr<const std::vector<std::string>> lines_;
};

class Dataset {
 public:
  /// Looks at every input, and keeps none open. Unless `reading` chooses a clip, all clips of each
  /// are taken. Throws Unmergeable unless all can be read and are of one kind. Messages call them
  /// `name`.
  Dataset(std::string name, const std::vector<InputFile>& inputs, io::ReadOptions reading,
          Remarks& remarks, const Inspect& inspect = {});

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const io::ReadOptions& reading() const { return reading_; }
  [[nodiscard]] const FileSurvey& survey() const { return survey_; }
  [[nodiscard]] std::size_t size() const { return survey_.files.size(); }

  /// Of all files end to end. It has a pose at rest and a frame time only if all clips agree.
  [[nodiscard]] const io::Contents& contents() const { return contents_; }

  /// The place in Contents::clips of a file's first.
  [[nodiscard]] std::size_t first_clip(std::size_t file) const { return first_clips_[file]; }

  /// Gives `work` a reader of one file, whose blocks have the precision, the layout and the labels
  /// of contents(), and count from the file's start. Returns why that failed, or nothing. For any
  /// thread.
  std::string read(std::size_t file, int threads, FileNotes& notes,
                   const std::function<void(io::MatrixReader&)>& work) const;

  /// Throws Unmergeable unless there are no `failures`.
  void require_none(const std::vector<std::string>& failures) const;

 private:
  void refuse_misfits() const;
  void join_clips();
  void settle_numbers(Remarks& remarks);
  void settle_labels(Remarks& remarks);
  void mention_rates(Remarks& remarks) const;
  [[nodiscard]] io::MatrixReader open(const SurveyedFile& file, io::ReadOptions reading) const;

  std::string name_;
  io::ReadOptions reading_;
  FileSurvey survey_;
  io::Contents contents_;
  std::vector<std::size_t> first_clips_;
  /// What all files agree on that show it, for those that do not.
  std::optional<io::Vectors> shown_vectors_;
};

/// For a reader of blocks that another reader has converted already.
io::ReadOptions without_conversion(io::ReadOptions reading);

}  // namespace unmatrix::tools

#endif
