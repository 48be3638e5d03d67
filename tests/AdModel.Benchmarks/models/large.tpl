// Catch at age for 200 years and 40 ages, with a survey at age. The data are SIMULATED.

#include "../../../models/lib/population.tpl"

DATA_SECTION
  int years = 200
  int oldest = 40
  number M = 0.1
  vector ages(1, oldest)
  matrix log_catch(1, years, 1, oldest)
  matrix log_survey(1, years, 1, oldest)
  LOCAL_CALCS
    ages.fill_seqadd(1, 1);
    vector stock = 1000 * exp(-0.2 * ages);
    for (int year = 1; year <= years; year++)
    {
      vector fishing = random_lognormal(-2, 0.3) * logistic(ages - 5);
      stock(1) = random_lognormal(7, 0.5);
      log_catch(year) = random_normal(log(baranov_catch(stock, fishing, fishing + M)), 0.2);
      log_survey(year) = random_normal(log(stock) - 3, 0.3);
      stock = survivors(stock, fishing + M);
    }
  END_CALCS

PARAMETER_SECTION
  init_vector log_recruits(1, years) = 7
  init_vector log_first(2, oldest) = 4
  init_vector log_f(1, years) = -2
  init_number half_age = 4
  init_number log_q = -2
  init_vector log_sd(1, 2)
  objective_function_value nll

PROCEDURE_SECTION
  vector selectivity = logistic(ages - half_age);
  vector N(1, oldest);
  N(2, oldest) = exp(log_first);
  for (int year = 1; year <= years; year++)
  {
    vector F = exp(log_f(year)) * selectivity;
    N(1) = exp(log_recruits(year));
    log_catch(year) ~ normal(log(baranov_catch(N, F, F + M)), exp(log_sd(1)));
    log_survey(year) ~ normal(log_q + log(N), exp(log_sd(2)));
    N = survivors(N, F + M);
  }
