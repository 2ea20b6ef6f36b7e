// Reads an instance that consists of several files, from a zip archive or a folder.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace salvo {

/// Every method throws InputError if the archive is damaged or cannot be read.
class Archive {
 public:
  static bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
  }

  /// Without `zip`, the path is a folder.
  Archive(std::string path, std::optional<std::string> zip);

  /// The names are sorted. A folder lists only its own files, and a zip archive those of its
  /// subfolders too. In a folder, NAME.txt.gz and NAME.csv.gz stand for the files that they unpack
  /// to.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Returns the shallowest file of this name, in any letter case. Two of them are an error.
  [[nodiscard]] std::optional<std::string> find(std::string_view name) const;

  [[nodiscard]] std::string bytes_of(const std::string& name) const;

  /// Returns a zip archive with these files replaced or added. Of a folder, it takes the files
  /// listed, or all if none is.
  [[nodiscard]] std::string zipped_with(const std::map<std::string, std::string>& contents,
                                        const std::vector<std::string>& of_folder = {}) const;
  [[nodiscard]] std::string zipped_with(const std::string& name, std::string_view content) const {
    return zipped_with({{name, std::string(content)}});
  }
  [[nodiscard]] bool is_folder() const { return !zip_; }

 private:
  std::string path_;
  std::optional<std::string> zip_;
  std::vector<std::string> names_;
};

}  // namespace salvo
