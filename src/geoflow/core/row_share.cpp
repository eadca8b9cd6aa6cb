#include "geoflow/core/row_share.h"

namespace geoflow {

RowShare& RowShare::operator++() {
  do {
    for (Band::Range left = own_.rows; left.begin < left.end;) {
      row_ = left.begin;
      if (own_.rows.compare_exchange_weak(left, {left.begin + 1, left.end})) return *this;
    }
  } while (steal());
  row_ = -1;
  return *this;
}

bool RowShare::steal() {
  for (;;) {
    Band* longest = nullptr;
    Band::Range left = {0, 1};  // A band's owner keeps its last row.
    for (Band& band : bands_) {
      const Band::Range rows = band.rows;
      if (rows.end - rows.begin <= left.end - left.begin) continue;
      longest = &band;
      left = rows;
    }
    if (longest == nullptr) return false;
    const int32_t middle = left.end - (left.end - left.begin) / 2;
    if (!longest->rows.compare_exchange_weak(left, {left.begin, middle})) continue;
    own_.rows = {middle, left.end};
    return true;
  }
}

}  // namespace geoflow
