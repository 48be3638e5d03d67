// The twin of models/chesapeake-sheepshead/growth.tpl.
#include <TMB.hpp>
#undef length

template <class Type> Type objective_function<Type>::operator()() {
  DATA_VECTOR(age); DATA_VECTOR(length);
  PARAMETER(linf); PARAMETER(k); PARAMETER(t0); PARAMETER(log_sd);

  vector<Type> expected = linf * (Type(1) - exp(-k * (age - t0)));
  return -dnorm(length, expected, exp(log_sd), true).sum();
}
