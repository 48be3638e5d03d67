// A standardised index of abundance from SIMULATED tows: the chance of a catch times its mean size (Lo et al. 1992).
// Each part has an effect for the year, the month and the area.

DATA_SECTION
  init_table tows("simulated-tows.csv")
  adstring family = "lognormal"                // or gamma
  int first_year = min(tows.year)
  int last_year = max(tows.year)
  ivector month = levels(tows.month)
  ivector area = levels(tows.area)
  ivector any_caught = tows.fish > 0
  vector caught = tows.fish

PARAMETER_SECTION
  // The first rows are for the logit of the chance, and the second for the log of the size.
  init_matrix year_effect(1, 2, first_year, last_year)
  init_matrix month_effect(1, 2, 2, max(month))
  init_matrix area_effect(1, 2, 2, max(area))
  init_number log_spread                       // the lognormal's sd, or the gamma's coefficient of variation
  sdreport_vector index(first_year, last_year)
  objective_function_value nll

PROCEDURE_SECTION
  any_caught ~ binomial(1, logistic(predictor(1)));

  vector log_size = predictor(2);
  number spread = exp(log_spread);
  for (int tow = 1; tow <= tows.rows(); tow++)
    if (caught(tow) > 0 && family == "gamma")
      caught(tow) ~ gamma(1 / square(spread), exp(-log_size(tow)) / square(spread));
    else if (caught(tow) > 0)
      caught(tow) ~ lognormal(log_size(tow), spread);

  // Least-squares means, which give every month and area the same weight, scaled to a mean of 1.
  index = logistic(average(1)) .* exp(average(2));
  index /= mean(index);

FUNCTION vector predictor(int part)
  return year_effect(part)(tows.year) + from_zero(month_effect(part))(month) + from_zero(area_effect(part))(area);

FUNCTION vector average(int part)
  return year_effect(part) + mean(from_zero(month_effect(part))) + mean(from_zero(area_effect(part)));

// The effects of all levels, of which the first is zero.
FUNCTION vector from_zero(vector others)
  vector all(1, others.indexmax());
  all(2, others.indexmax()) = others;
  return all;
