// Poisson counts on a square grid, about a Gaussian Markov random field whose range is estimated. The data are
// SIMULATED.

DATA_SECTION
  int side = 60
  int cells = side * side
  vector count(1, cells)
  ivector cell(1, cells)
  ivector from(1, 2 * side * (side - 1))       // the pairs of neighbours
  ivector to(1, 2 * side * (side - 1))
  vector neighbours(1, cells)
  LOCAL_CALCS
    random_number_generator chance(1);
    cell.fill_seqadd(1, 1);
    int pair = 0;
    for (int here = 1; here <= cells; here++)
    {
      int row = (here - 1) / side, column = (here - 1) % side;
      count(here) = randpoisson(exp(2 + 0.6 * sin(row / 3.0) * cos(column / 2.0) + 0.3 * randn(chance)), chance);
      if (column > 0) { from(++pair) = here; to(pair) = here - 1; }
      if (row > 0) { from(++pair) = here; to(pair) = here - side; }
      neighbours(here) = (row > 0) + (row < side - 1) + (column > 0) + (column < side - 1);
    }
  END_CALCS

PARAMETER_SECTION
  init_number intercept
  init_number log_precision
  init_number log_kappa
  random_effects_vector field(1, cells)
  objective_function_value nll

PROCEDURE_SECTION
  auto structure = sparse_symmetric(cell, cell, neighbours + exp(2 * log_kappa)) + sparse_symmetric(from, to, -1);
  field ~ gmrf(0, exp(log_precision) * structure);
  count ~ poisson(exp(intercept + field));
