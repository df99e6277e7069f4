#include "contour/box_tree.hpp"

#include <algorithm>

namespace csie::contour {

Box Box::around(Complex first, Complex second, double margin) {
  const Box both = Box{first, first}.united({second, second});
  return {both.lo - Complex(margin, margin), both.hi + Complex(margin, margin)};
}

Box Box::united(const Box& other) const {
  return {{std::min(lo.real(), other.lo.real()), std::min(lo.imag(), other.lo.imag())},
          {std::max(hi.real(), other.hi.real()), std::max(hi.imag(), other.hi.imag())}};
}

BoxTree::BoxTree(const std::vector<Box>& boxes) {
  for (const Box& box : boxes) items_.push_back({box, items_.size(), box});
  if (!items_.empty()) build(0, items_.size());
}

/// Splits at the median along the longer side.
Box BoxTree::build(std::size_t begin, std::size_t end) {
  Box bounds = items_[begin].box;
  for (std::size_t j = begin; j < end; ++j) bounds = bounds.united(items_[j].box);
  const Complex size = bounds.hi - bounds.lo;
  const auto key = [&](const Item& item) {
    const Complex sum = item.box.lo + item.box.hi;
    return size.real() >= size.imag() ? sum.real() : sum.imag();
  };
  const std::size_t middle = (begin + end) / 2;
  std::nth_element(&items_[begin], &items_[middle], items_.data() + end,
                   [&](const Item& x, const Item& y) { return key(x) < key(y); });
  if (middle > begin) build(begin, middle);
  if (end > middle + 1) build(middle + 1, end);
  return items_[middle].bounds = bounds;
}

void BoxTree::collect(const Box& box, std::size_t begin, std::size_t end,
                      std::vector<std::size_t>& found) const {
  const std::size_t middle = (begin + end) / 2;
  if (begin == end || !items_[middle].bounds.meets(box)) return;
  if (items_[middle].box.meets(box)) found.push_back(items_[middle].number);
  collect(box, begin, middle, found);
  collect(box, middle + 1, end, found);
}

std::vector<std::size_t> BoxTree::meeting(const Box& box) const {
  std::vector<std::size_t> found;
  collect(box, 0, items_.size(), found);
  std::ranges::sort(found);
  return found;
}

}  // namespace csie::contour
