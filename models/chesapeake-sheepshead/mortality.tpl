// Total mortality from a catch curve, and natural mortality from the greatest age.

DATA_SECTION
  init_table fish("fish.csv")
  int first_full_age = 5                       // the commonest age, from which fish are taken to be fully caught
  number share_surviving = 0.05                // to the greatest age

  vector aged = fish.where(1 - is_missing(fish.age)).age
  int oldest = max(aged)
  vector count(first_full_age, oldest)
  !! for (int age = first_full_age; age <= oldest; age++) count(age) = sum(aged == age);
  number n = sum(count > 0)

PARAMETER_SECTION
  init_number log_count_at_zero
  init_number Z
  init_number log_sd
  sdreport_number hoenig_m
  sdreport_number survival_m
  objective_function_value nll

PROCEDURE_SECTION
  // The weight gives the standard errors of least squares, whose variance has n - 2 degrees of freedom.
  for (int age = first_full_age; age <= oldest; age++)
    if (count(age) > 0)
      count(age) ~ lognormal(log_count_at_zero - Z * age, exp(log_sd)) weight((n - 2) / n);

  hoenig_m = exp(1.44 - 0.982 * log(oldest));  // Hoenig 1983
  survival_m = -log(share_surviving) / oldest;
