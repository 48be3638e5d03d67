// New cases of contagious bovine pleuropneumonia in 15 zebu herds over four periods: a binomial mixed model.

DATA_SECTION
  init_table cattle("cbpp.csv")
  int herds = max(cattle.herd)
  int periods = max(cattle.period)

PARAMETER_SECTION
  init_vector period_logit(1, periods)
  init_number log_herd_sd
  random_effects_vector herd_effect(1, herds)
  sdreport_number herd_sd
  sdreport_vector typical_incidence(1, periods)
  objective_function_value nll

PROCEDURE_SECTION
  herd_sd = exp(log_herd_sd);
  herd_effect ~ normal(0, herd_sd);
  cattle.incidence ~ binomial(cattle.size, logistic(period_logit(cattle.period) + herd_effect(cattle.herd)));
  typical_incidence = logistic(period_logit);
