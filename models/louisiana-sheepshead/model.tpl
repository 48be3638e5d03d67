// Sheepshead in Louisiana waters, 1981-2013: a statistical catch-at-age model with two fleets and one survey.
// West, Davis, Beck, Adriance and Powers (2015), Louisiana Department of Wildlife and Fisheries.
// Table, equation and section numbers are the report's. Weights are in pounds. README.md lists what is assumed.

#include "../lib/likelihood.tpl"
#include "../lib/population.tpl"
#include "../lib/recruitment.tpl"
#include "../lib/selectivity.tpl"

DATA_SECTION
  int first_year = 1981
  int last_year = 2013
  int first_survey_year = 1985
  int oldest = 8                               // a plus group
  vector ages(1, oldest)
  !! ages.fill_seqadd(1, 1);

  // Settings (section 6.2). Each can be changed for a run, as in --set steepness=0.7.
  number steepness = 0.8
  number spawning_time = 0.33
  number recruitment_cv = 0.5
  number yield_cv = 0.2
  number early_sample_size = 10                // effective size of a fleet's age sample, to 2002
  number late_sample_size = 50                 // and from 2003
  number survey_sample_size = 10
  number spr_limit = 0.3

  // Life history (sections 3.4 to 3.6). Spawning biomass counts mature females.
  init_table biology("data/assumed-biology.csv")
  init_table maturity("data/maturity.csv")
  init_table mortality("data/natural-mortality.csv")
  vector female_share = biology.female_share.by("age")
  vector M = female_share .* mortality.female.by("age") + (1 - female_share) .* mortality.male.by("age")
  vector mature_weight = female_share .* maturity.proportion_mature.by("age") .* biology.spawning_weight_lb.by("age")

  // The fisheries (Tables 13 to 16). Fleets are numbered in the order in which the files list them.
  int commercial = 1
  int recreational = 2
  init_table landings("data/yield.csv")
  init_table catches("data/catch-at-age.csv")
  init_table weights("data/catch-weight-at-age.csv")
  matrix observed_yield = landings.yield_lb.by("fleet", "year")
  3darray observed_catch = catches.columns("age_").by("fleet", "year")
  3darray catch_weight = weights.columns("age_").by("fleet", "year")

  // The trammel-net survey (Tables 9 and 19).
  init_table survey("data/survey-index.csv")
  init_table survey_ages("data/survey-age-composition.csv")
  vector observed_index(first_survey_year, last_year) = survey.index.by("year")
  vector index_cv(first_survey_year, last_year) = survey.cv.by("year")
  matrix observed_survey_ages = survey_ages.columns("age_").by("year")

  // The index for 1998-2004 is illegible. The series averages 1, which gives the mean of those seven years.
  number lost_index = 1.276
  number lost_index_cv = 0.23
  LOCAL_CALCS
    for (int year = first_survey_year; year <= last_year; year++)
      if (is_missing(observed_index(year)))
      {
        observed_index(year) = lost_index;
        index_cv(year) = lost_index_cv;
      }
  END_CALCS

  // The four selectivity curves.
  int early_commercial_gear = 1
  int late_commercial_gear = 2
  int recreational_gear = 3
  int survey_gear = 4
  int gear_change_year = 1997

PARAMETER_SECTION
  init_number log_unfished_ssb = log(3e7)
  init_bounded_vector first_millions(2, oldest, 0.001, 50) = 1    // fish of each age in the first year
  init_bounded_dev_vector recruitment_deviation(first_year, last_year, -5, 5, 2)
  init_vector log_first_f(commercial, recreational) = log(0.05)
  init_matrix log_f_step(commercial, recreational, first_year + 1, last_year)
  init_number log_catchability = log(1e-7)
  init_bounded_vector rise_age(1, 4, 0, 8, 2) = 2
  init_bounded_vector rise_width(1, 4, 0.1, 8, 2) = 1
  init_bounded_vector fall_age(1, 4, 0, 8, 2) = 6
  init_bounded_vector fall_width(1, 4, 0.1, 8, 2) = 4

  3darray fleet_F(commercial, recreational, first_year, last_year, 1, oldest)
  3darray fitted_catch(commercial, recreational, first_year, last_year, 1, oldest)
  matrix N(first_year, last_year, 1, oldest)
  matrix F(first_year, last_year, 1, oldest)
  matrix Z(first_year, last_year, 1, oldest)
  vector expected_recruits(first_year, last_year)
  number unfished_ssb_per_recruit
  number alpha
  number beta
  vector pattern(1, oldest)                    // current F at age, scaled to a peak of 1
  vector current_numbers(1, oldest)
  vector current_weight(1, oldest)

  sdreport_vector ssb(first_year, last_year)
  sdreport_vector recruits(first_year, last_year)
  sdreport_vector average_f(first_year, last_year)
  sdreport_number unfished_ssb
  sdreport_number f_30
  sdreport_number ssb_30
  sdreport_number yield_30
  sdreport_number current_spr
  sdreport_number f_over_f_30
  sdreport_number ssb_over_ssb_30
  sdreport_vector spr(first_year, last_year)
  sdreport_vector f_multiplier_total(first_year, last_year)
  sdreport_matrix selectivity(1, 4, 1, oldest)
  projected_number overfishing                 // 1 or 0 in each posterior draw, so that its mean is a probability
  projected_number overfished
  objective_function_value nll

PROCEDURE_SECTION
  fishing_mortality();
  abundance();
  fit_fisheries();
  fit_survey();

  // The report centres this density on the realised recruits. Its ln(expected) term is what sets the stock's scale.
  expected_recruits ~ lognormal(log(recruits), log_sd(recruitment_cv)) label("recruitment");

  if (sd_phase())
    reference_points();

PROJECTION_SECTION
  overfishing = f_over_f_30 > 1;
  overfished = ssb_over_ssb_30 < 1;

REPORT_SECTION
  report << setprecision(8) << "# numbers at age" << endl << N << endl << "# F at age" << endl << F << endl;

FINAL_SECTION
  plot_axes("ssb", "Year", "Spawning biomass (lb)");
  plot_horizontal("ssb", ssb_30, "SSB30%");
  plot_axes("recruits", "Year", "Recruits at age 1");
  plot_axes("average_f", "Year", "Average F");
  plot_horizontal("average_f", f_30, "F30%");
  plot_axes("spr", "Year", "Spawning potential ratio");
  plot_axes("selectivity", "Age", "Selectivity of each gear");
  plot_axes("yield", "Year", "Yield (lb)");
  plot_axes("catch at age", "Age", "Share");
  plot_axes("survey ages", "Age", "Share");

  plot_axes("Stock status", "SSB / SSB30%", "F / F30%");
  plot_points("Stock status", ssb / ssb_30, average_f / f_30);
  plot_vertical("Stock status", 1, "overfished to the left");
  plot_horizontal("Stock status", 1, "overfishing above");
  plot_equilibrium();

// Fishing mortality is separable: a multiplier for each fleet and year, times the gear's selectivity at age.
FUNCTION fishing_mortality
  for (int gear = 1; gear <= 4; gear++)
    selectivity(gear) =
      double_logistic_selectivity(ages, rise_age(gear), rise_width(gear), fall_age(gear), fall_width(gear));

  vector log_multiplier = log_first_f;
  for (int year = first_year; year <= last_year; year++)
  {
    if (year > first_year)
      log_multiplier += column(log_f_step, year);
    vector multiplier = exp(log_multiplier);
    int commercial_gear = year < gear_change_year ? early_commercial_gear : late_commercial_gear;
    fleet_F(commercial, year) = multiplier(commercial) * selectivity(commercial_gear);
    fleet_F(recreational, year) = multiplier(recreational) * selectivity(recreational_gear);
    f_multiplier_total(year) = sum(multiplier);
    F(year) = fleet_F(commercial, year) + fleet_F(recreational, year);
    Z(year) = M + F(year);
  }

// Cohorts decay from free numbers in the first year. Recruits scatter about a Beverton-Holt curve of the previous
// year's spawning biomass; the first year uses its own, to which the immature recruits add nothing.
FUNCTION abundance
  unfished_ssb = exp(log_unfished_ssb);
  unfished_ssb_per_recruit = ssb_per_recruit(M);
  alpha = beverton_holt_alpha(steepness, unfished_ssb, unfished_ssb_per_recruit);
  beta = beverton_holt_beta(steepness, unfished_ssb);

  N.initialize();
  N(first_year)(2, oldest) = 1e6 * first_millions;
  number parents = spawning_biomass(N(first_year), Z(first_year), mature_weight, spawning_time);
  for (int year = first_year; year <= last_year; year++)
  {
    if (year > first_year)
      N(year) = survivors(N(year - 1), Z(year - 1));
    expected_recruits(year) = beverton_holt(parents, alpha, beta);
    recruits(year) = expected_recruits(year) * exp(recruitment_deviation(year));
    N(year, 1) = recruits(year);
    ssb(year) = spawning_biomass(N(year), Z(year), mature_weight, spawning_time);
    average_f(year) = N(year) * F(year) / sum(N(year));
    parents = ssb(year);
  }

// Each fleet's yield is lognormal, and its catch at age multinomial.
FUNCTION fit_fisheries
  for (int fleet = commercial; fleet <= recreational; fleet++)
    for (int year = first_year; year <= last_year; year++)
    {
      fitted_catch(fleet, year) = baranov_catch(N(year), fleet_F(fleet, year), Z(year));
      number yield = fitted_catch(fleet, year) * catch_weight(fleet, year);
      observed_yield(fleet, year) ~ lognormal(log(yield), log_sd(yield_cv)) label("yield");

      double sample_size = year <= 2002 ? early_sample_size : late_sample_size;
      fit_composition("catch at age", observed_catch(fleet, year), fitted_catch(fleet, year), sample_size);
    }

// The survey sees the fish that are alive at the end of the year.
FUNCTION fit_survey
  vector index(first_survey_year, last_year);
  for (int year = first_survey_year; year <= last_year; year++)
  {
    vector available = N(year) .* exp(-Z(year)) .* selectivity(survey_gear);
    index(year) = exp(log_catchability) * sum(available);
    fit_composition("survey ages", observed_survey_ages(year), available, survey_sample_size);
  }
  observed_index ~ lognormal(log(index), log_sd(index_cv)) label("index");

// The limit is the fishing rate that leaves 30% of the unfished spawning biomass per recruit (section 6.4).
// "Current" conditions are means over the last three years.
FUNCTION reference_points
  int from = last_year - 2;
  vector current_F(1, oldest);
  current_numbers = 0;
  current_weight = 0;
  for (int year = from; year <= last_year; year++)
  {
    current_F += log(F(year)) / 3;
    current_numbers += N(year) / 3;
    current_weight += weight_in_catch(year) / 3;
  }
  current_F = exp(current_F);

  pattern = current_F / max(current_F);
  vector limit_F = find_root(spr_above_limit, 0, 10) * pattern;
  f_30 = current_numbers * limit_F / sum(current_numbers);
  ssb_30 = equilibrium_ssb(limit_F);
  yield_30 = equilibrium_yield(limit_F);

  // The spawning potential ratio that would hold the stock at a given biomass.
  number current_ssb = geometric_mean(ssb(from, last_year));
  spr = (ssb + beta) / (alpha * unfished_ssb_per_recruit);
  current_spr = (current_ssb + beta) / (alpha * unfished_ssb_per_recruit);
  f_over_f_30 = geometric_mean(average_f(from, last_year)) / f_30;
  ssb_over_ssb_30 = current_ssb / ssb_30;

// The stock and its yield once they have settled at each of a range of fishing rates.
FUNCTION plot_equilibrium
  vector rate(0, 100), stock(0, 100), young(0, 100), yield(0, 100);
  for (int step = 0; step <= 100; step++)
  {
    vector F_at_age = 0.01 * step * pattern;
    rate(step) = current_numbers * F_at_age / sum(current_numbers);
    stock(step) = max(0.0, equilibrium_ssb(F_at_age));
    young(step) = beverton_holt(stock(step), alpha, beta);
    yield(step) = equilibrium_yield(F_at_age);
  }
  plot_axes("Equilibrium yield", "Average F", "Yield (lb)");
  plot_line("Equilibrium yield", rate, yield);
  plot_vertical("Equilibrium yield", f_30, "F30%");
  plot_axes("Equilibrium spawning biomass", "Average F", "Spawning biomass (lb)");
  plot_line("Equilibrium spawning biomass", rate, stock);
  plot_vertical("Equilibrium spawning biomass", f_30, "F30%");
  plot_axes("Stock and recruitment", "Spawning biomass in the year before (lb)", "Recruits at age 1");
  plot_points("Stock and recruitment", ++ssb(first_year, last_year - 1), recruits(first_year + 1, last_year));
  plot_line("Stock and recruitment", stock, young);

FUNCTION number equilibrium_ssb(vector F_at_age)
  return alpha * ssb_per_recruit(M + F_at_age) - beta;

FUNCTION number equilibrium_yield(vector F_at_age)
  number young = beverton_holt(max(0.0, equilibrium_ssb(F_at_age)), alpha, beta);
  return baranov_catch(young * numbers_per_recruit(M + F_at_age), F_at_age, M + F_at_age) * current_weight;

FUNCTION number ssb_per_recruit(vector total_mortality)
  return spawning_biomass(numbers_per_recruit(total_mortality), total_mortality, mature_weight, spawning_time);

FUNCTION number spr_above_limit(number apical_f)
  return ssb_per_recruit(M + apical_f * pattern) / unfished_ssb_per_recruit - spr_limit;

// Mean weight at age over both fleets' catches.
FUNCTION vector weight_in_catch(int year)
  vector numbers(1, oldest);
  vector biomass(1, oldest);
  for (int fleet = commercial; fleet <= recreational; fleet++)
  {
    numbers += observed_catch(fleet, year);
    biomass += observed_catch(fleet, year) .* catch_weight(fleet, year);
  }
  return biomass ./ numbers;
