#include "host/support/io/archive.h"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>
#include <utility>

#include "host/support/io/text_file.h"
#include "salvo/error.h"

namespace salvo {
namespace {

/// Holds a zip archive in memory. Changes go to a copy of the bytes.
class Zip {
 public:
  Zip(const std::string& path, std::string_view bytes)
      : path_(path),
        size_(bytes.size()),
        source_(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free),
        zip_(nullptr, zip_discard) {
    if (!source_) throw std::bad_alloc();
    zip_.reset(zip_open_from_source(source_.get(), bytes.empty() ? ZIP_TRUNCATE : 0, nullptr));
    require(zip_ != nullptr, "the zip archive is damaged or cut short");
    zip_source_keep(source_.get());
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> names;
    for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
      const char* const name = zip_get_name(zip_.get(), static_cast<zip_uint64_t>(i), 0);
      if (name != nullptr) names.emplace_back(name);
    }
    return names;
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    const auto insist = [&](bool holds, const char* cause) {
      if (!holds) require(false, fmt::format("cannot unpack {}: {}", quote(name), cause));
    };
    zip_stat_t stated{};
    zip_stat(zip_.get(), name.c_str(), 0, &stated);
    const std::string excess =
        excess_in_unpacking(std::min<size_t>(stated.comp_size, size_), stated.size);
    insist(excess.empty(), excess.c_str());
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen(zip_.get(), name.c_str(), 0), zip_fclose);
    insist(file != nullptr, zip_strerror(zip_.get()));
    std::string bytes;
    bytes.reserve(stated.size);
    std::array<char, size_t{1} << 16U> chunk{};
    while (const zip_int64_t count = zip_fread(file.get(), chunk.data(), chunk.size())) {
      insist(count > 0, zip_file_strerror(file.get()));
      insist(std::cmp_less_equal(count, stated.size - bytes.size()),
             "it is longer than the archive says");
      bytes.append(chunk.data(), static_cast<size_t>(count));
    }
    return bytes;
  }

  /// The content must last until finish().
  void put(const std::string& name, std::string_view content) {
    zip_source_t* const source = zip_source_buffer(zip_.get(), content.data(), content.size(), 0);
    const bool added =
        source != nullptr && zip_file_add(zip_.get(), name.c_str(), source, ZIP_FL_OVERWRITE) >= 0;
    if (!added) zip_source_free(source);
    require(added, "cannot pack " + quote(name));
  }

  std::string finish() {
    require(zip_close(zip_.get()) == 0, "cannot pack its files");
    std::ignore = zip_.release();
    zip_stat_t stated{};
    require(zip_source_stat(source_.get(), &stated) == 0 && zip_source_open(source_.get()) == 0,
            "cannot pack its files");
    std::string bytes(stated.size, '\0');
    const zip_int64_t count = zip_source_read(source_.get(), bytes.data(), bytes.size());
    zip_source_close(source_.get());
    require(std::cmp_equal(count, bytes.size()), "cannot pack its files");
    return bytes;
  }

 private:
  void require(bool holds, std::string_view cause) const {
    if (!holds) throw InputError(fmt::format("{}: {}", path_, cause));
  }

  const std::string& path_;
  size_t size_;
  std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> source_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
};

}  // namespace

Archive::Archive(std::string path, std::optional<std::string> zip)
    : path_(std::move(path)), zip_(std::move(zip)) {
  if (zip_) {
    names_ = Zip(path_, *zip_).names();
  } else {
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(path_, error)) {
      std::string name = entry.path().filename();
      std::error_code ignored;
      if (!entry.is_regular_file(ignored) || name.starts_with('.')) continue;
      if (name.ends_with(".txt.gz") || name.ends_with(".csv.gz")) {
        if (std::filesystem::exists(entry.path().parent_path() / entry.path().stem(), ignored))
          continue;
        name = entry.path().stem();
      }
      names_.push_back(name);
    }
    if (error) throw InputError(fmt::format("{}: cannot read it: {}", path_, error.message()));
  }
  std::ranges::sort(names_);
}

std::optional<std::string> Archive::find(std::string_view name) const {
  const std::string wanted = "/" + upper_case(name);
  // Some programs on Windows separate folders by backslashes.
  const auto with_slashes = [](std::string path) {
    std::ranges::replace(path, '\\', '/');
    return path;
  };
  const auto depth = [&](const std::string& path) {
    return std::ranges::count(with_slashes(path), '/');
  };
  std::vector<std::string> found;
  for (const std::string& candidate : names_) {
    if (upper_case("/" + with_slashes(candidate)).ends_with(wanted)) found.push_back(candidate);
  }
  if (found.empty()) return std::nullopt;
  std::ranges::stable_sort(found, {}, depth);
  if (found.size() > 1 && depth(found[0]) == depth(found[1])) {
    throw InputError(fmt::format("{}: it has both {} and {}; give a folder with one of them", path_,
                                 quote(found[0]), quote(found[1])));
  }
  return found[0];
}

std::string Archive::bytes_of(const std::string& name) const {
  if (zip_) return Zip(path_, *zip_).read(name);
  const std::string path = std::filesystem::path(path_) / name;
  std::error_code ignored;
  return std::filesystem::exists(path, ignored) ? read_bytes(path)
                                                : read_content(path + ".gz").bytes;
}

std::string Archive::zipped_with(const std::map<std::string, std::string>& contents,
                                 const std::vector<std::string>& of_folder) const {
  const std::vector<std::string>& taken = of_folder.empty() ? names_ : of_folder;
  std::vector<std::string> others(zip_ ? 0 : taken.size());
  Zip zip(path_, zip_ ? std::string_view(*zip_) : "");
  for (size_t i = 0; i < others.size(); ++i) {
    if (!contents.contains(taken[i])) zip.put(taken[i], others[i] = bytes_of(taken[i]));
  }
  for (const auto& [name, content] : contents) zip.put(name, content);
  return zip.finish();
}

}  // namespace salvo
