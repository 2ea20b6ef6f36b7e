// The files that a run writes. None of them replaces an input, and no saved plan is lost.
#pragma once

#include "host/engine/run/job.h"
#include "salvo/outputs.h"

namespace salvo {

class OutputFiles {
 public:
  using Complain = std::function<void(const std::string&)>;

  /// Refuses before the search what could not be written after it. `config` is the path of the
  /// file of parameters, if there is one. The instance must outlive this.
  OutputFiles(const Outputs& outputs, const LoadedInstance& loaded, const Options& options,
              Complain complain, const std::string& config = "");

  /// What a user should know of these formats.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// Has the job write the files while it runs, and give the warnings. This must outlive its run.
  void attach_to(Job& job) const;
  /// Writes all that it can, complains of the rest, and returns whether that was everything.
  [[nodiscard]] bool write(const RunRecord& record) const;

 private:
  struct File {
    std::string path;
    std::string format;
    bool is_start = false;  ///< It is also the file of --initial.
  };

  /// Without a solution, a plan that the file already holds is renamed. Throws InputError.
  void write(const File& file, const RunRecord& record) const;

  const Instance& instance_;
  Complain complain_;
  std::optional<double> interval_;
  std::vector<File> files_;
  std::vector<std::string> warnings_;
};

}  // namespace salvo
