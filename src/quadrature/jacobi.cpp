#include "quadrature/jacobi.hpp"

#include "core/numbers.hpp"
#include "core/parallel.hpp"

namespace csie::quadrature {
namespace {

using Real = Jacobi::Real;

/// The first steps of the recurrence, worked out once.
class JacobiRecurrence {
 public:
  JacobiRecurrence(const Jacobi& family, std::size_t count) : first_(1 / std::sqrt(family.mass())) {
    Jacobi::Step here = family.step(0);
    for (std::size_t m = 0; m < count; ++m) {
      const Jacobi::Step next = family.step(m + 1);
      steps_.push_back({here.a, here.b, 1 / next.b});
      here = next;
    }
  }

  /// Calls visit(m, p_m(x)) for m < count, and returns p_count(x).
  template <class Visit>
  Real run(Real x, const Visit& visit) const {
    Real before = 0;
    Real value = first_;
    for (std::size_t m = 0; m < steps_.size(); ++m) {
      visit(m, value);
      const Entry& step = steps_[m];
      before = std::exchange(value, ((x - step.a) * value - step.b * before) * step.over_next_b);
    }
    return value;
  }

  /// Points for which a second thread pays.
  [[nodiscard]] std::size_t grain() const { return 1 + 65536 / (steps_.size() + 1); }

 private:
  struct Entry {
    Real a;
    Real b;
    Real over_next_b;
  };

  Real first_;
  std::vector<Entry> steps_;
};

}  // namespace

Jacobi::Jacobi(double alpha, double beta)
    : alpha_(alpha),
      beta_(beta),
      mass_(std::pow(2.0L, 1.0L + alpha + beta) * std::tgamma(1.0L + alpha) *
            std::tgamma(1.0L + beta) / std::tgamma(2.0L + alpha + beta)) {}

Jacobi::Step Jacobi::step(std::size_t m) const {
  const Real alpha = alpha_;
  const Real beta = beta_;
  const Real s = 2 * m + alpha + beta;
  if (m == 0) return {(beta - alpha) / (s + 2), 0};
  // At m = 1 the last factor is 0/0 if α + β = -1, and 1 otherwise.
  const Real last = m == 1 ? 1 : (s - m) / (s - 1);
  return {(beta - alpha) * (beta + alpha) / (s * (s + 2)),
          2 / s * std::sqrt(m * (m + alpha) * (m + beta) / (s + 1) * last)};
}

std::vector<double> Jacobi::table(std::span<const Real> x, std::size_t count) const {
  const JacobiRecurrence recurrence(*this, count);
  std::vector<double> values(x.size() * count);
  for (std::size_t j = 0; j < x.size(); ++j) {
    recurrence.run(x[j],
                   [&](std::size_t m, Real p) { values[j * count + m] = static_cast<double>(p); });
  }
  return values;
}

Array Jacobi::sum(View coefficients, std::span<const Real> x) const {
  while (!coefficients.empty() && coefficients.back() == 0.0) {
    coefficients = coefficients.first(coefficients.size() - 1);
  }
  const JacobiRecurrence recurrence(*this, coefficients.size());
  Array sums(x.size());
  parallel_for(x.size(), recurrence.grain(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = begin; j < end; ++j) {
      Real re = 0;
      Real im = 0;
      recurrence.run(x[j], [&](std::size_t m, Real p) {
        re += p * coefficients[m].real();
        im += p * coefficients[m].imag();
      });
      sums[j] = {static_cast<double>(re), static_cast<double>(im)};
    }
  });
  return sums;
}

/// T_{k+1} = 2 x T_k - T_{k-1}, where x acts on coefficients as the tridiagonal matrix of the
/// steps.
Array Jacobi::from_chebyshev(View chebyshev) const {
  const std::size_t count = chebyshev.size();
  std::vector<Step> steps;
  for (std::size_t m = 0; m < count + 2; ++m) steps.push_back(step(m));
  std::vector<Real> before(count + 2, 0);
  std::vector<Real> current(count + 2, 0);
  current[0] = std::sqrt(mass_);
  Array coefficients(count, 0.0);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t m = 0; m <= k + 1; ++m) {
      if (m <= k) coefficients[m] += static_cast<double>(current[m]) * chebyshev[k];
      const Real times_x = steps[m].a * current[m] + steps[m + 1].b * current[m + 1] +
                           (m == 0 ? 0 : steps[m].b * current[m - 1]);
      before[m] = (k == 0 ? 1 : 2) * times_x - before[m];
    }
    std::swap(before, current);
  }
  return coefficients;
}

/// Newton's method from Gatteschi and Pittaluga's estimate of each zero. A weight is the reciprocal
/// of Σ_{m<n} p_m².
Jacobi::Rule Jacobi::gauss(std::size_t n) const {
  const JacobiRecurrence recurrence(*this, n);
  const Real b = step(n).b;
  const Real s = 2.0L * n + alpha_ + beta_;
  Rule rule{std::vector<Real>(n), std::vector<Real>(n)};
  parallel_for(n, recurrence.grain(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      const double angle = pi * (2 * k + alpha_ + 1.5) / (s + 1);
      const double half = std::tan(angle / 2);
      const double correction = (0.25 - alpha_ * alpha_) / half - (0.25 - beta_ * beta_) * half;
      Real x = n == 1 ? step(0).a : std::cos(angle + correction / ((s + 1) * (s + 1)));
      Real squares = 0;
      for (int iteration = 0; iteration < 100; ++iteration) {
        Real last = 0;
        squares = 0;
        const Real p = recurrence.run(x, [&](std::size_t /*m*/, Real value) {
          last = value;
          squares += value * value;
        });
        // (1 - x²) p_n' = n ((α - β)/s - x) p_n + (s + 1) b(n) p_{n-1}
        const Real slope =
            n * ((static_cast<Real>(alpha_) - beta_) / s - x) * p + (s + 1) * b * last;
        const Real change = (1 - x) * (1 + x) * p / slope;
        if (std::abs(change) <= 2 * std::numeric_limits<Real>::epsilon()) break;
        x = std::clamp(x - change, (x - 15) / 16, (x + 15) / 16);
      }
      rule.nodes[k] = x;
      rule.weights[k] = 1 / squares;
    }
  });
  return rule;
}

}  // namespace csie::quadrature
