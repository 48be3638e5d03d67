// The chance of each age at each length, from a growth curve with normal scatter: the Louisiana sheepshead report's
// Table 17. Lengths are inch classes. Nothing is estimated.

#include "../lib/growth.tpl"

DATA_SECTION
  init_table growth("growth.csv")
  int sex = 1                                  // 1 for females, 2 for males
  number time_of_year = sex == 1 ? 1 : 0.5
  number cv = 0.05
  int oldest = 8                               // a plus group, of the ages up to 20
  vector ages(0, 20)
  !! ages.fill_seqadd(0, 1);

PARAMETER_SECTION
  sdreport_matrix key(5, 30, 0, oldest)
  objective_function_value none

PROCEDURE_SECTION
  vector inches =
    von_bertalanffy(ages + time_of_year, growth.l_inf_mm(sex), growth.k_per_year(sex), growth.t0_years(sex)) / 25.4;
  for (int inch = 5; inch <= 30; inch++)
  {
    vector log_density = -log(inches) - square((inch + 0.5 - inches) ./ (cv * inches)) / 2;
    vector density = exp(log_density - max(log_density));
    key(inch) = density(0, oldest) / sum(density);
    key(inch, oldest) = sum(density(oldest, 20)) / sum(density);
  }
