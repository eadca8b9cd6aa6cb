#pragma once

#include <cstddef>
#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>

namespace geoflow {

class Checksum;

/// Throws the Error, with a remedy, for the errno value of a failed write.
[[noreturn]] void fail_to_write(const std::string& path, int error_number);

/// A file that takes its name in one step, at commit(). Until then, and if commit() is never
/// reached, an older file of that name stays as it is. A symbolic link is written through.
/// A pipe, a device or /dev/stdout is written directly, and a file that can be written but
/// not replaced is written in place. Every failure is an Error.
class OutputFile {
 public:
  /// Checks that the place can be written, so construct this before the work.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  const std::string& path() const { return path_; }

  /// The end of the name in lower case, such as ".png", or nothing.
  std::string extension() const;
  bool has_extension(std::string_view wanted) const { return extension() == wanted; }
  /// Whether the extension is that of a well-known format, so that other content would mislead.
  bool is_named_as_a_format() const;

  /// Claims disk space, so that a full disk shows before the work. The length does not change.
  void reserve(size_t bytes);

  /// Not buffered: write large pieces.
  void write(std::string_view bytes);

  /// The matrix's elements as they lie in memory, row by row.
  void write(const cv::Mat& mat);

  /// Adds all that is written from now on to `checksum`, which must outlive the writing.
  void sum_into(Checksum& checksum) { checksum_ = &checksum; }

  void commit();

  /// Throws the Error for an errno value.
  [[noreturn]] void fail(int error_number) const { fail_to_write(path_, error_number); }

 private:
  void follow_links();
  void open_if_needed();
  void link_unnamed_file();
  void copy_in_place();

  std::string path_;
  std::string target_;     ///< The path with links resolved; empty when writing directly.
  std::string temporary_;  ///< The file's name before commit(), if it has one.
  int descriptor_ = -1;
  Checksum* checksum_ = nullptr;
};

/// Writes and commits a whole file.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace geoflow
