// Batch fecundity from counts of hydrated oocytes in weighed pieces of ovary (Hunter et al. 1985), on SIMULATED fish.

DATA_SECTION
  init_table fish("simulated-ovaries.csv")
  number reference_length = 500
  vector batch = fish.oocytes ./ fish.sample_g .* fish.ovary_g

PARAMETER_SECTION
  init_number log_reference_batch = 10
  init_number exponent = 3
  init_number log_sd
  sdreport_number median_batch                 // at the reference length
  objective_function_value nll

PROCEDURE_SECTION
  batch ~ lognormal(log_reference_batch + exponent * log(fish.total_length_mm / reference_length), exp(log_sd));
  median_batch = exp(log_reference_batch);
