// The twin of ../models/spatial.tpl.
#include <TMB.hpp>

template <class Type> Type objective_function<Type>::operator()() {
  DATA_VECTOR(count); DATA_IVECTOR(from); DATA_IVECTOR(to); DATA_VECTOR(neighbours);
  PARAMETER(intercept); PARAMETER(log_precision); PARAMETER(log_kappa); PARAMETER_VECTOR(field);

  std::vector<Eigen::Triplet<Type>> entries;
  for (int cell = 0; cell < count.size(); cell++)
    entries.emplace_back(cell, cell, neighbours(cell) + exp(2 * log_kappa));
  for (int pair = 0; pair < from.size(); pair++) {
    entries.emplace_back(from(pair) - 1, to(pair) - 1, Type(-1));
    entries.emplace_back(to(pair) - 1, from(pair) - 1, Type(-1));
  }
  Eigen::SparseMatrix<Type> structure(count.size(), count.size());
  structure.setFromTriplets(entries.begin(), entries.end());

  vector<Type> mean = exp(intercept + field);
  return density::SCALE(density::GMRF(structure), exp(-log_precision / 2))(field) - dpois(count, mean, true).sum();
}
