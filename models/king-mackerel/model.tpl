// King mackerel of the Atlantic and the Gulf of Mexico, 1981-2006: a virtual population analysis tuned to indices.
// Cass-Calay, Ortiz and Restrepo (2008), SEDAR 16. Table numbers are the report's. README.md lists what is assumed.

#include "../lib/population.tpl"
#include "../lib/recruitment.tpl"
#include "../lib/vpa.tpl"

DATA_SECTION
  adstring run = "atlantic-base"               // or atlantic-continuity, gulf-continuity, gulf-base
  init_table runs("data/runs.csv")
  int last_year = 2006
  int last_projection_year = 2016

  // Settings. Each can be changed for a run, as in --set variance=equal.
  adstring variance = runs.where("run", run).variance(1)          // concentrated, additive, equal or estimated
  adstring recruitment = runs.where("run", run).recruitment(1)    // constant, hinge or beverton-holt
  adstring index_values = "repaired"           // or printed
  adstring start_values = "published"          // or printed: the report's first guesses, which lead to other minima
  int patch = 0                                // 1 takes the last two recruitments from the curve
  int selectivity_years = 5
  number highest_f = 1                         // Fmax, where yield per recruit has no peak below this
  number plus_ratio = 1                        // F in the plus group, over F at the age below it
  number penalty_sd = runs.where("run", run).penalty_sd(1)
  number steepness = 0.95
  number spawning_time = runs.where("run", run).spawning_month(1) / 12
  number recruitment_cv = runs.where("run", run).recruitment_cv(1)
  number msst_m = runs.where("run", run).msst_m(1)
  int first_recruit_year = runs.where("run", run).recruit_first_year(1)
  int last_recruit_year = runs.where("run", run).recruit_last_year(1)

  // Biology and catches (Tables 3.2 to 3.4 and 3.20 to 3.24).
  init_table biology("data/" + run + "/biology.csv")
  init_table catches("data/" + run + "/catch-at-age.csv")
  init_table weights("data/" + run + "/weight-at-age.csv")
  init_table terminal("data/" + run + "/terminal-f.csv")
  vector M = biology.natural_mortality.by("age")
  vector eggs = biology.maturity.by("age") .* biology.fecundity.by("age") / 1000
  matrix catch_at_age = catches.catch.by("year", "age")
  matrix weight = weights.weight_kg.by("year", "age")
  int first_year = catch_at_age.rowmin()
  int youngest = M.indexmin()
  int oldest = M.indexmax()

  // The last year's F is estimated at some ages, and linked to those at the others (Tables 3.11 and 3.30).
  vector linked_to = terminal.reference_age.by("age")
  vector link_ratio = terminal.ratio.by("age")
  vector start_f = (start_values == "printed" ? terminal.initial_f : terminal.start_f).by("age")
  ivector f_phase = 2 * is_missing(linked_to) - 1

  // Indices of abundance (Tables 3.5 to 3.8 and 3.25 to 3.29), each scaled to a geometric mean of 1.
  init_table surveys("data/" + run + "/index-settings.csv")
  init_table indices("data/" + run + "/indices.csv")
  init_table partial_catches("data/" + run + "/partial-catches.csv")
  init_table fixed_selectivity("data/" + run + "/fixed-selectivity.csv")
  int index_count = surveys.rows()
  imatrix is_observed(1, index_count, first_year, last_year)
  matrix index(1, index_count, first_year, last_year)
  matrix index_cv(1, index_count, first_year, last_year)
  3darray share(1, index_count, first_year, last_year, youngest, oldest)    // of the catch, or a fixed selectivity
  !! for (int series = 1; series <= index_count; series++) read_index(series);

PARAMETER_SECTION
  init_bounded_number_vector log_terminal_f(youngest, oldest, -12, 1.5, f_phase)
  init_bounded_vector added_variance(1, index_count, 0, 4, variance == "estimated" ? 1 : -1)

  matrix N(first_year, last_year, youngest, oldest)
  matrix F(first_year, last_year, youngest, oldest)
  3darray selectivity(1, index_count, first_year, last_year, youngest, oldest)
  matrix residual(1, index_count, first_year, last_year)
  matrix sigma(1, index_count, first_year, last_year)
  vector pattern(youngest, oldest)             // recent F at age, scaled to a peak of 1
  number curve_recruits                        // the stock-recruitment curve's plateau, or R0
  number curve_ssb                             // its hinge, or the unfished spawning stock

  sdreport_vector ssb(first_year, last_year)
  sdreport_vector recruits(first_year, last_year)
  sdreport_vector apical_f(first_year, last_year)
  sdreport_vector terminal_f(youngest, oldest)
  sdreport_vector next_numbers(youngest + 1, oldest)
  sdreport_vector catchability(1, index_count)
  sdreport_number ssb_2006
  sdreport_number f_30
  sdreport_number msst
  sdreport_number ssb_30
  sdreport_number yield_30_lb
  sdreport_number f_40
  sdreport_number f_current
  sdreport_number f_over_f_30
  sdreport_number ssb_over_msst
  sdreport_number chi_square
  sdreport_number objective_with_constants
  sdreport_number aic
  sdreport_number aicc
  sdreport_number bic

  // Rows are fishing at F30%, F40%, current F and Fmax, and at 65%, 75% and 85% of F30%.
  sdreport_vector future_f(1, 7)
  sdreport_matrix future_ssb(1, 7, last_year + 1, last_projection_year)
  sdreport_matrix future_biomass(1, 7, last_year + 1, last_projection_year)
  sdreport_matrix future_yield(1, 7, last_year + 1, last_projection_year)

  projected_number overfished                  // 1 or 0 in each replicate, so that its mean is a probability
  projected_number overfishing
  objective_function_value objective

PRELIMINARY_CALCS_SECTION
  for (int age = youngest; age <= oldest; age++)
    if (f_phase(age) > 0)
      log_terminal_f(age) = log(start_f(age));
  if (variance != "concentrated")
    added_variance = square(surveys.added_sd);

PROCEDURE_SECTION
  work_backwards();
  fit_indices();
  if (penalty_sd > 0)
    penalise_vulnerability();

  if (sd_phase())
  {
    fit_statistics();
    stock_status(0, 0);
    project();
  }

// In a bootstrap, patched recruits scatter about the curve.
PROJECTION_SECTION
  number sd = sqrt(log(1 + square(recruitment_cv)));
  if (patch)
    stock_status(random_normal(0, sd), random_normal(0, sd));
  overfished = ssb_over_msst < 1;
  overfishing = f_over_f_30 > 1;

// This runs once, at the estimates, so the curve stays fixed in standard errors and bootstraps, as in the report.
REPORT_SECTION
  describe_stock();
  vector used = recruits(first_recruit_year, last_recruit_year);
  curve_recruits = recruitment == "beverton-holt" ? geometric_mean(used) : mean(used);
  curve_ssb = curve_recruits * ssb_per_recruit(0);
  if (recruitment == "hinge")
    curve_ssb = mean(sort(ssb)(first_year, first_year + 4));

  report << setprecision(8) << "# numbers at age" << endl << N << endl << "# F at age" << endl << F << endl;
  for (int series = 1; series <= index_count; series++)
    report << "# selectivity of " << surveys.index(series) << endl << selectivity(series) << endl;

FINAL_SECTION
  plot_axes("ssb", "Year", "Spawning stock (billions of eggs)");
  plot_horizontal("ssb", msst, "MSST");
  plot_axes("recruits", "Year", "Recruits");
  plot_axes("apical_f", "Year", "Highest F at any age");
  plot_horizontal("apical_f", f_30, "F30%");
  plot_axes("terminal_f", "Age", "F in the last year");
  plot_axes("next_numbers", "Age", "Numbers at the start of the next year");
  plot_axes("catchability", "Index of abundance", "Catchability");
  plot_axes("future_f", "Policy: F30%, F40%, current, Fmax, 65, 75, 85% of F30%", "Apical F");
  plot_axes("future_ssb", "Year", "Spawning stock under each policy");
  plot_horizontal("future_ssb", msst, "MSST");
  plot_axes("future_biomass", "Year", "Biomass under each policy (t)");
  plot_axes("future_yield", "Year", "Yield under each policy (t)");

  plot_axes("Stock status", "Spawning stock / MSST", "F / F30%");
  plot_points("Stock status", ssb / msst, apical_f / f_30);
  plot_vertical("Stock status", 1, "overfished to the left");
  plot_horizontal("Stock status", 1, "overfishing above");

  vector stock(0, 100), young(0, 100);
  stock.fill_seqadd(0, max(ssb) / 100);
  for (int step = 0; step <= 100; step++)
    young(step) = recruits_from(stock(step));
  plot_axes("Stock and recruitment", "Spawning stock (billions of eggs)", "Recruits");
  plot_points("Stock and recruitment", ssb, recruits);
  plot_line("Stock and recruitment", stock, young);

// The last year's F gives its numbers, and each earlier year follows from the one after it (Table 3.9).
FUNCTION work_backwards
  for (int age = youngest; age <= oldest; age++)
    F(last_year, age) =
      f_phase(age) > 0 ? exp(log_terminal_f(age)) : link_ratio(age) * exp(log_terminal_f(int(linked_to(age))));

  for (int year = last_year; year >= first_year; year--)
  {
    if (year < last_year)
      F(year) = f_from_next_year(N(year + 1), catch_at_age(year), M, plus_ratio);
    N(year) = numbers_from_catch(catch_at_age(year), F(year), M);
  }

// Indices are lognormal (Table 3.10). Catchability, and in two options the variance, are at their best values.
FUNCTION fit_indices
  matrix log_abundance(1, index_count, first_year, last_year);
  for (int series = 1; series <= index_count; series++)
  {
    find_selectivity(series);
    vector precision(first_year, last_year);
    for (int year = first_year; year <= last_year; year++)
      if (is_observed(series, year))
      {
        log_abundance(series, year) = log(abundance(series, year));
        residual(series, year) = log(index(series, year)) - log_abundance(series, year);
        precision(year) = uses_cv() ? 1 / (log(1 + square(index_cv(series, year))) + added_variance(series)) : 1;
        sigma(series, year) = 1 / sqrt(precision(year));
      }

    number log_q = precision * residual(series) / sum(precision);
    catchability(series) = exp(log_q);
    log_abundance(series) += log_q;
    residual(series) = is_observed(series) .* (residual(series) - log_q);
    if (variance == "concentrated")
      sigma(series) = sqrt(norm2(residual(series)) / sum(is_observed(series)));
  }

  if (variance == "equal")
    sigma = sqrt(norm2(residual) / sum(is_observed));

  // The report's objective leaves out the density's constants.
  for (int series = 1; series <= index_count; series++)
    for (int year = first_year; year <= last_year; year++)
      if (is_observed(series, year))
      {
        adstring name = surveys.index(series);
        index(series, year) ~ lognormal(log_abundance(series, year), sigma(series, year)) label(name);
        add_term(name, -log(sqrt(2 * M_PI) * index(series, year)));
      }

FUNCTION int uses_cv()
  return variance == "additive" || variance == "estimated";

// An index's own part of F, scaled to a peak of 1: year by year (Powers and Restrepo 1992), or summed over the years
// that have an index value (Butterworth and Geromont 1999).
FUNCTION void find_selectivity(int series)
  adstring method = surveys.selectivity(series);
  vector total(youngest, oldest);
  for (int year = first_year; year <= last_year; year++)
    if (is_observed(series, year))
      total += share(series, year) .* F(year);

  for (int year = first_year; year <= last_year; year++)
    if (is_observed(series, year))
    {
      vector own = method == "powers_restrepo" ? share(series, year) .* F(year) : total;
      selectivity(series, year) =
        method == "fixed" ? share(series, year) : own / max(own(surveys.first_age(series), surveys.last_age(series)));
    }

// What an index sees: numbers or weight, averaged over the year or at one month of it.
FUNCTION number abundance(int series, int year)
  vector Z = F(year) + M;
  vector alive = surveys.timing(series) == "average" ? mean_survival(Z) : exp(-surveys.month(series) / 12 * Z);
  vector seen = N(year) .* alive;
  if (surveys.units(series) == "biomass")
    seen = seen .* weight(year);
  return selectivity(series, year) * seen;

// The pattern of F at ages 3 to 9 may change only slowly over the last three years.
FUNCTION penalise_vulnerability
  for (int year = last_year - 1; year <= last_year; year++)
  {
    vector change = log(vulnerability(year) ./ vulnerability(year - 1));
    change ~ normal(0, penalty_sd) label("vulnerability");
    add_term("vulnerability", -change.size() * log(sqrt(2 * M_PI)));
  }

FUNCTION vector vulnerability(int year)
  return F(year)(3, 9) / max(F(year)(youngest, oldest - 1));

// Tables 3.13 and 3.32. The count of parameters includes the catchabilities.
FUNCTION fit_statistics
  double points = sum(is_observed);
  double parameters = sum(f_phase > 0) + index_count * (variance == "estimated" ? 2 : 1);
  objective_with_constants = objective + points * log(sqrt(2 * M_PI));
  aic = 2 * objective_with_constants + 2 * parameters;
  aicc = aic + 2 * parameters * (parameters + 1) / (points - parameters - 1);
  bic = 2 * objective_with_constants + parameters * log(points);

  chi_square = 0;
  for (int series = 1; series <= index_count; series++)
    for (int year = first_year; year <= last_year; year++)
      if (is_observed(series, year))
      {
        number spread = square(sigma(series, year));
        chi_square += square(exp(residual(series, year) - spread / 2) - 1) / (exp(spread) - 1);
      }

FUNCTION describe_stock
  for (int year = first_year; year <= last_year; year++)
  {
    ssb(year) = spawning_stock(N(year), F(year));
    recruits(year) = N(year, youngest);
    apical_f(year) = max(F(year));
  }
  terminal_f = F(last_year);
  next_numbers = survivors(N(last_year), F(last_year) + M)(youngest + 1, oldest);

// Benchmarks (Tables 3.18, 3.42 and 3.43). The arguments are the log errors of the two patched recruitments.
FUNCTION void stock_status(number earlier_error, number later_error)
  if (patch)
  {
    set_numbers(last_year - 1, youngest, exp(earlier_error) * recruits_from(stock_in(last_year - 1)));
    set_numbers(last_year, youngest + 1, survivors(N(last_year - 1), F(last_year - 1) + M)(youngest + 1));
    set_numbers(last_year, youngest, exp(later_error) * recruits_from(stock_in(last_year)));
  }
  describe_stock();

  pattern = 0;
  for (int year = last_year - selectivity_years + 1; year <= last_year; year++)
    pattern += log(F(year)) / selectivity_years;
  f_current = exp(max(pattern));
  pattern = exp(pattern) / f_current;

  f_30 = find_root(spr_above, 0, 20, 0.3);
  f_40 = find_root(spr_above, 0, 20, 0.4);
  number settled_recruits = equilibrium_recruits(ssb_per_recruit(f_30));
  ssb_30 = settled_recruits * ssb_per_recruit(f_30);
  yield_30_lb = settled_recruits * yield_per_recruit(f_30) * 2.20462;
  msst = (1 - msst_m) * ssb_30;
  ssb_2006 = ssb(last_year);
  ssb_over_msst = ssb(last_year) / msst;
  f_over_f_30 = apical_f(last_year) / f_30;

// New numbers in one cell, with the F that still gives its catch.
FUNCTION void set_numbers(int year, int age, number numbers)
  N(year, age) = numbers;
  F(year, age) = find_root(catch_above_observed, 0, 50, year, age);

FUNCTION number catch_above_observed(number f, int year, int age)
  return N(year, age) * f / (f + M(age)) * (1 - exp(-f - M(age))) - catch_at_age(year, age);

// Fishing at a constant rate, with the last year's weights, in tonnes (Tables 3.44 to 3.46).
FUNCTION project
  number f_max = yield_slope(highest_f) > 0 ? highest_f : find_root(yield_slope, 0.01, highest_f);
  vector rates = {f_30, f_40, f_current, f_max, 0.65 * f_30, 0.75 * f_30, 0.85 * f_30};
  future_f = rates;
  for (int policy = 1; policy <= 7; policy++)
  {
    vector fishing = future_f(policy) * pattern;
    vector numbers = survivors(N(last_year), F(last_year) + M);
    for (int year = last_year + 1; year <= last_projection_year; year++)
    {
      numbers(youngest) = recruits_from(spawning_stock(numbers, fishing));
      future_ssb(policy, year) = spawning_stock(numbers, fishing);
      future_biomass(policy, year) = (numbers .* mean_survival(fishing + M)) * weight(last_year) / 1000;
      future_yield(policy, year) = baranov_catch(numbers, fishing, fishing + M) * weight(last_year) / 1000;
      numbers = survivors(numbers, fishing + M);
    }
  }

// The three stock-recruitment curves (Tables 3.17 and 3.40).
FUNCTION number recruits_from(number stock)
  if (recruitment == "constant")
    return curve_recruits;
  if (recruitment == "hinge")
    return curve_recruits * min(1.0, stock / curve_ssb);
  return beverton_holt(stock, curve_alpha(), beverton_holt_beta(steepness, curve_ssb));

FUNCTION number equilibrium_recruits(number per_recruit)
  if (recruitment == "beverton-holt")
    return curve_alpha() - beverton_holt_beta(steepness, curve_ssb) / per_recruit;
  return recruitment == "constant" || curve_recruits * per_recruit >= curve_ssb ? curve_recruits : 0;

FUNCTION number curve_alpha()
  return beverton_holt_alpha(steepness, curve_ssb, curve_ssb / curve_recruits);

FUNCTION number spawning_stock(vector numbers, vector fishing)
  return spawning_biomass(numbers, fishing + M, eggs, spawning_time);

FUNCTION number stock_in(int year)
  return spawning_stock(N(year), F(year));

FUNCTION number ssb_per_recruit(number apical)
  return spawning_stock(numbers_per_recruit(apical * pattern + M), apical * pattern);

FUNCTION number yield_per_recruit(number apical)
  vector Z = apical * pattern + M;
  return baranov_catch(numbers_per_recruit(Z), apical * pattern, Z) * weight(last_year);

FUNCTION number spr_above(number apical, number wanted)
  return ssb_per_recruit(apical) / ssb_per_recruit(0) - wanted;

FUNCTION number yield_slope(number apical)
  return yield_per_recruit(1.001 * apical) - yield_per_recruit(0.999 * apical);

FUNCTION void read_index(int series)
  adstring name = surveys.index(series);
  auto rows = indices.where("index", name);
  dvector values = (index_values == "printed" ? rows.printed_value : rows.value).by("year");
  for (int year = max(first_year, values.indexmin()); year <= min(last_year, values.indexmax()); year++)
    if (!is_missing(values(year)))
    {
      is_observed(series, year) = 1;
      index(series, year) = values(year);
      index_cv(series, year) = rows.cv.by("year")(year);
      for (int age = surveys.first_age(series); age <= surveys.last_age(series); age++)
        share(series, year, age) = surveys.selectivity(series) == "fixed"
          ? fixed_selectivity.where("index", name).selectivity.by("age")(age)
          : partial_catches.where("index", name).where("year", year).catch.by("age")(age) / catch_at_age(year, age);
    }

  index(series) /= exp(sum(log(index(series) + 1 - is_observed(series))) / sum(is_observed(series)));
