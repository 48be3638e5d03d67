// Poisson counts with a slope and a random intercept for each group of three. The data are SIMULATED.

DATA_SECTION
  int groups = 100000
  ivector group(1, 3 * groups)
  vector x(1, 3 * groups)
  vector count(1, 3 * groups)
  LOCAL_CALCS
    random_number_generator chance(1);
    for (int row = 1; row <= 3 * groups; row += 3)
    {
      double effect = 0.5 * randn(chance);
      for (int member = row; member < row + 3; member++)
      {
        group(member) = (row + 2) / 3;
        x(member) = randn(chance);
        count(member) = randpoisson(exp(1 + 0.3 * x(member) + effect), chance);
      }
    }
  END_CALCS

PARAMETER_SECTION
  init_number intercept
  init_number slope
  init_number log_sd
  random_effects_vector effect(1, groups)
  objective_function_value nll

PROCEDURE_SECTION
  effect ~ normal(0, exp(log_sd));
  count ~ poisson(exp(intercept + slope * x + effect(group)));
