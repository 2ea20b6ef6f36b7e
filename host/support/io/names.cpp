#include "host/support/io/names.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utf8proc.h>

#include <cstdlib>
#include <memory>

#include "host/support/io/text_file.h"

namespace salvo {

std::string name_key(std::string_view name) {
  const std::string plain = without_controls(name);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> folded(
      utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(plain.c_str())), std::free);
  // A word from the command line need not be UTF-8.
  const std::string_view key = folded ? reinterpret_cast<const char*>(folded.get()) : plain.c_str();
  return fmt::format("{}", fmt::join(words_of(key), " "));
}

bool NameIndex::add(const std::string& name, int number) {
  keys_.clear();
  values_.clear();
  return spellings_.emplace(name, number).second;
}

std::optional<int> NameIndex::find(const std::string& name) const {
  if (const auto exact = spellings_.find(name); exact != spellings_.end()) return exact->second;
  if (keys_.empty()) {
    for (const auto& [spelling, number] : spellings_) {
      const auto [entry, is_new] = keys_.emplace(name_key(spelling), number);
      if (!is_new) entry->second.reset();
    }
  }
  const auto found = keys_.find(name_key(name));
  return found == keys_.end() ? std::nullopt : found->second;
}

std::optional<int> NameIndex::find_as_saved(const std::string& name) const {
  const std::optional<double> value = parse_number(name);
  if (const std::optional<int> found = find(name); found || !value) return found;
  if (values_.empty()) {
    for (const auto& [spelling, number] : spellings_) {
      const std::optional<double> own = parse_number(spelling);
      if (own && !values_.emplace(*own, number).second) values_[*own].reset();
    }
  }
  return values_.contains(*value) ? values_.at(*value) : std::nullopt;
}

}  // namespace salvo
