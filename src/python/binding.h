#pragma once

/// How arrays, messages and the GIL cross between Python and the library. Arrays use the buffer
/// protocol, which ties the module to no version of NumPy.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <opencv2/core.hpp>

#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inputs/matches.h"

namespace geoflow {

namespace py = pybind11;

/// The buffer protocol's codes, in the order of OpenCV's depths.
constexpr std::string_view kFormats = "BbHhifd";

/// An array over the memory of a contiguous buffer, which it keeps. Without one, every view of it
/// is empty. The views may be taken without the GIL.
class Input {
 public:
  Input(const char* name, const std::optional<py::buffer>& buffer) : origin_(name) {
    if (!buffer) return;
    info_ = buffer->request();
    const size_t depth = info_.format.size() == 1 ? kFormats.find(info_.format) : kFormats.npos;
    if (depth == kFormats.npos || PyBuffer_IsContiguous(info_.view(), 'C') == 0) {
      throw py::type_error("give a contiguous array of a type that OpenCV has");
    }
    const std::vector<int64_t> shape(info_.shape.begin(), info_.shape.end());
    const cv::Size size = storage_size(shape, origin_);
    array_ = {shape, size.empty() ? cv::Mat() : cv::Mat(size, static_cast<int>(depth), info_.ptr)};
  }

  cv::Mat image() const { return array_ ? image_of(*array_, origin_) : cv::Mat(); }
  cv::Mat map(const MapHint& hint) const {
    return array_ ? as_map(*array_, origin_, hint) : cv::Mat();
  }
  cv::Mat flow(cv::Size size, const Warn& warn) const {
    return as_flow(map({size, 2}), Origin(origin_.name(), warn));
  }
  std::vector<cv::Vec4f> matches(const Warn& warn) const {
    return matches_of(array_.value_or(Array()), Origin(origin_.name(), warn), Severity::warning);
  }
  const std::optional<Array>& array() const { return array_; }

 private:
  Origin origin_;
  py::buffer_info info_;
  std::optional<Array> array_;
};

inline py::buffer_info buffer_of(const cv::Mat& mat) {
  const auto item = static_cast<py::ssize_t>(mat.elemSize1());
  return {mat.data,
          item,
          std::string(1, kFormats.at(mat.depth())),
          3,
          {py::ssize_t{mat.rows}, py::ssize_t{mat.cols}, py::ssize_t{mat.channels()}},
          {static_cast<py::ssize_t>(mat.step[0]), item * mat.channels(), item}};
}

/// A message may quote a file's name, which need not be UTF-8.
inline py::str text_of(std::string_view message) {
  return py::bytes(message.data(), message.size()).attr("decode")("utf-8", "backslashreplace");
}

/// Runs work(warn) without the GIL. Returns its result and its warnings.
template <class Work>
auto run(const Work& work) {
  std::vector<std::string> messages;
  try {
    auto result = [&] {
      const py::gil_scoped_release release;
      return work(Warn([&](const std::string& message) { messages.push_back(message); }));
    }();
    py::list warnings;
    for (const std::string& message : messages) warnings.append(text_of(message));
    return std::pair(std::move(result), std::move(warnings));
  } catch (const cv::Exception& error) {
    if (error.code == cv::Error::StsNoMem) throw std::bad_alloc();
    throw;
  }
}

}  // namespace geoflow
