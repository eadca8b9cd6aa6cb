#include "app/failure.h"

#include <new>
#include <opencv2/core.hpp>

#include "geoflow/formats/message.h"

namespace geoflow {

std::string current_failure() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
  } catch (const cv::Exception& error) {
    if (error.code != cv::Error::StsNoMem) return printable(error.what());
  } catch (const std::exception& error) {
    return printable(error.what());
  }
  return "ran out of memory; allow more, or use smaller images or fewer jobs at once";
}

}  // namespace geoflow
