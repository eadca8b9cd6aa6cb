#pragma once

#include <cstddef>
#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>

namespace geoflow {

/// A file that takes its name in one step, at commit(). Until then, and if commit() is never
/// reached, an older file of that name stays as it is. A symbolic link is written through.
/// A pipe, a device or /dev/stdout is written directly. Every failure is an Error.
class OutputFile {
 public:
  /// Checks that the place can be written, so construct this before the work.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  const std::string& path() const { return path_; }

  /// Whether the name ends in `extension`, such as ".png", in either case.
  bool has_extension(std::string_view extension) const;

  /// Claims disk space, so that a full disk shows before the work. The length does not change.
  void reserve(size_t bytes);

  /// Not buffered: write large pieces.
  void write(std::string_view bytes);

  /// The matrix's elements as they lie in memory, row by row.
  void write(const cv::Mat& mat);

  void commit();

 private:
  [[noreturn]] void fail(int error_number) const;
  void follow_links();
  void open_if_needed();
  void link_unnamed_file();

  std::string path_;
  std::string target_;     ///< The path with links resolved; empty when writing directly.
  std::string temporary_;  ///< The file's name before commit(), if it has one.
  int descriptor_ = -1;
};

/// Writes and commits a whole file.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace geoflow
