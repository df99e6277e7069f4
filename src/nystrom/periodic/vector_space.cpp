#include "nystrom/periodic/vector_space.hpp"

namespace csie::nystrom::periodic {

void VectorSpace::add(Complex factor, View from, Slice to) const {
  for (std::size_t i = 0; i < components(); ++i) {
    basis_->add(factor, component(from, i), part(to, i, components()));
  }
}

Array VectorSpace::resized(View x, std::size_t length) const {
  Array result(components() * length, 0.0);
  add(1, x, result);
  return result;
}

Array VectorSpace::weigh(View x, std::size_t length) const {
  Array weighed(components() * length, 0.0);
  for (std::size_t i = 0; i < components(); ++i) {
    add_multiple(std::pow(scales_[i] / largest_scale(), 2), basis_->weigh(component(x, i), length),
                 part(weighed, i, components()));
  }
  return weighed;
}

double VectorSpace::largest_scale() const {
  return *std::max_element(scales_.begin(), scales_.end());
}

VectorSpace::Height VectorSpace::height(View x) const {
  Height height;
  for (std::size_t i = 0; i < components(); ++i) {
    const double largest = basis_->largest(component(x, i));
    height.scaled = std::max(height.scaled, largest);
    height.physical = std::max(height.physical, largest * (scales_[i] / largest_scale()));
  }
  return height;
}

}  // namespace csie::nystrom::periodic
