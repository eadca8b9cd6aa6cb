#include "bench/data/reference.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <map>
#include <sstream>

#include "bench/data/pair_folder.h"
#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

/// Cells by the names of their columns.
using Row = std::map<std::string, std::string>;

std::vector<std::string> cells_of(std::string line) {
  if (line.ends_with('\r')) line.pop_back();
  std::vector<std::string> cells;
  std::istringstream text(line + '\t');
  for (std::string cell; std::getline(text, cell, '\t');) cells.push_back(cell);
  return cells;
}

/// Removes a cell and returns it; empty if there is no such column.
std::string take(Row& row, const char* column) {
  const auto cell = row.extract(column);
  return cell ? cell.mapped() : "";
}

double error_in(const std::string& cell) {
  double error = NAN;
  const char* end = cell.data() + cell.size();
  const bool is_number = std::from_chars(cell.data(), end, error).ptr == end;
  return is_number ? error : NAN;
}

Case case_of_row(const Path& root, Row row) {
  const std::string pair = take(row, "pair");
  const std::string matcher = take(row, "matcher");
  if (pair.empty() || matcher.empty()) throw Error("give a pair and a matcher");
  Path folder = if_exists(root / "flow" / pair);
  if (folder.empty()) folder = root.parent_path() / "flow" / pair;
  Case found = read_pair_folder(folder);
  found.matcher = matcher;
  found.matches = if_exists(folder / (matcher + ".txt"));
  if (found.matches.empty())
    found.matches = if_exists(root / "matches" / pair / (matcher + ".txt"));
  if (found.truth.empty() || found.matches.empty()) {
    throw Error("flow/" + pair + " lacks the true flow or " + matcher + ".txt");
  }
  if (row.contains("group")) found.data_set = take(row, "group");
  if (row.contains("preset")) found.preset = take(row, "preset");
  if (found.preset.starts_with('-')) found.preset.erase(0, 1);
  for (const auto& [column, cell] : row) {
    std::string method = column;
    std::replace(method.begin(), method.end(), '_', '-');
    found.recorded_errors[method] = error_in(cell);
  }
  return found;
}

}  // namespace

Cases read_reference(const Path& root) {
  const Path path = root / kReferenceTable;
  const Path real_root = std::filesystem::canonical(root);
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  const std::vector<std::string> header = cells_of(line);
  Cases found;
  for (int number = 2; std::getline(file, line); ++number) {
    const std::vector<std::string> cells = cells_of(line);
    if (cells.size() == 1 && cells[0].empty()) continue;
    try {
      if (cells.size() != header.size()) throw Error("give one cell for each column, between tabs");
      Row row;
      for (size_t i = 0; i < cells.size(); ++i) row[header[i]] = cells[i];
      found.cases.push_back(case_of_row(real_root, row));
    } catch (const Error& error) {
      throw Error(path.string() + ", line " + std::to_string(number) + ": " + error.what());
    }
  }
  if (found.cases.empty()) throw Error(path.string() + ": no row here; list a pair and a matcher");
  return found;
}

}  // namespace geoflow::bench
