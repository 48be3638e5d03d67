// Weight at length: ln W = a + b ln L, in grams and millimetres.

DATA_SECTION
  init_table fish("fish.csv")
  int left_out = 0                             // the number of a fish; fish 10 is very heavy for its length
  vector length = fish.where(fish.fish_id != left_out).total_length_mm
  vector grams = 453.59237 * fish.where(fish.fish_id != left_out).weight_lb
  number centre = mean(log(length))

PARAMETER_SECTION
  init_number log_central_weight = 8           // at the mean log length, where it is independent of b
  init_number b = 3
  init_number log_sd = -2
  sdreport_number a
  objective_function_value nll

PROCEDURE_SECTION
  a = log_central_weight - b * centre;
  grams ~ lognormal(a + b * log(length), exp(log_sd));

FINAL_SECTION
  plot_axes("Weight at length", "Total length (mm)", "Weight (g)");
  plot_points("Weight at length", length, grams);
  plot_line("Weight at length", sort(length), exp(a + b * log(sort(length))));
