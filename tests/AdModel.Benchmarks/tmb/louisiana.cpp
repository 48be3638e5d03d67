// The twin of models/louisiana-sheepshead/model.tpl, without its reference points.
#include "shared.hpp"

template <class Type> Type log_sd(Type cv) { return sqrt(log(1 + cv * cv)); }

template <class Type> Type composition(vector<Type> observed, vector<Type> fitted, Type size) {
  Type nll = size * log(fitted.sum()) - std::lgamma(asDouble(size) + 1), total = observed.sum();
  for (int age = 0; age < observed.size(); age++) {
    double count = asDouble(size * observed(age) / total);
    if (count > 0) nll += std::lgamma(std::floor(count + 0.5 + 1e-9) + 1) - count * log(fitted(age));
  }
  return nll;
}

template <class Type> Type objective_function<Type>::operator()() {
  DATA_INTEGER(idle); DATA_INTEGER(first_year); DATA_INTEGER(gear_change_year); DATA_VECTOR(ages); DATA_VECTOR(M);
  DATA_SCALAR(steepness); DATA_SCALAR(spawning_time); DATA_SCALAR(recruitment_cv); DATA_SCALAR(yield_cv);
  DATA_SCALAR(early_sample_size); DATA_SCALAR(late_sample_size); DATA_SCALAR(survey_sample_size);
  DATA_VECTOR(mature_weight); DATA_MATRIX(observed_yield); DATA_ARRAY(observed_catch); DATA_ARRAY(catch_weight);
  DATA_VECTOR(observed_index); DATA_VECTOR(index_cv); DATA_MATRIX(observed_survey_ages);
  PARAMETER(log_unfished_ssb); PARAMETER_VECTOR(first_millions); PARAMETER_VECTOR(recruitment_deviation);
  PARAMETER_VECTOR(log_first_f); PARAMETER_MATRIX(log_f_step); PARAMETER(log_catchability);
  PARAMETER_VECTOR(rise_age); PARAMETER_VECTOR(rise_width); PARAMETER_VECTOR(fall_age); PARAMETER_VECTOR(fall_width);
  if (idle) return log_catchability;

  vector<Type> selectivity[4];
  for (int gear = 0; gear < 4; gear++) {
    vector<Type> curve = logistic<Type>((ages - rise_age(gear)) / rise_width(gear))
      * logistic<Type>((fall_age(gear) - ages) / fall_width(gear));
    Type peak = curve(0);
    for (int age = 1; age < ages.size(); age++) peak = CppAD::CondExpGt(curve(age), peak, curve(age), peak);
    selectivity[gear] = curve / peak;
  }

  int years = recruitment_deviation.size();
  Type unfished = exp(log_unfished_ssb), centre = recruitment_deviation.mean(), nll = 10000 * centre * centre;
  Type unfished_per_recruit = (per_recruit(M) * mature_weight * exp(-spawning_time * M)).sum();
  Type alpha = 4 * steepness * unfished / (unfished_per_recruit * (5 * steepness - 1));
  Type beta = unfished * (1 - steepness) / (5 * steepness - 1);
  vector<Type> N(ages.size()), log_f = log_first_f, ssb(years), recruits(years), average_f(years);
  N << Type(0), Type(1e6) * first_millions;
  for (int year = 0; year < years; year++) {
    if (year > 0) log_f += log_f_step.col(year - 1).array();
    vector<Type> F[2] = {
      exp(log_f(0)) * selectivity[first_year + year < gear_change_year ? 0 : 1], exp(log_f(1)) * selectivity[2]};
    vector<Type> Z = M + F[0] + F[1], spawning = mature_weight * exp(-spawning_time * Z);
    Type parents = year > 0 ? ssb(year - 1) : (N * spawning).sum(), expected = alpha * parents / (beta + parents);
    recruits(year) = N(0) = expected * exp(recruitment_deviation(year) - centre);
    ssb(year) = (N * spawning).sum();
    average_f(year) = (N * (Z - M)).sum() / N.sum();
    nll += log(expected) - dnorm(recruitment_deviation(year), centre, log_sd(recruitment_cv), true);

    vector<Type> exposed = mean_numbers(N, Z);
    for (int fleet = 0; fleet < 2; fleet++) {
      vector<Type> caught = F[fleet] * exposed;
      Type yield = (caught * along_last(catch_weight, fleet, year)).sum();
      Type size = first_year + year <= 2002 ? early_sample_size : late_sample_size;
      nll += lognormal(observed_yield(fleet, year), log(yield), log_sd(yield_cv));
      nll += composition(along_last(observed_catch, fleet, year), caught, size);
    }

    int at = year - years + observed_index.size();
    if (at >= 0) {
      vector<Type> seen = N * exp(-Z) * selectivity[3];
      nll += lognormal(observed_index(at), log_catchability + log(seen.sum()), log_sd(index_cv(at)));
      nll += composition<Type>(observed_survey_ages.row(at), seen, survey_sample_size);
    }
    N = survivors(N, Z);
  }
  ADREPORT(ssb); ADREPORT(recruits); ADREPORT(average_f);
  return nll;
}
