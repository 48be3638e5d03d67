// Age-structured populations whose oldest age is a plus group. M, F and Z are yearly rates at age.

// Next year's numbers at age: every cohort moves up one age, and the youngest age is left for the recruits.
FUNCTION vector survivors(vector numbers, vector Z)
  int youngest = numbers.indexmin();
  int oldest = numbers.indexmax();
  vector alive = numbers .* exp(-Z);
  vector next(youngest, oldest);
  for (int age = youngest + 1; age <= oldest; age++)
    next(age) = alive(age - 1);
  next(oldest) += alive(oldest);
  return next;

// The Baranov catch equation, for the fleet that causes the part F of the total mortality Z.
FUNCTION vector baranov_catch(vector numbers, vector F, vector Z)
  return F .* (numbers .* (1 - exp(-Z)) ./ Z);

// Mature weight at spawning, which comes after the share `spawning_time` of the year's mortality.
FUNCTION number spawning_biomass(vector numbers, vector Z, vector mature_weight, number spawning_time)
  return numbers * (mature_weight .* exp(-spawning_time * Z));

// Equilibrium numbers at age for one recruit a year.
FUNCTION vector numbers_per_recruit(vector Z)
  int youngest = Z.indexmin();
  int oldest = Z.indexmax();
  vector numbers(youngest, oldest);
  numbers(youngest) = 1;
  for (int age = youngest + 1; age <= oldest; age++)
    numbers(age) = numbers(age - 1) * exp(-Z(age - 1));
  numbers(oldest) /= 1 - exp(-Z(oldest));
  return numbers;
