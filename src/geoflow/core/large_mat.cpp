#include "geoflow/core/large_mat.h"

#include <cstring>
#include <memory>
#include <new>
#include <opencv2/core.hpp>

#include "geoflow/core/pages.h"

namespace geoflow {
namespace {

constexpr size_t kSmallestBytes = size_t{1} << 20;

/// Returns a matrix's pages when its last reference goes. It holds no state.
class PageOwner : public cv::MatAllocator {
 public:
  cv::UMatData* allocate(int dims, const int* sizes, int type, void* data, size_t* step,
                         cv::AccessFlag flags, cv::UMatUsageFlags usage) const override {
    return cv::Mat::getStdAllocator()->allocate(dims, sizes, type, data, step, flags, usage);
  }
  bool allocate(cv::UMatData* data, cv::AccessFlag /*flags*/,
                cv::UMatUsageFlags /*usage*/) const override {
    return data != nullptr;
  }
  void deallocate(cv::UMatData* data) const override {
    unmap_pages(reinterpret_cast<std::byte*>(data->origdata), data->size);
    delete data;
  }
};

}  // namespace

cv::Mat large_mat(cv::Size size, int type) {
  const size_t bytes = static_cast<size_t>(size.width) * size.height * CV_ELEM_SIZE(type);
  if (bytes < kSmallestBytes) {
    try {
      return {size, type};
    } catch (const cv::Exception& error) {
      if (error.code == cv::Error::StsNoMem) throw std::bad_alloc();
      throw;
    }
  }
  // Never destroyed, since a static matrix of the caller's may outlive any static of ours.
  static const PageOwner* const owner = new PageOwner;
  auto record = std::make_unique<cv::UMatData>(owner);
  record->data = record->origdata = reinterpret_cast<uchar*>(map_pages(bytes));
  record->size = bytes;
  record->refcount = 1;
  cv::Mat mat(size, type, record->data);
  mat.u = record.release();
  return mat;
}

cv::Mat large_zeros(cv::Size size, int type) {
  cv::Mat mat = large_mat(size, type);
  if (!mat.empty()) std::memset(mat.data, 0, mat.total() * mat.elemSize());
  return mat;
}

cv::Mat large_copy(const cv::Mat& mat) {
  cv::Mat copy = large_mat(mat.size(), mat.type());
  for (int y = 0; y < mat.rows; ++y)
    std::memcpy(copy.ptr(y), mat.ptr(y), mat.cols * mat.elemSize());
  return copy;
}

cv::Mat large_front(const cv::Mat& block, cv::Size size, int type) {
  cv::Mat front(size, type, block.data);
  const size_t bytes = front.total() * front.elemSize();
  if (bytes < kSmallestBytes) return large_copy(front);
  const size_t kept = round_up(bytes, kHugePageBytes),
               all = round_up(block.u->size, kHugePageBytes);
  if (kept < all) unmap_pages(reinterpret_cast<std::byte*>(block.data) + kept, all - kept);
  block.u->size = bytes;
  front.u = block.u;
  front.addref();
  return front;
}

}  // namespace geoflow
