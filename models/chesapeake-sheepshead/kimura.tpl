// Kimura's (1980) likelihood-ratio test of whether the sexes grow alike, on SIMULATED fish. kimura.csv has the tests.

#include "../lib/growth.tpl"

DATA_SECTION
  init_table fish("simulated-fish.csv")

PARAMETER_SECTION
  init_number linf = 550                       // for females
  init_number k = 0.3
  init_number t0
  init_number male_linf_change
  init_number male_k_change
  init_number male_t0_change
  init_number log_sd = 3
  objective_function_value nll

PROCEDURE_SECTION
  vector as_female = von_bertalanffy(fish.age, linf, k, t0);
  vector as_male = von_bertalanffy(fish.age, linf + male_linf_change, k + male_k_change, t0 + male_t0_change);
  fish.total_length_mm ~ normal(as_female + (fish.sex == "male") .* (as_male - as_female), exp(log_sd));
