// geoflow._core. The package beside this file converts the arrays, and geoflow/inputs judges
// them. They cross by the buffer protocol, which ties the module to no version of NumPy.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <opencv2/core.hpp>

#include "geoflow/fill.h"
#include "geoflow/flow.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inputs/matches.h"
#include "geoflow/inputs/sample_check.h"
#include "geoflow/io.h"
#include "geoflow/report/match_table.h"

namespace py = pybind11;

namespace geoflow {
namespace {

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
  std::vector<cv::Vec4f> matches() const { return matches_of(array_.value_or(Array()), origin_); }

 private:
  Origin origin_;
  py::buffer_info info_;
  std::optional<Array> array_;
};

py::buffer_info buffer_of(const cv::Mat& mat) {
  const auto item = static_cast<py::ssize_t>(mat.elemSize1());
  return {mat.data,
          item,
          std::string(1, kFormats.at(mat.depth())),
          3,
          {py::ssize_t{mat.rows}, py::ssize_t{mat.cols}, py::ssize_t{mat.channels()}},
          {static_cast<py::ssize_t>(mat.step[0]), item * mat.channels(), item}};
}

/// Runs work(warn) without the GIL. Returns its result and its warnings.
template <class Work>
auto run(const Work& work) {
  const py::gil_scoped_release release;
  std::vector<std::string> warnings;
  try {
    auto result = work(Warn([&](const std::string& message) { warnings.push_back(message); }));
    return std::pair(std::move(result), std::move(warnings));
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
  take(settings, "fast", options.fast);
  take(settings, "fill_holes", options.fill_holes);
  take(settings, "spacing", options.matching.spacing);
  take(settings, "max_motion", options.matching.max_motion);
  take(settings, "max_zoom", options.matching.max_zoom);
  take(settings, "min_angle", options.matching.min_angle);
  take(settings, "max_angle", options.matching.max_angle);
  take(settings, "threads", options.threads);
  std::optional<py::buffer> ignore;
  take(settings, "ignore", ignore);
  options.ignore = Input("ignore", ignore).image().clone();
  return options;
}

FlowRequest request_of(const py::dict& wanted) {
  FlowRequest request;
  take(wanted, "backward", request.backward);
  take(wanted, "occlusions", request.occlusions);
  take(wanted, "backward_occlusions", request.backward_occlusions);
  take(wanted, "confidence", request.confidence);
  return request;
}

auto pair_arrays(Estimator& estimator, const py::buffer& frame1,
                 const std::optional<py::buffer>& frame2, const std::optional<py::buffer>& edges,
                 const std::optional<py::buffer>& matches, const py::dict& wanted) {
  const Input first("frame 1", frame1);
  const Input second("frame 2", frame2);
  const Input edge_map("edges", edges);
  const Input table("matches", matches);
  const FlowRequest request = request_of(wanted);
  return run([&](const Warn& warn) {
    const cv::Mat image = first.image();
    const std::vector<cv::Vec4f> rows = matches ? table.matches() : std::vector<cv::Vec4f>();
    return estimator.pair(image, second.image(), edge_map.map({image.size()}),
                          matches ? std::optional<Matches>(rows) : std::nullopt, request, warn);
  });
}

auto push_array(Estimator& estimator, const py::buffer& frame, const py::dict& wanted) {
  const Input input("the frame", frame);
  const FlowRequest request = request_of(wanted);
  return run([&](const Warn& warn) { return estimator.push(input.image(), request, warn); });
}

auto match_arrays(const py::buffer& frame1, const py::buffer& frame2, const py::dict& settings) {
  const Input first("frame 1", frame1);
  const Input second("frame 2", frame2);
  const FlowOptions options = flow_options(settings);
  return run([&](const Warn& warn) -> std::optional<cv::Mat> {
    const ScoredMatches found = match(first.image(), second.image(), options, warn);
    if (found.matches.empty()) return std::nullopt;
    return match_table(found);
  });
}

auto occlusion_arrays(const py::buffer& forward, const py::buffer& backward,
                      const std::optional<py::buffer>& frame1,
                      const std::optional<py::buffer>& frame2, int threads) {
  const Input there("the forward flow", forward);
  const Input back("the backward flow", backward);
  const Input first("frame 1", frame1);
  const Input second("frame 2", frame2);
  return run([&](const Warn& warn) {
    const cv::Mat image = first.image();
    const cv::Mat flow = there.flow(image.size(), warn);
    return occlusions(flow, back.flow(flow.size(), warn), image, second.image(), threads, warn);
  });
}

auto warp_arrays(const py::buffer& image, const py::buffer& flow,
                 const std::optional<py::buffer>& mask, bool nearest) {
  const Input picture("the image", image);
  const Input motion("flow", flow);
  const Input hidden("the mask", mask);
  return run([&](const Warn& warn) {
    const cv::Mat source = picture.image();
    return warp(source, motion.flow(source.size(), warn), hidden.map({source.size()}), nearest);
  });
}

auto refine_arrays(const py::buffer& frame1, const py::buffer& frame2,
                   const std::optional<py::buffer>& edges, const py::buffer& flow,
                   const py::dict& settings) {
  const Input first("frame 1", frame1);
  const Input second("frame 2", frame2);
  const Input edge_map("edges", edges);
  const Input start("flow", flow);
  const FlowOptions options = flow_options(settings);
  return run([&](const Warn& warn) {
    const cv::Mat image = first.image();
    return refine(image, second.image(), edge_map.map({image.size()}),
                  start.flow(image.size(), warn), options, warn);
  });
}

auto fill_arrays(const py::buffer& guide, const py::buffer& sparse,
                 const std::optional<py::buffer>& confidence, const py::dict& settings) {
  const Input picture("the guide", guide);
  const Input samples("the sparse data", sparse);
  const Input weights("the confidence", confidence);
  FillOptions options;
  if (asks_for_paper(settings, "slanted")) options.method = FillMethod::paper;
  take(settings, "sigma_r", options.sigma_r);
  take(settings, "sigma_s", options.sigma_s);
  take(settings, "threads", options.threads);
  take(settings, "depth", options.depth);
  take(settings, "noise", options.noise);
  std::vector<float> unknown;
  take(settings, "unknown", unknown);
  return run([&](const Warn& warn) {
    const cv::Mat image = picture.image();
    const cv::Mat map = samples.map({image.size()});
    const FillInputs inputs =
        as_fill_inputs({image, map, weights.map({map.size()})}, options, warn, unknown);
    cv::Mat support;
    const cv::Mat dense = fill(inputs.guide, inputs.values, inputs.confidence, options, &support);
    return std::pair(dense, support);
  });
}

void bind_estimator(py::module_& module) {
  const auto unless_empty = [](cv::Mat FlowResult::*field) {
    return [field](const FlowResult& result) {
      return (result.*field).empty() ? std::nullopt : std::optional(result.*field);
    };
  };
  py::class_<FlowResult>(module, "FlowResult", py::module_local())
      .def_property_readonly("flow", unless_empty(&FlowResult::flow))
      .def_readonly("related", &FlowResult::related)
      .def_property_readonly("backward", unless_empty(&FlowResult::backward))
      .def_property_readonly("occlusions", unless_empty(&FlowResult::occlusions))
      .def_property_readonly("backward_occlusions", unless_empty(&FlowResult::backward_occlusions))
      .def_property_readonly("confidence", unless_empty(&FlowResult::confidence));
  py::class_<Estimator>(module, "Estimator", py::module_local())
      .def(py::init([](const py::dict& settings) { return Estimator(flow_options(settings)); }))
      .def("pair", pair_arrays)
      .def("push", push_array)
      .def("reset", &Estimator::reset, py::call_guard<py::gil_scoped_release>());
}

void bind_files(py::module_& module) {
  using Path = const std::string&;
  module.def("read_image", [](Path path, bool upright) {
    return run([&](const Warn& warn) { return read_image(path, warn, upright); });
  });
  module.def("read_frames", [](Path path1, Path path2, bool upright) {
    return run([&](const Warn& warn) { return read_frames(path1, path2, warn, upright); });
  });
  module.def("read_flow", [](Path path) {
    return run([&](const Warn& warn) { return read_flow(path, warn); });
  });
  module.def("write_flow", [](Path path, const py::buffer& flow) {
    const Input input("flow", flow);
    return run([&](const Warn& warn) {
      write_flow(path, input.flow({}, warn), warn);
      return nullptr;
    });
  });
  module.def("read_edges", [](Path path, const py::buffer& frame) {
    const Input input("the frame", frame);
    return run([&](const Warn& warn) { return read_edges(path, input.image(), warn); });
  });
  module.def("read_matches", [](Path path, const py::buffer& frame) {
    const Input input("the frame", frame);
    return run([&](const Warn& warn) {
      const cv::Size size = as_frame(input.image(), Origin("the frame")).size();
      return cv::Mat(read_matches(path, size, warn), true);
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
  module.def("match", geoflow::match_arrays);
  module.def("occlusions", geoflow::occlusion_arrays);
  module.def("warp", geoflow::warp_arrays);
  module.def("refine", geoflow::refine_arrays);
  module.def("fill", geoflow::fill_arrays);
  geoflow::bind_estimator(module);
  geoflow::bind_files(module);
}
