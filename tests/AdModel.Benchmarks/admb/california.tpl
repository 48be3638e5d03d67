// The twin of models/california-sheephead/model.tpl in its final configuration, without its stock status.
DATA_SECTION
  init_int first_year
  init_int last_year
  init_int last_free_year
  init_int first_sample_year
  init_int last_sample_year
  init_int oldest
  init_int bin_count
  init_number recruitment_emphasis
  init_number historic_catch
  init_vector lower_edge(1,bin_count)
  init_vector length(1,bin_count)
  init_vector weight(1,bin_count)
  init_matrix catches(first_year,last_year,1,4)
  init_matrix index(1,4,first_year,last_year)
  init_matrix index_sd(1,4,first_year,last_year)
  init_3darray counts(1,4,first_sample_year,last_sample_year,1,bin_count)
  init_imatrix first_bin(1,4,first_sample_year,last_sample_year)
  init_imatrix last_bin(1,4,first_sample_year,last_sample_year)
  matrix midyear(1,oldest,1,bin_count)
  matrix august(1,oldest,1,bin_count)
  vector mean_weight(1,oldest)
  vector eggs(1,oldest)

PARAMETER_SECTION
  init_number M(-1)
  init_number cv_young(-1)
  init_number cv_old(-1)
  init_number length_1(-1)
  init_number length_13(-1)
  init_number growth_k(-1)
  init_number steepness(-1)
  init_number sigma_r(-1)
  init_number background_millions(-1)
  init_bounded_number virgin_millions(0.2,15)
  init_bounded_vector initial(1,4,0.0001,1)
  init_bounded_vector inflection(1,4,0.0001,1)
  init_bounded_vector slope(1,4,0.0001,5)
  init_bounded_vector recruit_millions(first_year,last_free_year,0.00001,50)
  matrix selectivity(1,4,1,bin_count)
  matrix at_age(1,4,1,oldest)
  matrix selected_weight(1,4,1,oldest)
  vector N(1,oldest)
  vector F(1,4)
  vector seen(first_year,last_year)
  sdreport_vector biomass(first_year,last_year)
  sdreport_vector output(first_year,last_year)
  objective_function_value nll

PRELIMINARY_CALCS_SECTION
  midyear = lengths_at(0.5);
  august = lengths_at(7.0 / 12);
  mean_weight = lengths_at(0) * weight;
  dvector unfit = elem_prod(1.0 + exp(-1.06 * (length - 25.24)), 1.0 + exp(0.32 * (length - 36.7)));
  eggs = midyear * elem_div(129.0 * weight, unfit);

PROCEDURE_SECTION
  for (int fleet = 1; fleet <= 4; fleet++)
  {
    dvariable midpoint = length(1) + inflection(fleet) * (length(bin_count) - length(1));
    dvar_vector curve = 1.0 / (1.0 + exp(slope(fleet) * (midpoint - length)));
    selectivity(fleet) = initial(fleet) + (1 - initial(fleet)) / (curve(bin_count) - curve(1)) * (curve - curve(1));
    at_age(fleet) = midyear * selectivity(fleet);
    selected_weight(fleet) = midyear * elem_prod(selectivity(fleet), weight);
  }

  dvariable usual_recruits = 1000 * virgin_millions * exp(square(sigma_r) / 2);
  F.initialize();
  dvariable unfished = 1000 * virgin_millions * exp(-5 * M / 12) * (per_recruit(M + F * at_age) * eggs);
  for (int step = 0; step <= 20; step++)
  {
    N = usual_recruits * per_recruit(M + F * at_age);
    F(1) = historic_catch / (selected_weight(1) * mean_numbers());
  }

  dvar_vector anglers = august * selectivity(4);
  for (int year = first_year; year <= last_year; year++)
  {
    N(1) = usual_recruits;
    if (year <= last_free_year)
      N(1) = 1000 * recruit_millions(year);
    F.initialize();
    for (int step = 1; step <= 20; step++)
      F = elem_div(catches(year), selected_weight * mean_numbers());
    dvar_vector Z = M + F * at_age;
    output(year) = elem_prod(N, exp(-5.0 / 12 * Z)) * eggs;
    seen(year) = elem_prod(N, exp(-7.0 / 12 * Z)) * anglers;
    biomass(year) = N * mean_weight;
    if (year >= first_sample_year && year <= last_sample_year)
      fit_lengths(year);
    dvar_vector alive = elem_prod(N, exp(-Z));
    N(2, oldest) = ++alive(1, oldest - 1);
    N(oldest) += alive(oldest);
  }
  for (int series = 1; series <= 3; series++)
    fit_index(series, seen);
  fit_index(4, output);

  dvar_vector deviation(first_year, last_free_year);
  for (int year = first_year; year <= last_free_year; year++)
  {
    dvariable x = output(year > first_year ? year - 1 : year) / unfished;
    dvariable expected = 4 * steepness * virgin_millions * x / (1 - steepness + (5 * steepness - 1) * x);
    deviation(year) = log(recruit_millions(year) / expected);
  }
  double n = deviation.size();
  dvariable spread = std_dev(deviation) * sqrt(n / (n - 1));
  dvariable squares = norm2(deviation) + square(n * mean(deviation)) + square(n * (spread - sigma_r) / sigma_r);
  nll += recruitment_emphasis * (n * log(sigma_r) + squares / square(sigma_r) / 2);

FUNCTION dmatrix lengths_at(double time)
  dmatrix shares(1, oldest, 1, bin_count);
  double limit = value(length_1 + (length_13 - length_1) / (1 - exp(-12 * growth_k)));
  for (int age = 1; age <= oldest; age++)
  {
    double mean = limit + value((length_1 - limit) * exp(-growth_k * (age + time - 1))), below = 0;
    double sd = mean * value(cv_young + (cv_old - cv_young) * (age - 1) / (oldest - 1.0));
    for (int bin = 1; bin <= bin_count; below += shares(age, bin++))
      shares(age, bin) = (bin < bin_count ? erfc((mean - lower_edge(bin + 1)) / sd / M_SQRT2) / 2 : 1) - below;
  }
  return shares;

FUNCTION dvar_vector per_recruit(const dvar_vector& Z)
  dvar_vector numbers(1, oldest), survival = exp(-Z);
  numbers(1) = 1;
  for (int age = 2; age <= oldest; age++)
    numbers(age) = numbers(age - 1) * survival(age - 1);
  numbers(oldest) /= 1 - survival(oldest);
  return numbers;

FUNCTION dvar_vector mean_numbers()
  dvar_vector Z = M + F * at_age;
  return elem_div(elem_prod(N, 1.0 - exp(-Z)), Z);

FUNCTION void fit_lengths(int year)
  dvar_vector at_length = mean_numbers() * midyear;
  for (int fleet = 1; fleet <= 4; fleet++)
  {
    int first = first_bin(fleet, year), last = last_bin(fleet, year);
    if (first == 0)
      continue;
    dvector observed = counts(fleet, year)(first, last);
    dvar_vector fitted = elem_prod(selectivity(fleet), at_length);
    dvariable ratio = sum(observed) / sum(fitted);
    fitted(first) = sum(fitted(1, first));
    fitted(last) = sum(fitted(last, bin_count));
    nll -= observed * (log(ratio * fitted(first, last)) - log(observed + 1e-300));
  }

FUNCTION void fit_index(int series, const dvar_vector& abundance)
  dvariable log_q = 0;
  int points = 0;
  for (int year = first_year; year <= last_year; year++)
    if (index(series, year) > 0)
    {
      log_q += log(index(series, year) / abundance(year));
      points++;
    }
  for (int year = first_year; year <= last_year; year++)
    if (index(series, year) > 0)
    {
      double sd = index_sd(series, year);
      nll += log(sd) + square((log(index(series, year) / abundance(year)) - log_q / points) / sd) / 2;
    }

RUNTIME_SECTION
  maximum_function_evaluations 20000

TOP_OF_MAIN_SECTION
  arrmblsize = 100000000;
  gradient_structure::set_GRADSTACK_BUFFER_SIZE(5000000);
  gradient_structure::set_CMPDIF_BUFFER_SIZE(100000000);
  gradient_structure::set_NUM_DEPENDENT_VARIABLES(1000);
