// A tree of bounding boxes, which finds those that meet a given one in O(log n).
#pragma once

#include <csie/types.hpp>
#include <vector>

namespace csie::contour {

struct Box {
  Complex lo;  ///< the lower left corner
  Complex hi;

  /// The least box that holds the discs of this radius about both points.
  static Box around(Complex first, Complex second, double margin);
  [[nodiscard]] Box united(const Box& other) const;
  [[nodiscard]] bool meets(const Box& other) const {
    return lo.real() <= other.hi.real() && other.lo.real() <= hi.real() &&
           lo.imag() <= other.hi.imag() && other.lo.imag() <= hi.imag();
  }
};

class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Box>& boxes);

  /// The numbers of the boxes that meet this one, rising.
  [[nodiscard]] std::vector<std::size_t> meeting(const Box& box) const;

 private:
  struct Item {
    Box box;
    std::size_t number;
    /// Of the items of the range whose middle this one is.
    Box bounds;
  };

  Box build(std::size_t begin, std::size_t end);
  void collect(const Box& box, std::size_t begin, std::size_t end,
               std::vector<std::size_t>& found) const;

  std::vector<Item> items_;
};

}  // namespace csie::contour
