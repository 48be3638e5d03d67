// California Sheephead, 1947-2003: an age-structured model fitted to lengths, for a fish that is female first and
// male later. Alonzo, Key, Ish and MacCall (2004). Numbers are thousands, weights kg and biomass tonnes.
// README.md lists what is assumed.

#include "../lib/likelihood.tpl"
#include "../lib/population.tpl"
#include "../lib/recruitment.tpl"

DATA_SECTION
  adstring configuration = "final"             // or baseline, the model before its review
  int is_final = configuration == "final"
  int first_year = 1947
  int last_year = 2003
  int last_free_year = last_year - 3           // later recruitments are not estimated
  int oldest = 20
  int fleets = 4                               // hook and line, trap, setnet, recreational
  int recreational = 4

  // Settings. Each can be changed for a run, as can any parameter: --set M=0.15.
  adstring life_history = ""                   // a set from data/life-histories.csv
  int estimate_m = 0
  int estimate_cv = 0                          // of length at age: 1 for one CV, 2 for young and old apart
  number recruitment_emphasis = is_final ? 0.01 : 0
  int youngest_summarised = is_final ? 7 : 1   // in the ending biomass
  number historic_catch = 55.47
  number largest_sample = 200
  number tail_share = 0.001
  number future_f = 0.2                        // apical, in the projection at constant F
  int last_projection_year = last_year + 100

  // Start values and fixed biology are the published ones (Appendices 1 and 3).
  init_table published("published/parameters.csv")
  init_table published_recruits("published/recruitments.csv")
  init_table life_histories("data/life-histories.csv")

  init_table bins("data/length-bins.csv")
  vector lower_edge = bins.where("configuration", configuration).bin_lower_cm
  int bin_count = lower_edge.size()
  vector length = lower_edge + 1
  vector weight = 2.6935e-5 * pow(length, 2.857)

  init_table landings("data/catch.csv")
  matrix catches = trans({landings.hook_line_t, landings.trap_t, landings.setnet_t, landings.recreational_t})
  !! catches.rowshift(landings.year(1));

  // Three series of party-boat catch rates, and a survey of larvae. Their errors are on the arithmetic scale.
  init_table surveys("data/indices-" + configuration + ".csv")
  matrix index = surveys.value.by("index", "year")
  matrix index_sd = sqrt(log(1 + square(surveys.se.by("index", "year") ./ index)))
  int larvae = 4

  // Length samples, each with its thin tails pooled into its first and last bins.
  init_table lengths("data/lengths-" + configuration + ".csv")
  matrix sample_size = lengths.sample_size.by("fleet", "year")
  3darray counts = lengths.columns("bin_").by("fleet", "year")
  int first_sample_year = sample_size.colmin()
  int last_sample_year = min(last_year, sample_size.colmax())
  imatrix first_bin(1, fleets, first_sample_year, last_sample_year)
  imatrix last_bin(1, fleets, first_sample_year, last_sample_year)
  adstring_array fleet_name(1, fleets)
  adstring_array index_name(1, larvae)
  !! prepare_samples();

PARAMETER_SECTION
  init_bounded_number M(0.001, 3, estimate_m ? 2 : -1) = start("natural_mortality")
  init_bounded_number cv_young(0.001, 0.29, estimate_cv > 0 ? 2 : -1) = start("cv_young")
  init_bounded_number cv_old(0.001, 0.29, estimate_cv > 1 ? 2 : -1) = start("cv_old")
  init_number length_1(-1) = biology("length_age_1")
  init_number length_13(-1) = biology("length_age_13")
  init_number growth_k(-1) = biology("growth_k")
  init_number steepness(-1) = start("steepness")
  init_number sigma_r(-1) = start("sigma_r")
  init_number background_millions(-1) = start("background_recruitment")
  init_bounded_number virgin_millions(0.2, 15, is_final ? 1 : -1) = start("virgin_recruitment")
  init_bounded_vector initial(1, fleets, 0.0001, 1) = fleet_starts("_initial")
  init_bounded_vector inflection(1, fleets, 0.0001, 1) = fleet_starts("_inflection")
  init_bounded_vector slope(1, fleets, 0.0001, 5) = fleet_starts("_slope")
  init_bounded_vector recruit_millions(first_year, last_free_year, 0.00001, 50) = recruit_starts()

  matrix at_start(1, oldest, 1, bin_count)     // the share of each age in each length bin
  matrix at_midyear(1, oldest, 1, bin_count)
  vector mature(1, bin_count)
  vector female(1, bin_count)
  vector eggs(1, oldest)
  matrix selectivity_at_age(1, fleets, 1, oldest)
  matrix selected_weight(1, fleets, 1, oldest)
  matrix N(first_year, last_year, 1, oldest)
  matrix Z(first_year, last_year, 1, oldest)
  matrix F(first_year, last_year, 1, fleets)
  vector pattern(1, fleets)                    // the last year's F by fleet, scaled to a peak of 1 over ages

  sdreport_number ending_biomass
  sdreport_number exploitation
  sdreport_number mature_spr
  sdreport_number female_spr
  sdreport_number male_spr
  sdreport_number f_50
  sdreport_number exploitation_50
  sdreport_vector biomass(first_year, last_year)
  sdreport_vector spawning_output(first_year, last_year)
  sdreport_vector recruits(first_year, last_year)
  sdreport_vector exploitation_rate(first_year, last_year)
  sdreport_vector catchability(1, larvae)
  sdreport_matrix selectivity(1, fleets, 1, bin_count)
  sdreport_vector mean_effective_size(1, fleets)
  sdreport_vector effective_over_input(1, fleets)

  projected_vector biomass_at_constant_f(last_year + 1, last_projection_year)
  projected_vector biomass_under_60_20(last_year + 1, last_projection_year)
  projected_vector catch_under_60_20(last_year + 1, last_projection_year)
  objective_function_value nll

PROCEDURE_SECTION
  grow_and_select();
  abundance();
  fit_lengths();
  fit_indices();
  if (recruitment_emphasis > 0)
    penalise_recruitment();

  if (sd_phase())
    stock_status();

// Recruitment is drawn from the estimates for 1970-1995 (section 7). Under the 60/20 rule, fishing is at F50% while
// mature biomass is above 60% of its unfished level, and the catch falls in a straight line to nothing at 20%.
PROJECTION_SECTION
  vector past = recruits(1970, 1995);
  vector mature_weight = at_start * (weight .* mature);
  number unfished = mean(past) * numbers_per_recruit(total_mortality(0 * pattern)) * mature_weight;
  vector steady = survivors(N(last_year), Z(last_year));
  vector managed = steady;
  for (int year = last_year + 1; year <= last_projection_year; year++)
  {
    steady(1) = managed(1) = resample(past);
    biomass_at_constant_f(year) = steady * (at_start * weight);
    biomass_under_60_20(year) = managed * (at_start * weight);

    number left = managed * mature_weight / unfished;
    vector fishing = f_50 * min(1.0, max(0.0, 0.6 / left * (left - 0.2) / 0.4)) * pattern;
    catch_under_60_20(year) = fishing * available(managed, fishing);
    managed = survivors(managed, total_mortality(fishing));
    steady = survivors(steady, total_mortality(future_f * pattern));
  }

FINAL_SECTION
  plot_axes("recruit_millions", "Year", "Recruits (millions)");
  plot_axes("biomass", "Year", "Biomass at age 1 and over (t)");
  plot_axes("spawning_output", "Year", "Eggs (tens of millions)");
  plot_axes("recruits", "Year", "Recruits (thousands)");
  plot_axes("exploitation_rate", "Year", "Catch / biomass");
  plot_horizontal("exploitation_rate", exploitation_50, "50% of mature biomass per recruit");
  plot_axes("catchability", "Index of abundance", "Catchability");
  plot_axes("selectivity", "Length bin (2 cm each, from 18 cm)", "Selectivity of each fleet");
  plot_axes("mean_effective_size", "Fleet", "Mean effective sample size");
  plot_axes("effective_over_input", "Fleet", "Effective / input sample size");
  plot_axes("biomass_at_constant_f", "Year", "Biomass (t)");
  plot_axes("biomass_under_60_20", "Year", "Biomass (t)");
  plot_axes("catch_under_60_20", "Year", "Catch (t)");
  for (int fleet = 1; fleet <= fleets; fleet++)
    plot_axes(fleet_name(fleet) + "_length", "Length bin (2 cm each, from 18 cm)", "Share");

  plot_axes("Stock and recruitment", "Eggs in the year before (tens of millions)", "Recruits (thousands)");
  vector parents = ++spawning_output(first_year, last_free_year - 1);
  plot_points("Stock and recruitment", parents, recruits(first_year + 1, last_free_year));
  plot_spr("female", mature .* female);
  plot_spr("mature", mature);
  plot_spr("male", 1 - female);

// Length at age is normal about a von Bertalanffy curve. Fish mature as females and later become male, so eggs come
// from those that have done the first and not the second (section 5). Selectivity is logistic in length.
FUNCTION grow_and_select
  at_start = lengths_at(0);
  at_midyear = lengths_at(0.5);
  mature = logistic(biology("maturity_slope") * (length - biology("maturity_l50")));
  female = logistic(-biology("sex_change_slope") * (length - biology("sex_change_l50")));
  eggs = at_midyear * (129 * weight .* mature .* female);

  for (int fleet = 1; fleet <= fleets; fleet++)
  {
    number midpoint = length(1) + inflection(fleet) * (length(bin_count) - length(1));
    vector curve = logistic(slope(fleet) * (length - midpoint));
    selectivity(fleet) = initial(fleet) + (1 - initial(fleet)) * (curve - curve(1)) / (curve(bin_count) - curve(1));
    selectivity_at_age(fleet) = at_midyear * selectivity(fleet);
    selected_weight(fleet) = at_midyear * (selectivity(fleet) .* weight);
  }

// The shares of each age in the length bins, at a time of year. The two end bins are open.
FUNCTION matrix lengths_at(double time)
  number l_infinity = length_1 + (length_13 - length_1) / (1 - exp(-12 * growth_k));
  matrix shares(1, oldest, 1, bin_count);
  for (int age = 1; age <= oldest; age++)
  {
    number mean_length = l_infinity + (length_1 - l_infinity) * exp(-growth_k * (age + time - 1));
    number cv = estimate_cv == 1 ? cv_young : cv_young + (cv_old - cv_young) * (age - 1) / (oldest - 1.0);
    vector below(1, bin_count + 1);
    below(2, bin_count) = normal_cdf((lower_edge(2, bin_count) - mean_length) / (cv * mean_length));
    below(bin_count + 1) = 1;
    shares(age) = first_difference(below);
  }
  return shares;

// The first year is in equilibrium with the historic hook-and-line catch. Each fleet's F is whatever takes its catch.
FUNCTION abundance
  recruits = 1000 * (is_final ? virgin_millions * exp(square(sigma_r) / 2) : background_millions);
  vector historic_f(1, fleets);
  for (int step = 1; step <= 20; step++)
  {
    N(first_year) = recruits(last_year) * numbers_per_recruit(total_mortality(historic_f));
    historic_f(1) = historic_catch / available(N(first_year), historic_f)(1);
  }
  N(first_year) = recruits(last_year) * numbers_per_recruit(total_mortality(historic_f));

  recruits(first_year, last_free_year) = 1000 * recruit_millions;
  for (int year = first_year; year <= last_year; year++)
  {
    if (year > first_year)
      N(year) = survivors(N(year - 1), Z(year - 1));
    N(year, 1) = recruits(year);

    F(year) = 0;
    for (int step = 1; step <= 20; step++)
      F(year) = catches(year) ./ available(N(year), F(year));
    Z(year) = total_mortality(F(year));
    spawning_output(year) = spawning_biomass(N(year), Z(year), eggs, 5.0 / 12);
  }

FUNCTION vector total_mortality(vector fishing)
  return M + fishing * selectivity_at_age;

FUNCTION vector mean_numbers(vector numbers, vector total)
  return numbers .* (1 - exp(-total)) ./ total;

// Each fleet's catch for one unit of its F.
FUNCTION vector available(vector numbers, vector fishing)
  return selected_weight * mean_numbers(numbers, total_mortality(fishing));

// The report's terms are multinomial deviances, which are zero at a perfect fit.
FUNCTION fit_lengths
  for (int fleet = 1; fleet <= fleets; fleet++)
  {
    vector effective(first_sample_year, last_sample_year), input(first_sample_year, last_sample_year);
    for (int year = first_sample_year; year <= last_sample_year; year++)
      if (first_bin(fleet, year) > 0)
      {
        dvector observed = counts(fleet, year)(first_bin(fleet, year), last_bin(fleet, year));
        vector fitted = selectivity(fleet) .* (mean_numbers(N(year), Z(year)) * at_midyear);
        vector pooled = pool_tails(fitted / sum(fitted), observed.indexmin(), observed.indexmax());
        observed ~ multinomial(pooled) label(fleet_name(fleet) + "_length");
        add_term(fleet_name(fleet) + "_length", -dmultinom(observed, observed + 1e-300));

        input(year) = sum(observed);
        effective(year) = effective_sample_size(observed, pooled);
      }

    // Section 6 sets new sample sizes from the mean, or from the slope through the origin.
    mean_effective_size(fleet) = sum(effective) / sum(first_bin(fleet) > 0);
    effective_over_input(fleet) = effective * input / norm2(input);
  }

// Indices are lognormal, without the density's constants. Catchability is the mean ratio on the log scale.
FUNCTION fit_indices
  vector seen_by_anglers = lengths_at(7.0 / 12) * selectivity(recreational);
  for (int series = 1; series <= larvae; series++)
  {
    vector log_seen(first_year, last_year);
    int points = sum(1 - is_missing(index(series)(first_year, last_year)));
    number log_q = 0;
    for (int year = first_year; year <= last_year; year++)
      if (!is_missing(index(series, year)))
      {
        vector in_august = N(year) .* exp(-7 * Z(year) / 12);
        log_seen(year) = log(series == larvae ? spawning_output(year) : in_august * seen_by_anglers);
        log_q += (log(index(series, year)) - log_seen(year)) / points;
      }

    catchability(series) = exp(log_q);
    for (int year = first_year; year <= last_year; year++)
      if (!is_missing(index(series, year)))
      {
        index(series, year) ~ lognormal(log_q + log_seen(year), index_sd(series, year)) label(index_name(series));
        add_term(index_name(series), -log(sqrt(2 * M_PI) * index(series, year)));
      }
  }

// A weak pull towards a Beverton-Holt curve, on each deviation and on their mean and spread.
FUNCTION penalise_recruitment
  vector unfished_Z = total_mortality(0 * F(first_year));
  number per_recruit = spawning_biomass(numbers_per_recruit(unfished_Z), unfished_Z, eggs, 5.0 / 12);
  number unfished = 1000 * virgin_millions * per_recruit;
  number alpha = beverton_holt_alpha(steepness, unfished, per_recruit);
  vector deviation(first_year, last_free_year);
  for (int year = first_year; year <= last_free_year; year++)
  {
    number parents = spawning_output(max(first_year, year - 1));
    deviation(year) = log(recruits(year) / beverton_holt(parents, alpha, beverton_holt_beta(steepness, unfished)));
  }

  double n = deviation.size();
  deviation ~ normal(0, sigma_r) label("recruitment_individual") weight(recruitment_emphasis);
  add_term("recruitment_individual", -recruitment_emphasis * n * log(sqrt(2 * M_PI)));
  number spread = std_dev(deviation) * sqrt(n / (n - 1));
  number misfit = square(n * mean(deviation) / sigma_r) + square(n * (spread - sigma_r) / square(sigma_r));
  add_term("recruitment_mean", recruitment_emphasis * misfit / 2);

// Biomass per recruit is compared with its unfished level, at the F that would hold exploitation at its last value.
// The smallest life histories are barely caught, and have no such F.
FUNCTION stock_status
  vector mean_weight = at_start * weight;
  for (int year = first_year; year <= last_year; year++)
  {
    biomass(year) = N(year) * mean_weight;
    exploitation_rate(year) = sum(catches(year)) / biomass(year);
  }
  ending_biomass = N(last_year)(youngest_summarised, oldest) * mean_weight(youngest_summarised, oldest);
  exploitation = exploitation_rate(last_year);

  pattern = F(last_year) / max(Z(last_year) - M);
  number current_f =
    exploitation_above(50, exploitation) > 0 ? find_root(exploitation_above, 0, 50, exploitation) : NAN;
  mature_spr = spr(current_f, mature);
  female_spr = spr(current_f, mature .* female);
  male_spr = spr(current_f, 1 - female);
  f_50 = spr_above_half(50) < 0 ? find_root(spr_above_half, 0, 50) : NAN;
  exploitation_50 = exploitation_above(f_50, 0);

FUNCTION number spr(number apical_f, vector counted)
  vector counted_weight = at_start * (weight .* counted);
  return numbers_per_recruit(total_mortality(apical_f * pattern)) * counted_weight
    / (numbers_per_recruit(total_mortality(0 * pattern)) * counted_weight);

FUNCTION number spr_above_half(number apical_f)
  return spr(apical_f, mature) - 0.5;

FUNCTION number exploitation_above(number apical_f, number wanted)
  vector numbers = numbers_per_recruit(total_mortality(apical_f * pattern));
  return apical_f * pattern * available(numbers, apical_f * pattern) / (numbers * (at_start * weight)) - wanted;

FUNCTION void plot_spr(adstring name, vector counted)
  vector rate(0, 40), ratio(0, 40);
  for (int step = 0; step <= 40; step++)
  {
    rate(step) = exploitation_above(square(step / 25.0), 0);
    ratio(step) = spr(square(step / 25.0), counted);
  }
  plot_axes("Biomass per recruit", "Catch / biomass", "Share of unfished");
  plot_line("Biomass per recruit", rate, ratio, name);
  if (name == "mature")
    plot_vertical("Biomass per recruit", exploitation, "last year");

FUNCTION double start(adstring name)
  return published.where("configuration", configuration).where("parameter", name).value(1);

FUNCTION double biology(adstring name)
  if (life_history == "")
    return start(name);
  return life_histories.where("set", life_history).where("parameter", name).value(1);

FUNCTION dvector fleet_starts(adstring ending)
  dvector values(1, fleets);
  for (int fleet = 1; fleet <= fleets; fleet++)
    values(fleet) = start(fleet_name(fleet) + ending);
  return values;

// With a higher M or slower growth, the published recruitments are too few to supply the catches.
FUNCTION dvector recruit_starts()
  dvector values = published_recruits.where("configuration", configuration).value.by("year");
  int is_published = life_history == "" && M <= start("natural_mortality");
  return is_published ? values(first_year, last_free_year) : min(40.0, 1 + 5 * values(first_year, last_free_year));

FUNCTION prepare_samples
  for (int row = 1; row <= surveys.rows(); row++)
    index_name(levels(surveys.index)(row)) = surveys.index(row);
  for (int row = 1; row <= lengths.rows(); row++)
  {
    int fleet = levels(lengths.fleet)(row), year = lengths.year(row);
    fleet_name(fleet) = lengths.fleet(row);
    if (year > last_year)
      continue;

    dvector shares = counts(fleet, year) / sum(counts(fleet, year));
    int first = first_bin(fleet, year) = 1 + sum(cumsum(shares) <= tail_share);
    int last = last_bin(fleet, year) = sum(1 - cumsum(shares) + shares > tail_share);
    counts(fleet, year)(first, last) = min(sample_size(fleet, year), largest_sample) * pool_tails(shares, first, last);
  }
