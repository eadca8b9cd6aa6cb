#include "geoflow/formats/text/table_write.h"

#include <charconv>

#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/origin.h"

namespace geoflow {

std::string table_text(const cv::Mat1f& table, char separator) {
  std::string text;
  char digits[64];  // The longest float takes 48.
  for (int y = 0; y < table.rows; ++y) {
    for (int x = 0; x < table.cols; ++x) {
      const auto end =
          std::to_chars(digits, std::end(digits), table(y, x), std::chars_format::fixed);
      text.append(digits, end.ptr).push_back(x + 1 < table.cols ? separator : '\n');
    }
  }
  return text;
}

void write_table(OutputFile& file, const cv::Mat1f& table, const Warn& warn) {
  const std::string extension = file.extension();
  if (extension == ".npy") return write_npy(file, table);
  const char separator = extension == ".csv" ? ',' : extension == ".tsv" ? '\t' : ' ';
  file.write(table_text(table, separator));
  file.commit();
  if (separator == ' ' && extension != ".txt" && file.is_named_as_a_format()) {
    Origin(file.path(), warn)
        .warn("a table cannot be written as " + extension +
              ", so the file holds text; end its name in .txt or .npy");
  }
}

}  // namespace geoflow
