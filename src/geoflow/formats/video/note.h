#pragma once

#include <cmath>
#include <cstdint>

namespace geoflow {

/// What geoflow-video tells its caller. A note travels as one row of bytes.
struct VideoNote {
  enum Kind {
    opened,       ///< Comes before the frames.
    frame,        ///< Its image is the next message.
    lost,         ///< A frame that cannot be decoded.
    warning,      ///< In `text`.
    end,          ///< The last note, if all went well.
    refusal,      ///< The last note, with the cause and the remedy in `text`.
    write_error,  ///< The last note, with `error_number`.
  };
  Kind kind = end;

  // Of `opened`; 0 if they are not known.
  double frames_per_second = 0;
  int64_t expected_frames = 0;  ///< An estimate.

  // Of `frame` and `lost`.
  double seconds = NAN;      ///< Since the first frame. A TIFF's pages have no time.
  bool follows_gap = false;  ///< Its time stamp shows that frames before it were dropped.
  bool is_key = true;        ///< Earlier damage does not reach it.
  bool is_damaged = false;   ///< About here. Of `end`: the file is damaged or cut short.
  double pixel_aspect = 1;   ///< A pixel's width over its height.
  int orientation = 1;       ///< A TIFF's, as in Exif, and not yet applied.

  int error_number = 0;
  char text[256] = {};
};

}  // namespace geoflow
