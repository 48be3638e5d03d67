// A von Bertalanffy curve for the aged fish, by least squares.

#include "../lib/growth.tpl"

DATA_SECTION
  init_table fish("fish.csv")
  adstring measure = "total"                   // or fork, or standard
  int with_fish_1 = 0                          // the smallest fish, whose age of 9 is doubtful
  int unbiased = 0                             // 1 gives standard errors for the variance RSS / (n - 3)

  vector is_used = (1 - is_missing(fish.age)) .* (fish.fish_id != 1 - with_fish_1)
  vector age = fish.where(is_used).age
  vector length = (measure == "fork" ? fish.where(is_used).fork_length_mm
    : measure == "standard" ? fish.where(is_used).standard_length_mm : fish.where(is_used).total_length_mm)
  number n = age.size()

PARAMETER_SECTION
  init_number linf = 550
  init_number k = 0.3
  init_number t0
  init_number log_sd = 2
  sdreport_number residual_sum_of_squares
  objective_function_value nll

PROCEDURE_SECTION
  vector expected = von_bertalanffy(age, linf, k, t0);
  length ~ normal(expected, exp(log_sd)) weight(unbiased ? (n - 3) / n : 1);
  residual_sum_of_squares = norm2(length - expected);

FINAL_SECTION
  vector ages(0, 72);
  ages.fill_seqadd(0, 0.25);
  plot_axes("Growth", "Age", "Length (mm)");
  plot_points("Growth", age, length);
  plot_line("Growth", ages, von_bertalanffy(ages, linf, k, t0));
