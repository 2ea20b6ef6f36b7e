// Matches names as people mean them, whatever their letter case, spacing or encoding of accents.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace salvo {

/// Returns a text that is the same for all spellings of one name. Accents still count.
std::string name_key(std::string_view name);

inline bool same_name(std::string_view one, std::string_view other) {
  return one == other || name_key(one) == name_key(other);
}

/// Finds the number of a name. Two names may differ in letter case alone, and each is then found
/// only by its own spelling.
class NameIndex {
 public:
  /// Returns false if this very spelling is there already.
  bool add(const std::string& name, int number);
  [[nodiscard]] std::optional<int> find(const std::string& name) const;
  /// Also finds a name that a spreadsheet has saved as a number, such as 007 as 7.
  [[nodiscard]] std::optional<int> find_as_saved(const std::string& name) const;

 private:
  std::map<std::string, int> spellings_;
  /// This is filled when it is first needed. A key that several names share has no number.
  mutable std::map<std::string, std::optional<int>> keys_;
  mutable std::map<double, std::optional<int>> values_;  ///< The same for names that are numbers.
};

}  // namespace salvo
