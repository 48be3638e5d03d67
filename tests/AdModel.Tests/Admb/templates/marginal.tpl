// With random effects, the report sees the marginal objective.
DATA_SECTION
PARAMETER_SECTION
  init_number mu
  random_effects_vector u(1,2)
  objective_function_value f
PROCEDURE_SECTION
  f = norm2(u) + square(u(1) + mu - 1) + 3 * square(u(2) + mu - 4);
REPORT_SECTION
  report << f << endl;
