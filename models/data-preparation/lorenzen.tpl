// Natural mortality that falls with weight (Lorenzen 1996), scaled to a given mean over the fished ages: equations 6
// and 7 of the Louisiana sheepshead report. Nothing is estimated.

#include "../lib/growth.tpl"

DATA_SECTION
  init_table growth("growth.csv")
  number mean_m = 0.21
  number exponent = -0.288
  int first_fished = 1
  int oldest = 20
  number time_of_year = 0.5
  vector ages(1, oldest)
  !! ages.fill_seqadd(1, 1);

PARAMETER_SECTION
  sdreport_matrix M(1, growth.rows(), 1, oldest)    // females, then males
  objective_function_value none

PROCEDURE_SECTION
  for (int sex = 1; sex <= growth.rows(); sex++)
  {
    vector mm =
      von_bertalanffy(ages + time_of_year, growth.l_inf_mm(sex), growth.k_per_year(sex), growth.t0_years(sex));
    vector curve = pow(5.46e-5 * pow(mm, 2.86), exponent);
    M(sex) = mean_m * curve / mean(curve(first_fished, oldest));
  }
