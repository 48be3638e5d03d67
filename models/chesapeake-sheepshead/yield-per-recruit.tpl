// Yield per recruit (Thompson and Bell 1934) with growth fitted to SIMULATED fish, and its uncertainty carried through.

#include "../lib/growth.tpl"
#include "../lib/population.tpl"

DATA_SECTION
  init_table fish("simulated-fish.csv")
  number M = 0.2
  int first_caught = 3
  number a = -13.831943                        // ln grams = a + b ln millimetres, from weight.tpl
  number b = 3.480560
  vector ages(1, 40)
  !! ages.fill_seqadd(1, 1);

PARAMETER_SECTION
  init_number linf = 550
  init_number k = 0.3
  init_number t0
  init_number log_sd = 3
  vector grams(1, 40)                          // in the middle of the year
  sdreport_number f_01                         // where the slope is a tenth of that at the origin
  sdreport_number yield_at_f_01
  objective_function_value nll

PROCEDURE_SECTION
  fish.total_length_mm ~ normal(von_bertalanffy(fish.age, linf, k, t0), exp(log_sd));
  if (sd_phase())
  {
    grams = exp(a + b * log(von_bertalanffy(ages + 0.5, linf, k, t0)));
    f_01 = find_root(slope_above, 0, 5, 0.1 * slope_above(0, 0));
    yield_at_f_01 = yield(f_01);
  }

FINAL_SECTION
  vector rates(0, 100), yields(0, 100);
  rates.fill_seqadd(0, 0.015);
  for (int step = 0; step <= 100; step++)
    yields(step) = yield(rates(step));
  plot_axes("Yield per recruit", "F", "Grams");
  plot_line("Yield per recruit", rates, yields);
  plot_vertical("Yield per recruit", f_01, "F0.1");

FUNCTION number yield(number f)
  vector F = f * (ages >= first_caught);
  return baranov_catch(numbers_per_recruit(M + F), F, M + F) * grams;

FUNCTION number slope_above(number f, number wanted)
  return (yield(f + 1e-5) - yield(f - 1e-5)) / 2e-5 - wanted;
