// Section 5 of the report: a population that counts females and males apart gives the same eggs and catches as one
// that counts all fish together and lets fecundity carry the change of sex. The fishery is SIMULATED.

#include "../lib/population.tpl"
#include "../lib/recruitment.tpl"
#include "../lib/selectivity.tpl"

DATA_SECTION
  int oldest = 60                              // old enough that no females are left in the plus group
  int years = 100
  number M = 0.35
  number full_f = 0.3
  number steepness = 0.7
  number recruitment_sd = 0.6

  vector ages(1, oldest)
  !! ages.fill_seqadd(1, 1);
  vector length = 83.86 - (83.86 - 12.92) * exp(-0.068 * (ages - 1))
  vector weight = 2.6935e-5 * pow(length, 2.857)
  vector F = full_f * logistic_selectivity(length, 30, 2)
  vector female_eggs = 129 * weight .* logistic(1.06 * (length - 25.24))
  vector female = logistic(-0.32 * (length - 36.77)) / logistic(-0.32 * (length(1) - 36.77))

PARAMETER_SECTION
  matrix yield(1, 2, 1, years)
  matrix numbers(1, 2, 1, years)
  sdreport_number one_sex_yield
  sdreport_number two_sex_yield
  sdreport_number largest_difference           // relative, in numbers or yield, in any year
  projected_number one_sex_mean_yield          // with random recruitment, which each model draws for itself
  projected_number two_sex_mean_yield
  objective_function_value none

PROCEDURE_SECTION
  vector steady(1, years);
  one_sex(steady);
  two_sexes(steady);
  one_sex_yield = yield(1, years);
  two_sex_yield = yield(2, years);
  largest_difference = max(max(fabs(yield(2) ./ yield(1) - 1)), max(fabs(numbers(2) ./ numbers(1) - 1)));

PROJECTION_SECTION
  vector zero(1, years);
  one_sex(random_normal(zero, recruitment_sd));
  two_sexes(random_normal(zero, recruitment_sd));
  one_sex_mean_yield = mean(yield(1));
  two_sex_mean_yield = mean(yield(2));

FUNCTION void one_sex(vector deviation)
  vector N = unfished();
  for (int year = 1; year <= years; year++)
  {
    record(1, year, N);
    number eggs = N * (female .* female_eggs);
    N = survivors(N, M + F);
    N(1) = recruits_from(eggs) * exp(deviation(year));
  }

FUNCTION void two_sexes(vector deviation)
  vector changing(1, oldest);
  changing(1, oldest - 1) = 1 - --female(2, oldest) ./ female(1, oldest - 1);
  vector females = unfished() .* female;
  vector males = unfished() - females;
  for (int year = 1; year <= years; year++)
  {
    record(2, year, females + males);
    number eggs = females * female_eggs;
    males = survivors(males + changing .* females, M + F);
    females = survivors((1 - changing) .* females, M + F);
    females(1) = recruits_from(eggs) * exp(deviation(year));
  }

FUNCTION void record(int model, int year, vector N)
  numbers(model, year) = sum(N);
  yield(model, year) = baranov_catch(N, F, M + F) * weight;

FUNCTION vector unfished()
  return 1000 * numbers_per_recruit(M + 0 * F);

FUNCTION number recruits_from(number eggs)
  number most = unfished() * (female .* female_eggs);
  return beverton_holt(eggs, beverton_holt_alpha(steepness, most, most / 1000), beverton_holt_beta(steepness, most));
