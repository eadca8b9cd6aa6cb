#include "geoflow/inputs/flow_file.h"

#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/array/kitti.h"
#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/io.h"

namespace geoflow {

cv::Mat read_flow(InputFile& file) {
  if (is_flo(file)) return read_flo(file);
  if (is_png(file)) return read_kitti_flow(file);
  if (!is_npy(file)) file.refuse("not a flow file; give .flo, KITTI PNG or .npy");
  const cv::Mat array = read_npy(file);
  if (array.channels() != 2) {
    file.refuse("flow has 2 channels, and this array " + std::to_string(array.channels()) +
                "; save it as (height, width, 2)");
  }
  return to_floats(array);
}

cv::Mat read_flow(const std::string& path) {
  InputFile file(path);
  return read_flow(file);
}

bool is_named_as_flo(const OutputFile& file) {
  return !file.has_extension(".png") && !file.has_extension(".npy");
}

void write_flow(OutputFile& file, const cv::Mat& flow) {
  if (flow.empty() || flow.dims != 2 || flow.type() != CV_32FC2) {
    throw Error(printable(file.path()) + ": the flow is empty or not CV_32FC2; convert it");
  }
  if (is_named_as_flo(file)) return write_flo(file, flow);
  if (file.has_extension(".png")) return write_kitti_flow(file, flow);
  write_npy(file, flow);
}

void write_flow(const std::string& path, const cv::Mat& flow) {
  OutputFile file(path);
  write_flow(file, flow);
}

}  // namespace geoflow
