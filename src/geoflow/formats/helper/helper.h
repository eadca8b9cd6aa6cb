#pragma once

/// Programs that do for the library what would take too long to load into every process. Unlike a
/// module, a program also serves a static binary, and a codec that crashes takes only it down.

#include <sys/types.h>

#include <string>
#include <vector>

#include "geoflow/formats/helper/protocol.h"
#include "geoflow/formats/origin.h"

namespace geoflow {

/// The path of a helper program, or an empty one. If GEOFLOW_HELPERS is set, only that folder is
/// searched. Else the order is: the folder of the program or module that holds this code; bin/ of
/// the installation whose headers the caller was compiled with; the absolute folders of PATH.
std::string find_helper(const std::string& program);

struct HelperReply {
  HelperStatus status;  ///< Also `failed` if the helper has crashed.
  cv::Mat matrix;
};

/// A running helper. See protocol.h.
class Helper {
 public:
  /// `settings` are NAME=VALUE, and override the environment. Refuses in the name of `origin` if
  /// the program is absent or does not start. `file`, if it is a descriptor, becomes the program's
  /// standard input.
  Helper(const std::string& program, std::vector<std::string> arguments,
         std::vector<std::string> settings, const Origin& origin, int file = -1);
  Helper(const Helper&) = delete;
  Helper& operator=(const Helper&) = delete;
  /// Closes the socket, at which a helper ends, and waits for that.
  ~Helper() { stop(); }

  /// Returns whether the helper took it all.
  bool send(const cv::Mat& matrix) const { return send_message(socket_, matrix); }

  /// The next message. Throws std::bad_alloc if either side runs out of memory, and Error if the
  /// helper was killed.
  HelperReply receive() const;

 private:
  int start(const std::vector<std::string>& words, const std::vector<std::string>& settings,
            int file);
  void stop();
  HelperReply gone() const;

  std::string program_;
  Origin origin_;
  int socket_ = -1;
  pid_t process_ = -1;
};

}  // namespace geoflow
