// Replaces what follows the heading "Tables" in a page by the paper's figures and ours.
#include <fmt/core.h>

#include <fstream>
#include <iostream>

#include "transform/paper.hpp"

namespace csie::paper {
namespace {

std::string table_of_pairs() {
  std::string text =
      "\n### Values for f₀\n\n"
      "| φ | n | Szegő, printed | csie | anti-Szegő, printed | csie |\n|---|---|---|---|---|---|\n";
  for (const Pair& printed : printed_pairs()) {
    const Pair ours = our_pair(printed);
    text += fmt::format("| π/{} | {} | {:.15f} | {:.15f} | {:.15f} | {:.15f} |\n", printed.pi_over,
                        printed.n, printed.szego, ours.szego, printed.anti_szego, ours.anti_szego);
  }
  return text;
}

std::string table_of_errors(const Example& example) {
  // One cell for each column that the paper prints.
  const auto line = [&](const std::string& start, const auto& cell) {
    std::string text = start;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      if (example.printed[0].figures[k] != 0) text += cell(k);
    }
    return text + "\n";
  };
  const auto figures = [&](const std::string& start, const Row& row) {
    return line(start, [&](std::size_t k) { return fmt::format(" {:.2e} |", row.figures[k]); });
  };
  std::string text = fmt::format("\n### {}\n\n", example.name);
  text += line("| n | |", [](std::size_t k) { return fmt::format(" {} |", columns[k]); });
  text += line("|---|---|", [](std::size_t) { return "---|"; });
  const std::vector<Row> ours = example.our_rows();
  for (std::size_t row = 0; row < ours.size(); ++row) {
    text += figures(fmt::format("| {} | printed |", ours[row].n), example.printed[row]);
    text += figures("| | csie |", ours[row]);
  }
  return text;
}

bool rewrite_page(const char* path) {
  const std::string heading = "\n## Tables\n";
  std::string page;
  std::ifstream in(path);
  std::getline(in, page, '\0');
  const std::size_t place = page.find(heading);
  if (place == std::string::npos) return false;
  page.resize(place + heading.size());
  page += table_of_pairs();
  for (const Example& example : examples()) page += table_of_errors(example);
  std::ofstream out(path);
  return static_cast<bool>(out << page << std::flush);
}

}  // namespace
}  // namespace csie::paper

int main(int argc, char** argv) {
  if (argc == 2 && csie::paper::rewrite_page(argv[1])) return 0;
  std::cerr << "usage: paper_writer PAGE, a writable file with the heading '## Tables'\n";
  return 1;
}
