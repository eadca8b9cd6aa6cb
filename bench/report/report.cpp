#include "bench/report/report.h"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <iostream>
#include <opencv2/core/version.hpp>
#include <utility>

#include "bench/data/folders.h"
#include "geoflow/core/cpu_count.h"
#include "geoflow/core/instruction_set.h"
#include "geoflow/flow.h"
#include "geoflow/formats/output_file.h"

namespace geoflow::bench {
namespace {

constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; background: #fff; margin: 2em; }
p { max-width: 52em; }
h2 { margin-top: 1.6em; }
h3 { margin: 1.4em 0 .4em; overflow-wrap: anywhere; }
svg { max-width: 100%; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2em .7em; text-align: right; border-bottom: 1px solid #ddd; }
th { vertical-align: bottom; border-bottom-color: #222; }
.label { text-align: left; }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(290px, 1fr)); gap: 6px; }
figure { margin: 0 0 4px; font-size: 13px; }
img { display: block; width: 100%; outline: 1px solid #ddd; }
</style>
)";

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown";
}

std::string describe_machine() {
  return "Processor: " + processor_name() + ". Threads: " + std::to_string(default_thread_count()) +
         ". Instruction set: " + std::string(name_of(default_instruction_set())) + ". geoflow " +
         std::string(version()) + ", OpenCV " CV_VERSION ".";
}

std::string element(const std::string& tag, const std::string& text) {
  return '<' + tag + '>' + escape_html(text) + "</" + tag + ">\n";
}

}  // namespace

Report::Report(std::filesystem::path folder, const std::string& title)
    : folder_(std::move(folder)),
      html_(kHead + element("title", title) + element("h1", title)),
      markdown_("# " + escape_markdown(title) + '\n') {
  text(describe_machine());
  make_folder(folder_);
  const OutputFile probe(folder_ / "report.html");
}

void Report::heading(const std::string& title) {
  html_ += element("h2", title);
  markdown_ += "\n## " + escape_markdown(title) + '\n';
}

void Report::text(const std::string& paragraph) {
  if (paragraph.empty()) return;
  html_ += element("p", paragraph);
  markdown_ += '\n' + escape_markdown(paragraph) + '\n';
}

void Report::table(const std::string& title, const std::string& explanation, const Table& table) {
  if (table.rows.empty()) return;
  heading(title);
  text(explanation);
  html_ += to_html(table);
  markdown_ += '\n' + to_markdown(table);
}

void Report::plot(const std::string& file_stem, const Plot& plot) {
  std::string name = file_stem;
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '-');
  name += ".svg";
  const std::string svg = to_svg(plot);
  write_file(folder_ / name, svg);
  html_ += svg;
  markdown_ += "\n![" + escape_markdown(plot.title) + "](" + name + ")\n";
}

void Report::pictures(const std::string& title, const std::vector<PictureColumn>& columns) {
  html_ += element("h3", title) + "<div class=\"pictures\">\n";
  for (const PictureColumn& column : columns) {
    html_ += "<div>";
    for (const Picture& picture : column) {
      html_ += R"(<figure><img alt="" src=")" + picture.data_url + "\">" +
               element("figcaption", picture.caption) + "</figure>";
    }
    html_ += "</div>\n";
  }
  html_ += "</div>\n";
}

void Report::save_results(const Table& results) const {
  write_file(folder_ / "results.csv", to_csv(results));
}

void Report::finish() const {
  write_file(folder_ / "report.html", html_ + "</html>\n");
  write_file(folder_ / "summary.md", markdown_);
  std::cout << markdown_ << "\nThe full report is " << (folder_ / "report.html").string() << '\n';
}

}  // namespace geoflow::bench
