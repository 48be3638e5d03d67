// The twin of ../models/glmm.tpl.
#include <TMB.hpp>

template <class Type> Type objective_function<Type>::operator()() {
  DATA_IVECTOR(group); DATA_VECTOR(x); DATA_VECTOR(count);
  PARAMETER(intercept); PARAMETER(slope); PARAMETER(log_sd); PARAMETER_VECTOR(effect);

  Type nll = -dnorm(effect, Type(0), exp(log_sd), true).sum();
  for (int row = 0; row < count.size(); row++)
    nll -= dpois(count(row), exp(intercept + slope * x(row) + effect(group(row) - 1)), true);
  return nll;
}
