// Louisiana sheepshead as a state-space model: numbers at age and fishing mortality are random effects.

#include "../lib/population.tpl"

DATA_SECTION
  int first_year = 1981
  int last_year = 2013
  int oldest = 8
  number spawning_time = 0.33

  init_table biology("../louisiana-sheepshead/data/assumed-biology.csv")
  init_table maturity("../louisiana-sheepshead/data/maturity.csv")
  init_table mortality("../louisiana-sheepshead/data/natural-mortality.csv")
  vector female_share = biology.female_share.by("age")
  vector M = female_share .* mortality.female.by("age") + (1 - female_share) .* mortality.male.by("age")
  vector mature_weight = female_share .* maturity.proportion_mature.by("age") .* biology.spawning_weight_lb.by("age")

  init_table catches("../louisiana-sheepshead/data/catch-at-age.csv")
  init_table survey("../louisiana-sheepshead/data/survey-index.csv")
  3darray fleet_catch = catches.columns("age_").by("fleet", "year")
  matrix observed_catch = fleet_catch(1) + fleet_catch(2)
  vector observed_index = survey.index.by("year")

  // Fishing is too light for catches to reveal the stock's size, so the last year's F has a prior.
  number typical_f = 0.1
  number typical_f_log_sd = 0.3

PARAMETER_SECTION
  init_vector log_young_selectivity(1, 3) = -1
  init_number log_catchability = -16
  init_number mean_log_recruits = 15
  init_number log_recruitment_sd = -1
  init_number log_survival_sd = -1
  init_number log_f_sd = -1
  init_vector log_catch_sd(1, 2) = -1               // age 1, and the rest
  init_number log_index_sd = -1
  random_effects_matrix log_N(first_year, last_year, 1, oldest) = 14
  random_effects_vector log_f(first_year, last_year) = -2
  sdreport_vector ssb(first_year, last_year)
  sdreport_vector recruits(first_year, last_year)
  sdreport_vector full_f(first_year, last_year)
  objective_function_value nll

PROCEDURE_SECTION
  vector selectivity(1, oldest);
  selectivity = 1;
  selectivity(1, 3) = exp(log_young_selectivity);
  vector catch_sd(1, oldest);
  catch_sd = exp(log_catch_sd(2));
  catch_sd(1) = exp(log_catch_sd(1));

  full_f = exp(log_f);
  log_f ~ random_walk(exp(log_f_sd)) label("fishing");
  log_f(last_year) ~ normal(log(typical_f), typical_f_log_sd) label("prior on F");

  for (int year = first_year; year <= last_year; year++)
  {
    vector N = exp(log_N(year));
    vector F = full_f(year) * selectivity;
    vector Z = M + F;
    recruits(year) = N(1);
    ssb(year) = spawning_biomass(N, Z, mature_weight, spawning_time);

    log_N(year, 1) ~ normal(mean_log_recruits, exp(log_recruitment_sd)) label("recruitment");
    if (year < last_year)
      log_N(year + 1)(2, oldest) ~ normal(log(survivors(N, Z)(2, oldest)), exp(log_survival_sd)) label("survival");

    observed_catch(year) ~ lognormal(log(baranov_catch(N, F, Z)), catch_sd) label("catch at age");
    if (year >= observed_index.indexmin())
      observed_index(year) ~ lognormal(log_catchability + log(N * selectivity), exp(log_index_sd)) label("index");
  }
