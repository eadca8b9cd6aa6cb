#include "bench/report/plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <sstream>
#include <utility>

#include "bench/report/table.h"

namespace geoflow::bench {
namespace {

// In pixels. The right margin holds the names of the series.
constexpr int kWidth = 780;
constexpr int kHeight = 400;
constexpr int kLeft = 64;
constexpr int kRight = 570;
constexpr int kTop = 44;
constexpr int kBottom = 346;
constexpr double kLineHeight = 15;
constexpr double kLetterWidth = 7;
constexpr double kMarkerRadius = 4.5;

constexpr std::array kOurColours = {"#0b57d0", "#00838f", "#6a3fb5", "#1b2f6b"};
constexpr std::array kPeerColours = {"#c62828", "#d96c00", "#7a5c45", "#616161"};

/// Maps an axis to pixels. Its first and last ticks enclose the values.
class Scale {
 public:
  Scale(const Axis& axis, std::vector<double> values, double from, double to)
      : logarithmic_(axis.logarithmic), from_(from), to_(to) {
    if (values.empty()) values = {1};
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    if (logarithmic_) {
      const int last = static_cast<int>(std::floor(std::log10(*most) - 1e-9)) + 1;
      const int first = std::min(last - 1, static_cast<int>(std::floor(std::log10(*least * 1.05))));
      for (int power = first; power <= last; ++power) ticks_.push_back(std::pow(10, power));
    } else {
      const double top = *most > 0 ? *most : 1;
      double step = std::pow(10, std::floor(std::log10(top)) - 1);
      for (const double factor : {2.0, 2.5, 2.0, 2.0}) step *= top > 7 * step ? factor : 1;
      for (int i = 0; (i - 1) * step < top; ++i) ticks_.push_back(i * step);
    }
  }

  const std::vector<double>& ticks() const { return ticks_; }

  double operator()(double value) const {
    const double low = warp(ticks_.front());
    return std::round(10 *
                      std::lerp(from_, to_, (warp(value) - low) / (warp(ticks_.back()) - low))) /
           10;
  }

 private:
  double warp(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  double from_;
  double to_;
  std::vector<double> ticks_;
};

void draw_text(std::ostream& svg, cv::Point2d at, const std::string& text,
               const std::string& style) {
  svg << "<text x='" << at.x << "' y='" << at.y << "' dy='.35em' " << style << '>'
      << escape_html(text) << "</text>\n";
}

void draw_line(std::ostream& svg, cv::Point2d from, cv::Point2d to, const char* colour,
               double width) {
  svg << "<path d='M" << from.x << ' ' << from.y << 'L' << to.x << ' ' << to.y << "' stroke='"
      << colour << "' stroke-width='" << width << "'/>\n";
}

std::string tick_label(double tick) {
  std::ostringstream text;
  text << tick;
  return text.str();
}

void draw_axes(std::ostream& svg, const Plot& plot, const Scale& x, const Scale& y) {
  const std::string centred = "text-anchor='middle'";
  for (const double tick : x.ticks()) {
    draw_line(svg, {x(tick), kTop}, {x(tick), kBottom}, "#ddd", 1);
    draw_text(svg, {x(tick), kBottom + kLineHeight}, tick_label(tick), centred);
  }
  for (const double tick : y.ticks()) {
    draw_line(svg, {kLeft, y(tick)}, {kRight, y(tick)}, "#ddd", 1);
    draw_text(svg, {kLeft - kLetterWidth, y(tick)}, tick_label(tick), "text-anchor='end'");
  }
  draw_text(svg, {kLeft, kTop / 2.0}, plot.title, "font-size='15' font-weight='bold'");
  draw_text(svg, {(kLeft + kRight) / 2.0, kHeight - kLineHeight}, plot.x.label, centred);
  draw_text(svg, {-(kTop + kBottom) / 2.0, kLineHeight}, plot.y.label,
            centred + " transform='rotate(-90)'");
}

/// The free place for a name that is nearest to the right of `point`.
cv::Rect2d place_name(const std::string& name, cv::Point2d point,
                      const std::vector<cv::Rect2d>& taken) {
  cv::Rect2d box(point.x + 3 * kMarkerRadius, point.y - kLineHeight / 2, kLetterWidth * name.size(),
                 kLineHeight);
  const auto overlaps = [&](const cv::Rect2d& other) { return (box & other).area() > 0; };
  for (int step = 1; std::any_of(taken.begin(), taken.end(), overlaps); ++step) {
    box.y += step % 2 == 1 ? step : -step;
  }
  return box;
}

void draw_series(std::ostream& svg, const Series& series, const char* colour,
                 std::vector<cv::Rect2d>& taken) {
  const std::vector<cv::Point2d>& points = series.points;
  const cv::Rect2d box = taken.emplace_back(place_name(series.name, points.back(), taken));
  const cv::Point2d anchor(box.x, box.y + box.height / 2);
  draw_line(svg, points.back(), anchor - cv::Point2d(2, 0), colour, 0.7);
  draw_text(svg, anchor, series.name, std::string("fill='") + colour + "'");
  for (size_t i = 1; i < points.size(); ++i) draw_line(svg, points[i - 1], points[i], colour, 2);
  for (const cv::Point2d& point : points) {
    svg << "<circle cx='" << point.x << "' cy='" << point.y << "' r='" << kMarkerRadius
        << "' stroke-width='2' stroke='" << colour << "' fill='" << (series.ours ? colour : "#fff")
        << "'/>\n";
  }
}

bool fits(const Axis& axis, double value) {
  return std::isfinite(value) && (value > 0 || !axis.logarithmic);
}

}  // namespace

std::string to_svg(const Plot& plot) {
  std::vector<Series> all = plot.series;
  std::vector<double> xs;
  std::vector<double> ys;
  for (Series& series : all) {
    std::erase_if(series.points,
                  [&](cv::Point2d p) { return !fits(plot.x, p.x) || !fits(plot.y, p.y); });
    for (const cv::Point2d& point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
    }
  }
  const Scale x(plot.x, xs, kLeft, kRight);
  const Scale y(plot.y, ys, kBottom, kTop);
  std::vector<cv::Rect2d> taken = {{0, 0, kWidth, kTop - kLineHeight / 2}};  // The title.
  for (Series& series : all) {
    for (cv::Point2d& point : series.points) {
      point = {x(point.x), y(point.y)};
      taken.emplace_back(point.x - kMarkerRadius, point.y - kMarkerRadius, 2 * kMarkerRadius,
                         2 * kMarkerRadius);
    }
  }

  std::ostringstream svg;
  svg << "<svg xmlns='http://www.w3.org/2000/svg' width='" << kWidth << "' viewBox='0 0 " << kWidth
      << ' ' << kHeight
      << "' font-family='Helvetica,Arial,sans-serif' font-size='13' fill='#222'>\n"
      << "<rect width='100%' height='100%' fill='#fff'/>\n";
  draw_axes(svg, plot, x, y);
  std::multimap<double, std::pair<const Series*, const char*>>
      from_the_top;  // Keeps names in order.
  size_t ours = 0;
  size_t peers = 0;
  for (const Series& series : all) {
    const char* colour = series.ours ? kOurColours[ours++ % kOurColours.size()]
                                     : kPeerColours[peers++ % kPeerColours.size()];
    if (!series.points.empty()) from_the_top.insert({series.points.back().y, {&series, colour}});
  }
  for (const auto& [height, entry] : from_the_top) {
    draw_series(svg, *entry.first, entry.second, taken);
  }
  return svg.str() + "</svg>\n";
}

}  // namespace geoflow::bench
