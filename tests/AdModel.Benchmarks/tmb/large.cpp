// The twin of ../models/large.tpl.
#include "shared.hpp"

template <class Type> Type objective_function<Type>::operator()() {
  DATA_INTEGER(idle); DATA_SCALAR(M); DATA_VECTOR(ages); DATA_MATRIX(log_catch); DATA_MATRIX(log_survey);
  PARAMETER_VECTOR(log_recruits); PARAMETER_VECTOR(log_first); PARAMETER_VECTOR(log_f);
  PARAMETER(half_age); PARAMETER(log_q); PARAMETER_VECTOR(log_sd);
  if (idle) return log_q;

  vector<Type> selectivity = logistic<Type>(ages - half_age), sd = exp(log_sd), N(ages.size());
  N << Type(0), exp(log_first);
  Type nll = 0;
  for (int year = 0; year < log_f.size(); year++) {
    vector<Type> F = exp(log_f(year)) * selectivity, Z = F + M;
    N(0) = exp(log_recruits(year));
    vector<Type> caught = F * mean_numbers(N, Z);
    for (int age = 0; age < ages.size(); age++) {
      nll -= dnorm(log_catch(year, age), log(caught(age)), sd(0), true);
      nll -= dnorm(log_survey(year, age), log_q + log(N(age)), sd(1), true);
    }
    N = survivors(N, Z);
  }
  return nll;
}
