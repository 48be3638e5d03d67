// The twin of models/louisiana-sheepshead/model.tpl, without its reference points.
DATA_SECTION
  init_int first_year
  init_int last_year
  init_int first_survey_year
  init_int gear_change_year
  init_int oldest
  init_number steepness
  init_number spawning_time
  init_number recruitment_cv
  init_number yield_cv
  init_number early_sample_size
  init_number late_sample_size
  init_number survey_sample_size
  init_vector ages(1,oldest)
  init_vector M(1,oldest)
  init_vector mature_weight(1,oldest)
  init_matrix observed_yield(1,2,first_year,last_year)
  init_3darray observed_catch(1,2,first_year,last_year,1,oldest)
  init_3darray catch_weight(1,2,first_year,last_year,1,oldest)
  init_vector observed_index(first_survey_year,last_year)
  init_vector index_cv(first_survey_year,last_year)
  init_matrix observed_survey_ages(first_survey_year,last_year,1,oldest)
  number constant
  number per_recruit

PARAMETER_SECTION
  init_number log_unfished_ssb
  init_bounded_vector first_millions(2,oldest,0.001,50)
  init_bounded_dev_vector recruitment_deviation(first_year,last_year,-5,5,2)
  init_vector log_first_f(1,2)
  init_matrix log_f_step(1,2,first_year+1,last_year)
  init_number log_catchability
  init_bounded_vector rise_age(1,4,0,8,2)
  init_bounded_vector rise_width(1,4,0.1,8,2)
  init_bounded_vector fall_age(1,4,0,8,2)
  init_bounded_vector fall_width(1,4,0.1,8,2)
  matrix selectivity(1,4,1,oldest)
  matrix F(1,2,1,oldest)
  vector N(1,oldest)
  sdreport_vector ssb(first_year,last_year)
  sdreport_vector recruits(first_year,last_year)
  sdreport_vector average_f(first_year,last_year)
  objective_function_value nll

PRELIMINARY_CALCS_SECTION
  constant = 0;
  for (int year = first_year; year <= last_year; year++)
  {
    for (int fleet = 1; fleet <= 2; fleet++)
      to_counts(observed_catch(fleet, year), year <= 2002 ? early_sample_size : late_sample_size);
    if (year >= first_survey_year)
      to_counts(observed_survey_ages(year), survey_sample_size);
  }
  double alive = 1;
  per_recruit = 0;
  for (int age = 1; age <= oldest; alive *= exp(-M(age++)))
    per_recruit += alive * mature_weight(age) * exp(-spawning_time * M(age)) / (age < oldest ? 1 : 1 - exp(-M(age)));

PROCEDURE_SECTION
  for (int gear = 1; gear <= 4; gear++)
  {
    dvar_vector curve = 1.0 / elem_prod(
      1.0 + exp((rise_age(gear) - ages) / rise_width(gear)), 1.0 + exp((ages - fall_age(gear)) / fall_width(gear)));
    selectivity(gear) = curve / max(curve);
  }
  dvariable alpha = 4 * steepness * exp(log_unfished_ssb) / (per_recruit * (5 * steepness - 1));
  dvariable beta = exp(log_unfished_ssb) * (1 - steepness) / (5 * steepness - 1);
  dvar_vector log_f = 1.0 * log_first_f;
  nll = constant;
  N(1) = 0;
  N(2, oldest) = 1e6 * first_millions;
  for (int year = first_year; year <= last_year; year++)
  {
    if (year > first_year)
      log_f += column(log_f_step, year);
    F(1) = exp(log_f(1)) * selectivity(year < gear_change_year ? 1 : 2);
    F(2) = exp(log_f(2)) * selectivity(3);
    dvar_vector Z = M + F(1) + F(2);
    dvar_vector spawning = elem_prod(mature_weight, exp(-spawning_time * Z));
    dvariable parents = N * spawning;
    if (year > first_year)
      parents = ssb(year - 1);
    dvariable expected = alpha * parents / (beta + parents);
    recruits(year) = N(1) = expected * exp(recruitment_deviation(year));
    ssb(year) = N * spawning;
    if (sd_phase())
      average_f(year) = N * (Z - M) / sum(N);
    nll += log(expected) + normal(recruitment_deviation(year), recruitment_cv);

    dvar_vector alive = elem_prod(N, exp(-Z));
    dvar_vector exposed = elem_div(N - alive, Z);
    for (int fleet = 1; fleet <= 2; fleet++)
    {
      dvar_vector caught = elem_prod(F(fleet), exposed);
      double observed = observed_yield(fleet, year);
      nll += log(observed) + normal(log(caught * catch_weight(fleet, year) / observed), yield_cv);
      nll -= observed_catch(fleet, year) * log(caught / sum(caught));
    }
    if (year >= first_survey_year)
    {
      dvar_vector seen = elem_prod(alive, selectivity(4));
      double observed = observed_index(year);
      nll += log(observed) + normal(log_catchability + log(sum(seen) / observed), index_cv(year));
      nll -= observed_survey_ages(year) * log(seen / sum(seen));
    }
    N(2, oldest) = ++alive(1, oldest - 1);
    N(oldest) += alive(oldest);
  }

FUNCTION void to_counts(dvector& observed, double size)
  observed *= size / sum(observed);
  constant -= lgamma(size + 1);
  for (int age = 1; age <= oldest; age++)
    constant += lgamma(floor(observed(age) + 0.5 + 1e-9) + 1);

FUNCTION dvariable normal(const prevariable& residual, double cv)
  double variance = log(1 + cv * cv);
  return (log(2 * M_PI * variance) + square(residual) / variance) / 2;

RUNTIME_SECTION
  maximum_function_evaluations 1000, 20000

TOP_OF_MAIN_SECTION
  gradient_structure::set_NUM_DEPENDENT_VARIABLES(1000);
