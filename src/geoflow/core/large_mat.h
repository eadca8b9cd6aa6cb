#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow {

/// An ordinary uninitialised, continuous matrix. From a megabyte up it lies in huge pages, which
/// spares most of its page faults. Throws std::bad_alloc.
cv::Mat large_mat(cv::Size size, int type);

/// Such a matrix of zeros.
cv::Mat large_zeros(cv::Size size, int type);

/// Such a matrix with the elements of one that has two axes.
cv::Mat large_copy(const cv::Mat& mat);

/// Such a matrix whose elements are the first bytes of another, which is no longer needed. A large
/// one keeps its pages and frees the rest, and a small one is copied.
cv::Mat large_front(const cv::Mat& block, cv::Size size, int type);

}  // namespace geoflow
