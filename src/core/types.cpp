#include <csie/types.hpp>

namespace csie {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::solved:
      return "solved";
    case Status::not_converged:
      return "not_converged";
    case Status::no_solution:
      return "no_solution";
    case Status::not_normal:
      return "not_normal";
  }
  throw std::logic_error("not a csie::Status");
}

std::string_view version() { return CSIE_VERSION; }

}  // namespace csie
