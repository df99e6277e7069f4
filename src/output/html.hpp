// The report: one page with inline SVG, no script and no link to anything else, under 2 MB.
#pragma once

#include "output/result.hpp"
#include "output/stream.hpp"

namespace csie::output {

void write_html(const Result& result, Stream& out);

}  // namespace csie::output
