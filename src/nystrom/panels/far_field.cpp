#include "nystrom/panels/far_field.hpp"

#include "core/parallel.hpp"
#include "nystrom/panels/data.hpp"
#include "nystrom/panels/integrals.hpp"

namespace csie::nystrom::panels {
namespace {

/// Panels that are not near are 5 radii from each other's centres, where ρ = 5 + √24.
constexpr double far_decay = 9.9;
/// Panels for which a second thread pays.
constexpr std::size_t panel_grain = 512;

/// So that a u of norm 1 has strengths of about 1.
double strength_scale(const Layout& layout, const Panel& panel, std::size_t group,
                      std::size_t nodes) {
  const std::size_t n = layout.components();
  const double largest = group < n ? std::ranges::max(panel.column_scales) : panel.column_scale;
  return largest * layout.column_scales[group % n] / std::sqrt(nodes);
}

}  // namespace

/// The entries between the rows of the system and the strengths.
class FarField::Entries {
 public:
  Entries(const Space& space, std::size_t nodes, std::size_t groups)
      : space_(space),
        layout_(*space.layout),
        nodes_(nodes),
        groups_(groups),
        sources_(space.size()) {
    parallel_for(space.size(), panel_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t p = begin; p < end; ++p) {
        sources_[p] = PanelIntegrals(layout_, space[p], 1).nodes(nodes);
      }
    });
    for (std::size_t p = 0; p < space.size(); ++p) panel_of_row_.resize(space.first_row[p + 1], p);
  }

  void fill(bool on_conjugate, std::span<const std::size_t> rows,
            std::span<const std::size_t> columns, Slice entries) const {
    const Columns sources = gather(columns);
    std::ranges::fill(entries, 0.0);
    // Runs of rows with the same terms are sampled together.
    for (std::size_t first = 0, last = 0; first < rows.size(); first = last) {
      const problem::LeftSide* left = layout_.operators[panel(rows[first]).arc].left;
      while (last < rows.size() && layout_.operators[panel(rows[last]).arc].left == left) ++last;
      fill_run(on_conjugate, *left, rows.subspan(first, last - first), sources,
               entries.subspan(first * columns.size(), (last - first) * columns.size()));
    }
  }

 private:
  struct Columns {
    ArcSites sites;
    Array kernel_measure;
    Array cauchy_measure;
    std::vector<std::size_t> groups;
  };

  [[nodiscard]] const Panel& panel(std::size_t row) const { return space_[panel_of_row_[row]]; }
  /// The row's component and target.
  [[nodiscard]] std::array<std::size_t, 2> place(std::size_t row) const {
    const std::size_t local = row - space_.first_row[panel_of_row_[row]];
    return {local / panel(row).targets(), local % panel(row).targets()};
  }

  [[nodiscard]] Columns gather(std::span<const std::size_t> columns) const {
    Columns all;
    all.sites.reserve(columns.size());
    for (const std::size_t column : columns) {
      const std::size_t p = column / (groups_ * nodes_);
      const std::size_t group = column / nodes_ % groups_;
      const std::size_t node = column % nodes_;
      const double scale = strength_scale(layout_, space_[p], group, nodes_);
      const bool of_value = group < layout_.components();
      const Array& measures = sources_[p].cauchy_measures[of_value ? 0 : 1];
      all.sites.append(sources_[p].sites, node);
      all.kernel_measure.push_back(of_value ? scale * sources_[p].kernel_measure[node] : 0);
      all.cauchy_measure.push_back(measures.empty() ? 0 : scale * measures[node]);
      all.groups.push_back(group);
    }
    return all;
  }

  void fill_run(bool on_conjugate, const problem::LeftSide& left, std::span<const std::size_t> rows,
                const Columns& sources, Slice entries) const {
    const std::size_t n = layout_.components();
    const std::size_t width = sources.groups.size();
    ArcSites targets;
    targets.reserve(rows.size());
    std::vector<std::size_t> all_rows;
    std::vector<double> weights;
    for (const std::size_t row : rows) {
      const auto [component, i] = place(row);
      all_rows.push_back(targets.size());
      targets.append(panel(row).sites, i);
      weights.push_back(panel(row).row_weights[i] *
                        layout_.operators[panel(row).arc].row_scales[component]);
    }
    const Operand operand = on_conjugate ? problem::on_conjugate : problem::on_value;
    Array cauchy;
    Array factors(groups_);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const auto [component, i] = place(rows[k]);
      for (std::size_t group = 0; group < groups_; ++group) {
        const auto& b =
            panel(rows[k]).coefficients[group < n ? operand : problem::on_derivative][1];
        const bool absent = b.size() == 0 || b.entries()[component * n + group % n].empty() ||
                            (on_conjugate && group >= n);
        factors[group] =
            absent ? 0 : b.entries()[component * n + group % n][i] * Complex(0, -weights[k] / pi);
      }
      if (largest_modulus(factors) == 0) continue;
      if (cauchy.empty())
        cauchy = cauchy_kernel(targets, all_rows, sources.sites, sources.cauchy_measure);
      const bool real_part = layout_.equation->form == Form::hilbert;
      for (std::size_t j = 0; j < width; ++j) {
        const Complex value = cauchy[k * width + j];
        entries[k * width + j] = factors[sources.groups[j]] * (real_part ? value.real() : value);
      }
    }
    for (const problem::Term<Kernel>& term : left[operand].kernels) {
      const Array values = kernel_values(term.value, targets, sources.sites);
      for (std::size_t k = 0; k < rows.size(); ++k) {
        std::ranges::fill(factors, 0.0);
        for (const auto [row, column] : term.places)
          factors[column] += row == place(rows[k])[0] ? weights[k] : 0;
        for (std::size_t j = 0; j < width; ++j) {
          entries[k * width + j] +=
              factors[sources.groups[j]].real() * sources.kernel_measure[j] * values[k * width + j];
        }
      }
    }
  }

  const Space& space_;
  const Layout& layout_;
  std::size_t nodes_;
  std::size_t groups_;
  std::vector<Sources> sources_;
  std::vector<std::size_t> panel_of_row_;
};

std::size_t FarField::nodes_for(double accuracy) {
  const auto needed =
      static_cast<std::size_t>(std::ceil(-std::log(accuracy) / std::log(far_decay)));
  return std::max<std::size_t>(6, needed + needed % 2);
}

FarField::FarField(std::shared_ptr<const Space> space, std::size_t nodes,
                   const linear::Hierarchical::Settings& settings)
    : space_(std::move(space)), nodes_(nodes) {
  const Layout& layout = *space_->layout;
  const std::size_t n = layout.components();
  groups_of_nodes_ =
      std::ranges::any_of(layout.operators, &ArcOperator::is_hypersingular) ? 2 * n : n;
  std::vector<linear::Group> groups;
  for (const auto& panel : space_->panels) {
    groups.push_back({panel->centre.high, panel->radius, panel->rows(), groups_of_nodes_ * nodes});
    linear::Dense matrix(groups_of_nodes_ * nodes, panel->columns());
    for (const auto& [basis, direction, first_column] : panel->parts) {
      for (std::size_t group = 0; group < groups_of_nodes_; ++group) {
        if (direction[group % n] == 0.0) continue;
        const auto weights = (group < n ? basis->values : basis->derivatives).node_weights(nodes);
        const Complex factor = direction[group % n] / strength_scale(layout, *panel, group, nodes);
        for (std::size_t k = 0; k < nodes * basis->size(); ++k) {
          const std::size_t i = k / basis->size();
          const std::size_t j = k % basis->size();
          matrix(group * nodes + i, first_column + j) =
              factor * panel->column_scales[first_column + j] * weights->entry(i, j);
        }
      }
    }
    to_strengths_.emplace_back(matrix);
  }
  const Entries entries(*space_, nodes, groups_of_nodes_);
  for (std::size_t k = 0; k < (layout.has_conjugate ? 2 : 1); ++k) {
    const auto fill = [&](auto rows, auto columns, Slice values) {
      entries.fill(k == 1, rows, columns, values);
    };
    operators_.emplace_back(
        groups, linear::Hierarchical::Source{fill, layout.threads == Threads::any}, settings);
  }
}

bool FarField::fits() const { return std::ranges::all_of(operators_, &linear::Hierarchical::fits); }

std::size_t FarField::stored_entries() const {
  std::size_t count = 0;
  for (const linear::Hierarchical& each : operators_) count += each.stored_entries();
  return count;
}

Array FarField::strengths(View x) const {
  Array all(space_->size() * groups_of_nodes_ * nodes_, 0.0);
  parallel_for(space_->size(), panel_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t p = begin; p < end; ++p) {
      to_strengths_[p].add_product(space_->columns_of(p, x), part(all, p, space_->size()));
    }
  });
  return all;
}

void FarField::add_images(Array strengths, Slice y) const {
  operators_.front().add_product(strengths, y.first(space_->rows()));
  if (operators_.size() == 1) return;
  for (Complex& strength : strengths) strength = std::conj(strength);
  operators_.back().add_product(strengths, y.first(space_->rows()));
}

void FarField::add_product(View x, Slice y) const { add_images(strengths(x), y); }

void FarField::add_adjoint_product(View y, Slice x) const {
  Array all(space_->size() * groups_of_nodes_ * nodes_, 0.0);
  if (operators_.size() > 1) {
    operators_.back().add_adjoint_product(y.first(space_->rows()), all);
    for (Complex& value : all) value = std::conj(value);
  }
  operators_.front().add_adjoint_product(y.first(space_->rows()), all);
  parallel_for(space_->size(), panel_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t p = begin; p < end; ++p) {
      to_strengths_[p].add_adjoint_product(part(all, p, space_->size()), space_->columns_of(p, x));
    }
  });
}

/// Strengths in the pattern of the last Legendre mode pick out the kernel's last coefficient, and
/// the first that is lost is smaller by the decay.
void FarField::add_errors(View x, std::span<double> errors) const {
  const auto rule = quadrature::gauss(nodes_);
  Array pattern = strengths(x);
  const double typical = norm(pattern) / std::sqrt(pattern.size());
  for (std::size_t first = 0; first < pattern.size(); first += nodes_) {
    const double size = norm(Slice(pattern).subspan(first, nodes_)) * std::sqrt(nodes_);
    for (std::size_t i = 0; i < nodes_; ++i) {
      pattern[first + i] = size * rule->last_modes[rule->last_modes.size() - nodes_ + i];
    }
  }
  Array image(space_->rows(), 0.0);
  add_images(std::move(pattern), image);
  double compression = 0;
  for (const linear::Hierarchical& each : operators_) compression += each.error() * typical;
  for (std::size_t i = 0; i < image.size(); ++i) {
    errors[i] += std::abs(image[i]) / far_decay + compression;
  }
}

}  // namespace csie::nystrom::panels
