// A growth curve for very many SIMULATED fish, each with an age of its own.

DATA_SECTION
  int fish = 200000
  vector age(1, fish)
  !! age.fill_seqadd(1, 15.0 / fish);
  vector length = random_lognormal(log(580 * (1 - exp(-0.3 * (age + 0.7)))), 0.1)

PARAMETER_SECTION
  init_number linf = 550
  init_bounded_number k(0, 2) = 0.2
  init_number t0
  init_number log_sd
  objective_function_value nll

PROCEDURE_SECTION
  length ~ lognormal(log(linf * (1 - exp(-k * (age - t0)))), exp(log_sd));
