// Builds a plan's web page: one file without scripts, which prints a sheet to a page.
#pragma once

#include <string>
#include <vector>

namespace salvo {

/// Every text is a user's, and is escaped. Only picture() takes markup.
class PrintedPage {
 public:
  struct Column {
    std::string heading;
    bool is_number = false;
  };
  struct Row {
    std::vector<std::string> cells;
    /// A row that stands for a sheet leads to it.
    int sheet = -1;
  };

  /// If it `has_colours`, each sheet shows the one that it has in the pictures.
  explicit PrintedPage(std::string_view title, bool has_colours = true);

  void heading(std::string_view text);
  /// Begins the sheet with this number, from 0, on a new page.
  void begin_sheet(int number, std::string_view title);
  void paragraph(std::string_view text);
  /// A column in which every cell is empty is left out.
  void table(const std::vector<Column>& columns, const std::vector<Row>& rows);
  void picture(std::string_view svg);
  [[nodiscard]] std::string finish() const;

 private:
  [[nodiscard]] std::string swatch_of(int sheet) const;

  bool has_colours_;
  std::string text_;
};

}  // namespace salvo
