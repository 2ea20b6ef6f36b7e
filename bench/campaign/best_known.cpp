#include "bench/campaign/best_known.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/support/io/csv.h"
#include "salvo/error.h"

namespace salvo::campaign {
namespace {

namespace fs = std::filesystem;

fs::path unzipped_name(fs::path file) {
  return (file.extension() == ".gz" ? file.replace_extension() : file).lexically_normal();
}

}  // namespace

BestKnownTable::BestKnownTable(const std::string& path) : path_(path) {
  CsvReader table(TextFile::read(path), {"file", "instance", "best_known", "bks"});
  const auto file = table.required({"file", "instance", "name"});
  const auto value = table.required({"best_known", "best known", "bks"});
  const auto rounding = table.optional({"rounding"});
  while (table.next()) {
    BestKnown known{std::nullopt, std::string(table.text(rounding)), table.line(), path};
    // Lengths from a matrix are not rounded.
    if (known.rounding.starts_with("explicit") || known.rounding == "att" ||
        known.rounding == "geo")
      known.rounding.clear();
    constexpr std::string_view roundings[] = {"", "nint", "trunc1", "ceil", "none"};
    if (std::ranges::count(roundings, known.rounding) == 0) {
      table.fail("rounding must be nint, trunc1, ceil, none or empty, not " +
                 quote(known.rounding));
    }
    if (!table.text(value).empty()) known.value = table.number(value, -1e15, 1e15);
    std::string name(table.filled(file));
    std::ranges::replace(name, '\\', '/');
    const BestKnown& first = rows_.insert({unzipped_name(name), {known, {}}}).first->second.known;
    if (first.value != known.value || first.rounding != known.rounding) {
      table.fail(fmt::format("{} has another value on line {}", quote(name), first.line));
    }
  }
}

BestKnown BestKnownTable::find(const fs::path& instance) {
  if (rows_.empty()) return {};
  const fs::path file = unzipped_name(fs::absolute(instance));
  std::vector<fs::path> names{
      file.lexically_relative(fs::absolute(path_).lexically_normal().parent_path())};
  for (auto part = file.begin(); part != file.end(); ++part) {
    fs::path& tail = names.emplace_back();
    for (auto rest = part; rest != file.end(); ++rest) tail /= *rest;
  }
  names.push_back(file.stem());
  for (const fs::path& name : names) {
    const auto found = rows_.find(name);
    if (found == rows_.end()) continue;
    Row& row = found->second;
    if (!row.taken_by.empty() && row.taken_by != file) {
      throw InputError(fmt::format("{}:{}: this row fits both {} and {}; name the folder too",
                                   path_, row.known.line, row.taken_by.string(), file.string()));
    }
    row.taken_by = file;
    return row.known;
  }
  return {};
}

BestKnownTable& BestKnownTables::table(const std::string& path) {
  return tables_.try_emplace(path, path).first->second;
}

BestKnown BestKnownTables::find(const std::vector<std::string>& paths, const fs::path& instance) {
  BestKnown found;
  for (const std::string& path : paths) {
    const BestKnown known = table(path).find(instance);
    if (found.value && known.value &&
        (found.value != known.value || found.rounding != known.rounding)) {
      throw InputError(fmt::format("{}:{}: {} has another value or rounding on line {} of {}", path,
                                   known.line, instance.filename().string(), found.line,
                                   found.table));
    }
    if (!found.value && known.line > 0) found = known;
  }
  return found;
}

double rounding_error_of(double best_known) {
  const std::string digits = fmt::format("{:.6f}", best_known);
  const size_t decimals = std::max<size_t>(digits.find_last_not_of('0') - digits.find('.'), 1);
  return 0.5 * std::pow(0.1, decimals);
}

}  // namespace salvo::campaign
