DATA_SECTION
  init_table fish("fish.csv")
PARAMETER_SECTION
  init_number linf = 550
  init_bounded_number k(0, 2) = 0.3
  init_number t0
  init_number log_sd = 2
  objective_function_value nll
PROCEDURE_SECTION
  fish.length ~ normal(linf * (1 - exp(-k * (fish.age - t0))), exp(log_sd));
