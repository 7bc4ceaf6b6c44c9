#include "cli/parts_run.hpp"

#include <algorithm>
#include <mutex>

#include "cli/batch.hpp"
#include "cli/noise.hpp"
#include "cli/progress_bar.hpp"
#include "cli/report.hpp"
#include "cli/up_to_date.hpp"
#include "io/base/input_watch.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "tools/convert.hpp"
#include "tools/describe.hpp"
#include "tools/merge.hpp"

namespace unmatrix::cli {
namespace {

/// The end of a closing line, after the flags. Each of its remarks starts with "; ".
std::string remarks_on(const tools::Written& written, const io::Contents& contents,
                       const Settings& settings) {
  return (written.losses.empty() ? "" : "; " + written.losses) +
         remark_on_noise(written.noise_jumps, contents, settings);
}

/// For a file among many, which has no closing line of its own.
void note_problems(const io::MatrixReader& reader, const tools::Written& written,
                   const Settings& settings) {
  if (written.flags.any()) {
    reader.tell("{}", written.flags.text());
  }
  if (const std::string rest = remarks_on(written, reader.contents(), settings); !rest.empty()) {
    reader.tell("{}", rest.substr(2));
  }
}

void mention_unwritten(const std::string& name, const std::string& format,
                       const io::PartsHeader& header, bool merged, const io::Notify& notify) {
  if (format == "npy" && !header.labels.empty()) {
    notify(fmt::format("{}: NPY has no place for {}; CSV and NPZ carry them", name,
                       io::listed_names(header.labels)));
  }
  if (format == "npy" && merged) {
    notify(name + ": NPY has no place for where each clip starts; CSV and NPZ carry that");
  }
  if (format != "npz" && header.world_end_sites > 0) {
    notify(name + ": only an NPZ has a place for the positions of the end sites");
  }
}

class PartsRun {
 public:
  PartsRun(const Arguments& arguments, const PartsCommand& command)
      : arguments_(arguments), command_(command) {}

  Exit convert_each() {
    const std::vector<Conversion> conversions = plan_conversions(arguments_, command_.outputs);
    results_.resize(conversions.size());
    Task task;
    task.work = [&](std::size_t index, const Settings& own) {
      if (arguments_.skip_existing && is_done(conversions[index], own)) {
        results_[index].skipped = true;
      } else {
        convert(conversions[index], own, results_[index]);
      }
    };
    if (many_) {
      task.summary = [this] { return summary(); };
      task.is_damaged = [this](std::size_t index) { return results_[index].damaged; };
    }
    const std::size_t failed = run_batch(inputs_of(conversions), arguments_, task);
    if (!many_ && results_.front().skipped) {
      tell(conversions.front().output + ": is up to date, so its input is skipped");
    }
    return failed == 0 ? Exit::done : Exit::failure;
  }

  void merge() const {
    const MergePlan plan = plan_merge(arguments_);
    const io::InputWatch watch;
    for (const Input& input : plan.inputs) {
      io::InputWatch::add(input.path);
    }
    const std::string name = name_of_inputs(arguments_);
    tools::Remarks remarks;
    tools::Merge merge(name, plan.inputs, arguments_.reading, command_.job, remarks);
    const tools::Dataset& dataset = merge.dataset();
    PlannedParts planned{plan.output, plan.format, merge.header(), arguments_.given};
    const io::PartsHeader& header = planned.header;
    // A file that has gone leaves no newer one behind.
    std::string names;
    for (const io::ClipName& clip : header.clips) {
      names += clip.name + '\n';
    }
    planned.given["merged"] = names;
    if (arguments_.skip_existing && is_newer_than_all(plan.output, dataset.survey()) &&
        has_options(planned)) {
      return tell(plan.output + ": is up to date, so its inputs are skipped");
    }

    io::OutputFile output(plan.output);
    const auto writer = create_writer(output, planned);
    const tools::Written written = write_merge(merge, *writer);
    writer->finish();
    commit(output, planned);
    remarks.tell(tell);
    mention_unwritten(name, plan.format, header, true, tell);
    tell(fmt::format("{}: {} of {}, {}, back end {}: {}", name,
                     io::counted(header.clips.size(), "clip", "clips"),
                     io::counted(dataset.size(), "file", "files"),
                     command_.describe(dataset.contents(), header, written.count, header.vectors),
                     tools::backend_name(header.options), written.flags.text()));
  }

 private:
  struct Result {
    bool skipped = false;
    bool written = false;
    bool damaged = false;
  };

  [[nodiscard]] PlannedParts plan_for(const Conversion& conversion, io::MatrixReader& reader,
                                      const Settings& settings) const {
    PlannedParts planned{conversion.output, conversion.format, command_.job.header(reader),
                         settings.given};
    planned.header.options.threads = settings.policy.options.threads;
    return planned;
  }

  [[nodiscard]] std::unique_ptr<io::PartsWriter> create_writer(const io::OutputFile& output,
                                                               const PlannedParts& planned) const {
    const std::string& format = planned.format;
    const bool plain = command_.outputs == Outputs::unmarked &&
                       (format == "npy" || (format == "csv" && !arguments_.merge));
    return plain ? tools::create_plain_rotations(output, format, planned.header)
                 : io::parts_format_named(format)->create(output, planned.header);
  }

  void commit(io::OutputFile& output, const PlannedParts& planned) const {
    if (command_.outputs == Outputs::parts) {
      commit_with_options(output, planned);
    } else {
      output.commit();
    }
  }

  tools::Written write_merge(tools::Merge& merge, io::PartsWriter& writer) const {
    const ProgressBar bar(merge.dataset().size());
    tools::MergeListener listener;
    listener.comment = [this](const io::MatrixReader& reader, const tools::Written& written) {
      note_problems(reader, written, arguments_);
    };
    listener.progress = [&](std::size_t files) { bar.show(files); };
    return merge.write(writer, listener);
  }

  /// What an output would record depends on the input too, so that is opened.
  [[nodiscard]] bool is_done(const Conversion& conversion, const Settings& settings) const {
    if (!is_newer_than_input(conversion.output, conversion.input.path)) {
      return false;
    }
    bool newer = true;
    io::ReadOptions quietly = settings.reading.silenced();
    quietly.depends_on = [&](const std::string& path) {
      newer = newer && is_newer_than_input(conversion.output, path);
    };
    io::MatrixReader reader = io::open_matrices(conversion.input.path, quietly);
    return newer && has_options(plan_for(conversion, reader, settings));
  }

  void convert(const Conversion& conversion, const Settings& settings, Result& result) {
    const io::InputWatch watch;
    io::MatrixReader reader = io::open_matrices(conversion.input.path, settings.reading);
    const io::Contents& contents = reader.contents();
    const PlannedParts planned = plan_for(conversion, reader, settings);
    const io::PartsHeader& header = planned.header;
    make_folder_for(conversion);
    io::OutputFile output(conversion.output);
    const auto writer = create_writer(output, planned);
    tools::WriterOutlet outlet(*writer);
    const tools::Written written =
        command_.job.run(reader, header.world_end_sites, header.options.threads, outlet);
    writer->finish();
    commit(output, planned);

    mention_unwritten(reader.file().name(), conversion.format, header, false,
                      settings.reading.notify);
    if (!many_) {
      return reader.tell("{}, back end {}: {}{}",
                         command_.describe(contents, header, written.count, reader.found_vectors()),
                         tools::backend_name(header.options), written.flags.text(),
                         remarks_on(written, contents, settings));
    }
    note_problems(reader, written, settings);
    result.written = true;
    result.damaged = written.flags.count(Status::invalid) > 0 ||
                     (contents.shortfall && !contents.shortfall->empty());
    const std::lock_guard lock(mutex_);
    total_.count += written.count;
    total_.flags.add(written.flags);
  }

  [[nodiscard]] std::string summary() const {
    const auto count = [this](bool Result::*fact) {
      return static_cast<std::size_t>(std::count_if(
          results_.begin(), results_.end(), [fact](const Result& each) { return each.*fact; }));
    };
    std::string line =
        fmt::format("{}: wrote {} with {}, back end {}: {}", name_of_inputs(arguments_),
                    io::counted(count(&Result::written), "file", "files"),
                    io::counted(total_.count, "matrix", "matrices"),
                    tools::backend_name(arguments_.policy.options), total_.flags.text());
    if (arguments_.skip_existing) {
      line += fmt::format("; skipped {} of {} inputs, whose outputs are up to date",
                          count(&Result::skipped), results_.size());
    }
    return line;
  }

  const Arguments& arguments_;
  const PartsCommand& command_;
  bool many_ = has_many_inputs(arguments_);
  std::vector<Result> results_;
  std::mutex mutex_;
  tools::Written total_;
};

}  // namespace

Exit run_parts(const Arguments& arguments, const PartsCommand& command) {
  PartsRun run(arguments, command);
  if (!arguments.merge) {
    return run.convert_each();
  }
  try {
    run.merge();
  } catch (const tools::Unmergeable& refusal) {
    std::for_each(refusal.lines().begin(), refusal.lines().end(), tell);
    return Exit::failure;
  }
  return Exit::done;
}

}  // namespace unmatrix::cli
