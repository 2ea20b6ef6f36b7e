// Gives access to a record with named fields, whatever file it stands in.
#pragma once

#include <functional>
#include <span>

#include "host/support/io/text_file.h"

namespace salvo {

/// An entry is an object of a JSON file, or a row of a table.
class Entry {
 public:
  virtual ~Entry() = default;

  /// Returns nothing if the field is absent or empty.
  [[nodiscard]] virtual std::optional<std::string> text(std::string_view field) const = 0;
  [[nodiscard]] virtual std::optional<std::vector<std::string>> list(
      std::string_view field) const = 0;
  [[noreturn]] virtual void fail(const std::string& cause) const = 0;
  /// The values of a field that may have one, or a list of them.
  [[nodiscard]] virtual std::vector<std::string> items(std::string_view field) const {
    const std::optional<std::string> one = text(field);
    return one ? std::vector{*one} : std::vector<std::string>();
  }

  [[nodiscard]] std::optional<double> number(std::string_view field, double low = 0,
                                             double high = largest_value) const;
  /// Without a `standard`, the field must be there.
  [[nodiscard]] int whole(std::string_view field, int low, int high,
                          std::optional<int> standard = std::nullopt) const;
  [[nodiscard]] bool flag(std::string_view field) const;
};

/// One item of each of an entry's lists, as an entry of its own. Its field `f` is the list
/// `prefix` + `f`.
class ListItem final : public Entry {
 public:
  ListItem(const Entry& whole, size_t index, std::string_view prefix = "")
      : whole_(whole), index_(index), prefix_(prefix) {}

  [[nodiscard]] std::optional<std::string> text(std::string_view field) const override;
  [[nodiscard]] std::optional<std::vector<std::string>> list(
      std::string_view /*field*/) const override {
    return std::nullopt;
  }
  [[noreturn]] void fail(const std::string& cause) const override;

 private:
  const Entry& whole_;
  size_t index_;
  std::string prefix_;
};

/// Calls visit(item) for each item of the longest of these lists. The others must be as long, or
/// absent.
void each_item(const Entry& entry, std::string_view prefix,
               std::initializer_list<std::string_view> fields,
               const std::function<void(const Entry&)>& visit);

using Fields = std::span<const std::string_view>;

class JsonEntry final : public Entry {
 public:
  /// A mistyped key would change the problem in silence, so only a comment may be unknown. Keys
  /// may be in any letter case.
  JsonEntry(const TextFile& file, std::string pointer, const Json& object,
            std::initializer_list<Fields> known);
  /// Returns the entry for a whole document. If that states a format or a problem, they must be
  /// these.
  static JsonEntry top(const TextFile& file, const Json& document, std::string_view problem,
                       int format, Fields known);

  [[nodiscard]] std::optional<std::string> text(std::string_view field) const override;
  [[nodiscard]] std::optional<std::vector<std::string>> list(std::string_view field) const override;
  [[nodiscard]] std::vector<std::string> items(std::string_view field) const override;
  [[noreturn]] void fail(const std::string& cause) const override { refuse("", cause); }
  /// `below` is a JSON pointer from this object.
  [[noreturn]] void refuse(const std::string& below, const std::string& cause) const;

  [[nodiscard]] const TextFile& file() const { return file_; }
  /// Returns JSON's null if the field is absent.
  [[nodiscard]] const Json& at(std::string_view field) const;
  [[nodiscard]] const Json& array(std::string_view field) const;
  void each(std::string_view field, std::initializer_list<Fields> known,
            const std::function<void(const JsonEntry&)>& visit) const;

  /// Reads a square matrix, row by row, with 0 for whatever stands on the diagonal. `order` says
  /// what its rows are. With `has_gaps`, a cell that is null or stands_for_none() is infinite.
  /// `places` can reorder it: it has the stated number of each row and column.
  [[nodiscard]] std::vector<double> matrix(std::string_view field, int size, std::string_view order,
                                           double low = 0, double high = largest_value,
                                           bool has_gaps = false,
                                           std::span<const int> places = {}) const;

 private:
  const TextFile& file_;
  std::string pointer_;
  const Json& object_;
};

}  // namespace salvo
