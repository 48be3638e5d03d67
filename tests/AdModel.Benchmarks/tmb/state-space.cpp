// The twin of models/state-space/model.tpl.
#include "shared.hpp"

template <class Type> Type objective_function<Type>::operator()() {
  DATA_VECTOR(M); DATA_VECTOR(mature_weight); DATA_MATRIX(observed_catch); DATA_VECTOR(observed_index);
  DATA_SCALAR(spawning_time); DATA_SCALAR(typical_f); DATA_SCALAR(typical_f_log_sd);
  PARAMETER_VECTOR(log_young_selectivity); PARAMETER(log_catchability); PARAMETER(mean_log_recruits);
  PARAMETER(log_recruitment_sd); PARAMETER(log_survival_sd); PARAMETER(log_f_sd); PARAMETER_VECTOR(log_catch_sd);
  PARAMETER(log_index_sd); PARAMETER_MATRIX(log_N); PARAMETER_VECTOR(log_f);

  int years = log_f.size(), ages = M.size();
  vector<Type> selectivity(ages), full_f = exp(log_f), ssb(years), recruits(years);
  selectivity.fill(1);
  selectivity.head(3) = exp(log_young_selectivity);
  Type nll = -dnorm(log_f(years - 1), log(typical_f), typical_f_log_sd, true);
  for (int year = 0; year < years; year++) {
    vector<Type> N = log_N.row(year).array().exp(), F = full_f(year) * selectivity, Z = M + F;
    vector<Type> next = survivors(N, Z), caught = F * mean_numbers(N, Z);
    recruits(year) = N(0);
    ssb(year) = (N * mature_weight * exp(-spawning_time * Z)).sum();

    nll -= dnorm(log_N(year, 0), mean_log_recruits, exp(log_recruitment_sd), true);
    if (year > 0) nll -= dnorm(log_f(year), log_f(year - 1), exp(log_f_sd), true);
    for (int age = 0; age < ages; age++) {
      if (age > 0 && year + 1 < years) nll -= dnorm(log_N(year + 1, age), log(next(age)), exp(log_survival_sd), true);
      nll += lognormal(observed_catch(year, age), log(caught(age)), exp(log_catch_sd(age > 0 ? 1 : 0)));
    }
    int at = year - years + observed_index.size();
    if (at >= 0 && observed_index(at) > 0)
      nll += lognormal(observed_index(at), log_catchability + log((N * selectivity).sum()), exp(log_index_sd));
  }
  ADREPORT(ssb); ADREPORT(recruits); ADREPORT(full_f);
  return nll;
}
