// The twin of models/chesapeake-sheepshead/growth.tpl.
DATA_SECTION
  init_int n
  init_vector age(1,n)
  init_vector length(1,n)
PARAMETER_SECTION
  init_number linf
  init_number k
  init_number t0
  init_number log_sd
  objective_function_value nll
PROCEDURE_SECTION
  dvar_vector expected = linf * (1.0 - exp(-k * (age - t0)));
  nll = n * (log_sd + log(2 * M_PI) / 2) + norm2(length - expected) / (2 * exp(2 * log_sd));
