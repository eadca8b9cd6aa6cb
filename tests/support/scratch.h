#pragma once

/// A folder to write in, and ways to look at messages.

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "geoflow/io.h"

namespace geoflow::test {

/// A new folder that is removed with this object.
class Scratch {
 public:
  Scratch() : folder_(std::filesystem::temp_directory_path() / "geoflow-test-XXXXXX") {
    EXPECT_NE(mkdtemp(folder_.data()), nullptr);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(folder_); }

  std::string path(const std::string& name) const { return folder_ + "/" + name; }

  /// Returns the path.
  std::string write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

  std::string read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
    return bytes.str();
  }

  std::set<std::string> names() const {
    std::set<std::string> found;
    for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
      found.insert(entry.path().filename());
    }
    return found;
  }

 private:
  std::string folder_;
};

/// Gathers warnings, one a line.
struct Warnings {
  std::string text;
  Warn sink = [this](const std::string& message) { text += message + "\n"; };
};

/// Whether `text` is a single line with all the parts.
inline testing::AssertionResult one_line_with(const std::string& text,
                                              const std::vector<std::string>& parts) {
  if (text.empty() || text.find('\n') < text.size() - 1) {
    return testing::AssertionFailure() << "not one line: \"" << text << '"';
  }
  for (const std::string& part : parts) {
    if (text.find(part) == text.npos) {
      return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
    }
  }
  return testing::AssertionSuccess();
}

/// Whether `action` throws an Error of one line with all the parts.
inline testing::AssertionResult refuses(const std::function<void()>& action,
                                        const std::vector<std::string>& parts) {
  try {
    action();
  } catch (const Error& error) {
    return one_line_with(error.what(), parts);
  }
  return testing::AssertionFailure() << "accepted";
}

}  // namespace geoflow::test
