// The twin of models/california-sheephead/model.tpl in its final configuration, without its stock status.
#include "shared.hpp"
#undef length

template <class Type> Type objective_function<Type>::operator()() {
  DATA_INTEGER(idle); DATA_INTEGER(oldest); DATA_INTEGER(first_year); DATA_INTEGER(first_sample_year);
  DATA_SCALAR(recruitment_emphasis); DATA_SCALAR(historic_catch); DATA_VECTOR(lower_edge); DATA_VECTOR(length);
  DATA_VECTOR(weight); DATA_MATRIX(catches); DATA_MATRIX(index); DATA_MATRIX(index_sd); DATA_ARRAY(counts);
  DATA_IMATRIX(first_bin); DATA_IMATRIX(last_bin);
  PARAMETER(M); PARAMETER(cv_young); PARAMETER(cv_old); PARAMETER(length_1); PARAMETER(length_13);
  PARAMETER(growth_k); PARAMETER(steepness); PARAMETER(sigma_r); PARAMETER(background_millions);
  PARAMETER(virgin_millions); PARAMETER_VECTOR(initial); PARAMETER_VECTOR(inflection); PARAMETER_VECTOR(slope);
  PARAMETER_VECTOR(recruit_millions);
  if (idle) return virgin_millions;

  typedef vector<Type> Vector;
  int bins = length.size(), years = catches.rows(), free_years = recruit_millions.size();
  auto lengths_at = [&](double time) {
    matrix<Type> shares(oldest, bins);
    Type limit = length_1 + (length_13 - length_1) / (1 - exp(-12 * growth_k));
    for (int age = 0; age < oldest; age++) {
      Type mean = limit + (length_1 - limit) * exp(-growth_k * (age + time)), below = 0;
      Type sd = mean * (cv_young + (cv_old - cv_young) * age / (oldest - 1.0));
      for (int bin = 0; bin < bins; bin++) {
        Type next = bin + 1 < bins ? pnorm(lower_edge(bin + 1), mean, sd) : Type(1);
        shares(age, bin) = next - below;
        below = next;
      }
    }
    return shares;
  };
  // Written out, since TMB's own product is an atomic function that would keep the constant zeros on the tape.
  auto times = [](const matrix<Type>& left, const Vector& right) {
    Vector product(left.rows());
    for (int row = 0; row < left.rows(); row++) product(row) = (left.row(row).transpose().array() * right).sum();
    return product;
  };

  matrix<Type> midyear = lengths_at(0.5), by_bin = midyear.transpose();
  Vector eggs = times(midyear, Type(129) * weight * logistic<Type>(Type(1.06) * (length - Type(25.24)))
    * logistic<Type>(Type(-0.32) * (length - Type(36.7))));
  Vector selectivity[4];
  matrix<Type> at_age(oldest, 4), selected_weight(4, oldest);
  for (int fleet = 0; fleet < 4; fleet++) {
    Type midpoint = length(0) + inflection(fleet) * (length(bins - 1) - length(0));
    Vector curve = logistic<Type>(slope(fleet) * (length - midpoint));
    selectivity[fleet] = initial(fleet) + (1 - initial(fleet)) * (curve - curve(0)) / (curve(bins - 1) - curve(0));
    at_age.col(fleet) = times(midyear, selectivity[fleet]);
    selected_weight.row(fleet) = times(midyear, selectivity[fleet] * weight);
  }
  auto total = [&](const Vector& F) { return Vector(M + times(at_age, F)); };
  auto available = [&](const Vector& N, const Vector& F) { return times(selected_weight, mean_numbers(N, total(F))); };
  auto spawning = [&](const Vector& N, const Vector& Z) { return (N * eggs * exp(Type(-5.0 / 12) * Z)).sum(); };

  Type usual_recruits = 1000 * virgin_millions * exp(sigma_r * sigma_r / 2), nll = 0;
  Vector none = Vector::Zero(4), F = none, N;
  for (int step = 0; step <= 20; step++) {
    N = usual_recruits * per_recruit(total(F));
    F(0) = historic_catch / available(N, F)(0);
  }

  Vector anglers = times(lengths_at(7.0 / 12), selectivity[3]), output(years), seen(years), biomass(years);
  Vector mean_weight = times(lengths_at(0), weight);
  for (int year = 0; year < years; year++) {
    N(0) = year < free_years ? 1000 * recruit_millions(year) : usual_recruits;
    F = none;
    for (int step = 0; step < 20; step++) F = catches.row(year).transpose().array() / available(N, F);
    Vector Z = total(F), at_length = times(by_bin, mean_numbers(N, Z));
    output(year) = spawning(N, Z);
    seen(year) = (N * exp(Type(-7.0 / 12) * Z) * anglers).sum();
    biomass(year) = (N * mean_weight).sum();

    int sample = year + first_year - first_sample_year;
    for (int fleet = 0; fleet < 4 && sample >= 0 && sample < first_bin.cols(); fleet++) {
      int first = first_bin(fleet, sample) - 1, last = last_bin(fleet, sample) - 1;
      if (first < 0) continue;
      Vector fitted = selectivity[fleet] * at_length, observed = along_last(counts, fleet, sample);
      Type ratio = observed.segment(first, last - first + 1).sum() / fitted.sum();
      fitted(first) = fitted.head(first + 1).sum();
      fitted(last) = fitted.tail(bins - last).sum();
      for (int bin = first; bin <= last; bin++)
        if (observed(bin) > 0) nll -= observed(bin) * log(ratio * fitted(bin) / observed(bin));
    }
    N = survivors(N, Z);
  }

  for (int series = 0; series < 4; series++) {
    Vector residual(years);
    Type sum = 0, points = 0;
    for (int year = 0; year < years; year++)
      if (index(series, year) > 0) {
        sum += residual(year) = log(index(series, year) / (series == 3 ? output(year) : seen(year)));
        points += 1;
      }
    for (int year = 0; year < years; year++)
      if (index(series, year) > 0)
        nll -= dnorm(residual(year), sum / points, index_sd(series, year), true) + log(2 * M_PI) / 2;
  }

  Type n = free_years, virgin = 1000 * virgin_millions;
  Type unfished = virgin * spawning(per_recruit(total(none)), total(none));
  Vector deviation(free_years);
  for (int year = 0; year < free_years; year++) {
    Type x = output(std::max(0, year - 1)) / unfished;
    Type expected = 4 * steepness * virgin * x / (1 - steepness + (5 * steepness - 1) * x);
    deviation(year) = log(1000 * recruit_millions(year) / expected);
  }
  Type mean = deviation.mean(), spread = sqrt((deviation - mean).square().sum() / (n - 1));
  Type shift = n * mean / sigma_r, stretch = n * (spread - sigma_r) / (sigma_r * sigma_r);
  Type squares = deviation.square().sum() / (sigma_r * sigma_r) + shift * shift + stretch * stretch;
  ADREPORT(biomass); ADREPORT(output);
  return nll + recruitment_emphasis * (n * log(sigma_r) + squares / 2);
}
