// Bowker's (1948) test of whether two readers' ages differ in one direction, on SIMULATED readings.

DATA_SECTION
  init_table fish("simulated-fish.csv")
  int oldest = max(max(fish.age), max(fish.second_reading))
  matrix readings(0, oldest, 0, oldest)
  !! for (int row = 1; row <= fish.rows(); row++) readings(fish.age(row), fish.second_reading(row)) += 1;

PARAMETER_SECTION
  sdreport_number statistic
  sdreport_number df
  sdreport_number p_value
  objective_function_value none

PROCEDURE_SECTION
  statistic = 0;
  df = 0;
  for (int first = 1; first <= oldest; first++)
    for (int second = 0; second < first; second++)
    {
      number pairs = readings(first, second) + readings(second, first);
      if (pairs > 0)
      {
        statistic += square(readings(first, second) - readings(second, first)) / pairs;
        df += 1;
      }
    }
  p_value = 1 - cumd_gamma(statistic / 2, df / 2);
