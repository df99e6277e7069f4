// Transforms of samples that are held in Eigen vectors:
//   Eigen::VectorXd image = csie::hilbert(samples);
// All of this is compiled with the caller's flags. The library sees only spans, so it does not
// matter how either side aligns or allocates Eigen's memory.
#pragma once

#include <Eigen/Core>
#include <csie/transform.hpp>

namespace csie {

namespace detail {

template <class Derived>
using SampleOf =
    std::conditional_t<Eigen::NumTraits<typename Derived::Scalar>::IsComplex, Complex, double>;

/// `angles` is nothing, or one span.
template <class Number, class Derived, class... Angles>
Eigen::VectorX<Number> transform_vector(Kind kind, const Eigen::DenseBase<Derived>& samples,
                                        Eigen::Index points, Angles... angles) {
  static_assert(Derived::IsVectorAtCompileTime, "transform one row or column at a time");
  using Sample = SampleOf<Derived>;
  // Copies only an expression, a strided vector or another type of number.
  const Eigen::Ref<const Eigen::VectorX<Sample>> values =
      samples.derived().matrix().template cast<Sample>();
  const auto n = static_cast<std::size_t>(values.size());
  Eigen::VectorX<Number> image(points);
  TransformPlan(n, kind).apply(std::span(values.data(), n), angles...,
                               std::span(image.data(), static_cast<std::size_t>(points)));
  return image;
}

template <class Number, class Derived>
Eigen::VectorX<Number> transform_vector_at(Kind kind, const Eigen::DenseBase<Derived>& samples,
                                           const Eigen::Ref<const Eigen::VectorXd>& angles) {
  return transform_vector<Number>(
      kind, samples, angles.size(),
      std::span(angles.data(), static_cast<std::size_t>(angles.size())));
}

}  // namespace detail

/// The Hilbert transform of samples at θ = 2πj/n, at those angles. Real in, real out.
template <class Derived>
[[nodiscard]] auto hilbert(const Eigen::DenseBase<Derived>& samples) {
  return detail::transform_vector<detail::SampleOf<Derived>>(Kind::hilbert, samples,
                                                             samples.size());
}

/// The same at any angles.
template <class Derived>
[[nodiscard]] auto hilbert(const Eigen::DenseBase<Derived>& samples,
                           const Eigen::Ref<const Eigen::VectorXd>& angles) {
  return detail::transform_vector_at<detail::SampleOf<Derived>>(Kind::hilbert, samples, angles);
}

/// Any kind of transform of samples, at their own angles.
template <class Derived>
[[nodiscard]] Eigen::VectorXcd transform(Kind kind, const Eigen::DenseBase<Derived>& samples) {
  return detail::transform_vector<Complex>(kind, samples, samples.size());
}

/// The same at any angles.
template <class Derived>
[[nodiscard]] Eigen::VectorXcd transform(Kind kind, const Eigen::DenseBase<Derived>& samples,
                                         const Eigen::Ref<const Eigen::VectorXd>& angles) {
  return detail::transform_vector_at<Complex>(kind, samples, angles);
}

}  // namespace csie
