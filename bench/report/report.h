#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bench/report/picture.h"
#include "bench/report/plot.h"
#include "bench/report/table.h"

namespace geoflow::bench {

/// Pictures that stand above each other.
using PictureColumn = std::vector<Picture>;

/// The output folder of one run: a self-contained `report.html`, the same without pictures as
/// `summary.md`, each plot as an SVG file, and `results.csv`. Every string is plain text.
class Report {
 public:
  /// Creates the folder and checks that it can be written, so construct this before the work.
  /// The report opens with the title and a description of the machine.
  Report(std::filesystem::path folder, const std::string& title);

  void heading(const std::string& title);
  void text(const std::string& paragraph);
  /// An empty table is left out, with its heading and its explanation.
  void table(const std::string& title, const std::string& explanation, const Table& table);
  void plot(const std::string& file_stem, const Plot& plot);
  void pictures(const std::string& title, const std::vector<PictureColumn>& columns);

  /// Writes `results.csv` at once.
  void save_results(const Table& results) const;
  /// Writes the other files, and prints the summary.
  void finish() const;

 private:
  std::filesystem::path folder_;
  std::string html_;
  std::string markdown_;
};

}  // namespace geoflow::bench
