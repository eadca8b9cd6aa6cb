// geoflow._core. The package beside this file converts and checks the arrays. They cross by the
// buffer protocol, which ties the module to no version of NumPy.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <limits>
#include <opencv2/core.hpp>

#include "geoflow/fill.h"
#include "geoflow/flow.h"
#include "geoflow/io.h"

namespace py = pybind11;

namespace geoflow {
namespace {

/// A matrix over the memory of a contiguous (height, width, channels) buffer, which it keeps.
class Input {
 public:
  explicit Input(const std::optional<py::buffer>& buffer) {
    if (!buffer) return;
    info_ = buffer->request();
    const bool is_float = info_.format == "f";
    if (info_.ndim != 3 || (!is_float && info_.format != "B") ||
        PyBuffer_IsContiguous(info_.view(), 'C') == 0) {
      throw py::type_error("give a contiguous array of uint8 or float32 with three axes");
    }
    if (std::max(info_.shape[0], info_.shape[1]) > std::numeric_limits<int>::max() ||
        info_.shape[2] < 1 || info_.shape[2] > CV_CN_MAX) {
      throw Error("an array is too large; give 1 to " + std::to_string(CV_CN_MAX) + " channels");
    }
    mat = cv::Mat(static_cast<int>(info_.shape[0]), static_cast<int>(info_.shape[1]),
                  CV_MAKETYPE(is_float ? CV_32F : CV_8U, info_.shape[2]), info_.ptr);
  }

  cv::Mat mat;

 private:
  py::buffer_info info_;
};

py::buffer_info buffer_of(const cv::Mat& mat) {
  const auto item = static_cast<py::ssize_t>(mat.elemSize1());
  return {mat.data,
          item,
          mat.depth() == CV_8U ? "B" : "f",
          3,
          {py::ssize_t{mat.rows}, py::ssize_t{mat.cols}, py::ssize_t{mat.channels()}},
          {static_cast<py::ssize_t>(mat.step[0]), item * mat.channels(), item}};
}

template <class Work>
auto without_gil(const Work& work) {
  const py::gil_scoped_release release;
  try {
    return work();
  } catch (const cv::Exception& error) {
    if (error.code == cv::Error::StsNoMem) throw std::bad_alloc();
    throw;
  }
}

/// Sets `value` to the setting of that name, unless it is absent or None.
template <class Value>
void take(const py::dict& settings, const char* name, Value& value) {
  if (!settings.contains(name) || settings[name].is_none()) return;
  try {
    value = settings[name].cast<Value>();
  } catch (const py::cast_error&) {
    throw py::type_error(std::string(name) + " cannot be " + std::string(py::repr(settings[name])));
  }
}

bool asks_for_paper(const py::dict& settings, const std::string& default_method) {
  std::string method = default_method;
  take(settings, "method", method);
  if (method == "paper" || method == default_method) return method == "paper";
  throw Error("there is no method '" + method + "'; use " + default_method + " or paper");
}

FlowOptions flow_options(const py::dict& settings) {
  FlowOptions options;
  std::optional<std::string> preset;
  take(settings, "preset", preset);
  if (preset) apply_preset(*preset, options);
  if (asks_for_paper(settings, "robust")) options.interpolation.method = Method::paper;
  take(settings, "affine", options.interpolation.affine);
  take(settings, "outlier_reach", options.interpolation.outlier_reach);
  take(settings, "fit_reach", options.interpolation.fit_reach);
  take(settings, "edge_firmness", options.interpolation.edge_firmness);
  take(settings, "sigma_r", options.interpolation.sigma_r);
  take(settings, "sigma_s", options.interpolation.sigma_s);
  take(settings, "iterations", options.refinement.iterations);
  take(settings, "alpha", options.refinement.alpha);
  take(settings, "gamma", options.refinement.gamma);
  take(settings, "delta", options.refinement.delta);
  take(settings, "sigma", options.refinement.sigma);
  take(settings, "threads", options.threads);
  return options;
}

/// `matches` has the shape (count, 1, 4).
cv::Mat estimate_arrays(const py::buffer& frame1, const std::optional<py::buffer>& frame2,
                        const std::optional<py::buffer>& edges, const py::buffer& matches,
                        const py::dict& settings) {
  const std::array inputs = {Input(frame1), Input(frame2), Input(edges), Input(matches)};
  const cv::Mat& table = inputs[3].mat;
  if (table.type() != CV_32FC4) throw py::type_error("give four float32 for a match");
  const FlowOptions options = flow_options(settings);
  return without_gil([&] {
    return estimate_flow(inputs[0].mat, inputs[1].mat, inputs[2].mat,
                         {reinterpret_cast<const cv::Vec4f*>(table.data), table.total()}, options);
  });
}

cv::Mat refine_arrays(const py::buffer& frame1, const py::buffer& frame2,
                      const std::optional<py::buffer>& edges, const py::buffer& flow,
                      const py::dict& settings) {
  const std::array inputs = {Input(frame1), Input(frame2), Input(edges), Input(flow)};
  const FlowOptions options = flow_options(settings);
  return without_gil(
      [&] { return refine(inputs[0].mat, inputs[1].mat, inputs[2].mat, inputs[3].mat, options); });
}

std::pair<cv::Mat, cv::Mat> fill_arrays(const py::buffer& guide, const py::buffer& sparse,
                                        const std::optional<py::buffer>& confidence,
                                        const py::dict& settings) {
  const std::array inputs = {Input(guide), Input(sparse), Input(confidence)};
  FillOptions options;
  if (asks_for_paper(settings, "slanted")) options.method = FillMethod::paper;
  take(settings, "sigma_r", options.sigma_r);
  take(settings, "sigma_s", options.sigma_s);
  take(settings, "threads", options.threads);
  return without_gil([&] {
    cv::Mat support;
    const cv::Mat dense = fill(inputs[0].mat, inputs[1].mat, inputs[2].mat, options, &support);
    return std::pair(dense, support);
  });
}

/// What read(warn) returns, and its warnings.
template <class Read>
std::pair<cv::Mat, std::vector<std::string>> with_warnings(const Read& read) {
  std::vector<std::string> warnings;
  const Warn warn = [&](const std::string& message) { warnings.push_back(message); };
  const cv::Mat result = without_gil([&] { return read(warn); });
  return {result, warnings};
}

void bind_files(py::module_& module) {
  using Path = const std::string&;
  module.def("read_image", [](Path path) { return without_gil([&] { return read_image(path); }); });
  module.def("read_flow", [](Path path) { return without_gil([&] { return read_flow(path); }); });
  module.def("write_flow", [](Path path, const py::buffer& flow) {
    const Input input(flow);
    without_gil([&] { write_flow(path, input.mat); });
  });
  module.def("read_edges", [](Path path, const py::buffer& frame) {
    const Input input(frame);
    return with_warnings([&](const Warn& warn) { return read_edges(path, input.mat, warn); });
  });
  module.def("read_matches", [](Path path, int width, int height) {
    return with_warnings([&](const Warn& warn) {
      return cv::Mat(read_matches(path, {width, height}, warn), true);
    });
  });
}

}  // namespace
}  // namespace geoflow

PYBIND11_MODULE(_core, module) {
  module.attr("version") = std::string(geoflow::version());
  py::register_local_exception<geoflow::Error>(module, "Error", PyExc_ValueError);
  py::class_<cv::Mat>(module, "Matrix", py::buffer_protocol(), py::module_local())
      .def_buffer(geoflow::buffer_of);
  module.def("estimate_flow", geoflow::estimate_arrays);
  module.def("refine", geoflow::refine_arrays);
  module.def("fill", geoflow::fill_arrays);
  geoflow::bind_files(module);
}
