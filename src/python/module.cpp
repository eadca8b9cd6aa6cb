// geoflow._core. The package beside this file converts the arrays, and geoflow/inputs judges them.

#include <list>

#include "compat/deepflow/arguments.h"
#include "compat/deepmatching/arguments.h"
#include "compat/deepmatching/rows.h"
#include "geoflow/fill.h"
#include "geoflow/flow.h"
#include "geoflow/inputs/sample_check.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_picture.h"
#include "geoflow/report/match_table.h"
#include "python/binding.h"

namespace geoflow {
namespace {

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
  std::string effort = "full";
  take(settings, "effort", effort);
  options.effort = effort_named(effort);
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
    const std::vector<cv::Vec4f> rows = table.matches(warn);
    return estimator.pair(image, second.image(), edge_map.map({image.size()}),
                          matches ? std::optional<Matches>(rows) : std::nullopt, request, warn);
  });
}

/// lookup(name) gives an array or None.
auto named_matches(const py::function& lookup) {
  std::list<Input> inputs;
  const auto array_named = [&](const char* name) {
    const py::gil_scoped_acquire acquire;
    return inputs.emplace_back(name, lookup(name).cast<std::optional<py::buffer>>()).array();
  };
  return run([&](const Warn& warn) -> std::optional<cv::Mat> {
    const Origin origin("matches", warn);
    const auto matches = matches_by_name(array_named, origin);
    if (!matches) origin.refuse(std::string("the keys are not known; give ") + kMatchNames);
    return matches->empty() ? std::nullopt : std::optional(cv::Mat(*matches, true));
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
                 const std::optional<py::buffer>& mask, const py::dict& settings) {
  const Input picture("the image", image);
  const Input motion("flow", flow);
  const Input hidden("the mask", mask);
  bool nearest = false, cubic = false;
  std::string border = "zero";
  WarpOptions options;
  take(settings, "nearest", nearest);
  take(settings, "cubic", cubic);
  take(settings, "border", border);
  take(settings, "unknown", options.unknown);
  if (nearest && cubic) throw Error("nearest and cubic exclude each other; give one");
  if (nearest || cubic) options.sampling = nearest ? Sampling::nearest : Sampling::cubic;
  if (border == "replicate") {
    options.border = Border::replicate;
  } else if (border != "zero") {
    throw Error("there is no border '" + border + "'; use zero or replicate");
  }
  const std::vector<int64_t>& shape = picture.array().value().shape;
  const cv::Size likely_size = shape.size() < 2 ? cv::Size() : cv::Size(shape[1], shape[0]);
  // Also tells whether the image has its channels first.
  return run([&](const Warn& warn) {
    const cv::Mat field = motion.flow(likely_size, warn);
    const MapHint hint = {field.size()};
    return std::pair(warp(picture.map(hint), field, hidden.map(hint), options),
                     has_channels_first(shape, hint));
  });
}

auto picture_array(const py::buffer& flow, float scale) {
  const Input input("flow", flow);
  return run([&](const Warn& warn) { return flow_picture(input.flow({}, warn), scale); });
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

/// `options` are the words of the command line after its files.
auto deepmatching_arrays(const py::buffer& frame1, const py::buffer& frame2,
                         std::vector<std::string> options) {
  namespace program = compat::deepmatching;
  const Input first("im1", frame1);
  const Input second("im2", frame2);
  options.insert(options.begin(), {"im1", "im2"});
  const program::Arguments arguments = program::parse_arguments(options);
  if (!arguments.output.empty()) throw Error("-out has no place here; save the result instead");
  return run([&](const Warn& warn) -> std::optional<cv::Mat> {
    const Frames frames = as_frames_of_any_size({first.image(), second.image()},
                                                Origin("im1", warn), Origin("im2", warn));
    const cv::Mat rows = program::rows_of(run_match_job(arguments.job, frames, warn), warn);
    return rows.empty() ? std::nullopt : std::optional(rows);
  });
}

/// The estimator for such words, and whether it is to take matches.
auto deepflow_estimator(std::vector<std::string> options) {
  options.insert(options.begin(), {"im1", "im2", "flow"});
  const compat::deepflow::Arguments arguments = compat::deepflow::parse_arguments(options);
  if (!arguments.job.matches.empty()) throw Error("-match has no place here; give the array");
  return std::pair(Estimator(arguments.job.options), arguments.uses_matches);
}

void bind_error(py::module_& module) {
  static const py::handle kType = py::exception<Error>(module, "Error", PyExc_ValueError).release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const Error& error) {
      PyErr_SetObject(kType.ptr(), text_of(error.what()).ptr());
    }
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
  module.def("read_flow", [](Path path, const std::string& encoding) {
    return run([&](const Warn& warn) { return read_flow(path, warn, encoding); });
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
  namespace py = pybind11;
  geoflow::bind_error(module);
  py::class_<cv::Mat>(module, "Matrix", py::buffer_protocol(), py::module_local())
      .def_buffer(geoflow::buffer_of);
  module.def("check_table_shape", [](const char* name, const std::vector<int64_t>& shape) {
    geoflow::storage_size(shape, geoflow::Origin(name));
  });
  module.def("check_map_shape", [](const char* name, std::vector<int64_t> shape, bool is_image) {
    geoflow::check_map_shape(std::move(shape), geoflow::Origin(name), is_image);
  });
  module.def("named_matches", geoflow::named_matches);
  module.def("match", geoflow::match_arrays);
  module.def("occlusions", geoflow::occlusion_arrays);
  module.def("warp", geoflow::warp_arrays);
  module.def("refine", geoflow::refine_arrays);
  module.def("fill", geoflow::fill_arrays);
  module.def("flow_picture", geoflow::picture_array);
  module.def("deepmatching", geoflow::deepmatching_arrays);
  module.def("deepflow_estimator", geoflow::deepflow_estimator);
  geoflow::bind_estimator(module);
  geoflow::bind_files(module);
}
