// The densities of the core and of the contributed statistics library.
GLOBALS_SECTION
  #include <admodel.h>
  #include <contrib.h>
  #define SHOW(x) report << #x << endl << x << endl;
DATA_SECTION
PARAMETER_SECTION
  init_number p
  objective_function_value f
PROCEDURE_SECTION
  f = square(p);
REPORT_SECTION
  report << setprecision(14);
  dvector v("{0.5, 2, 1.25, 4}");
  dvector w("{1, 3, 2, 0.5}");
  dvar_vector u = v;
  dvariable x = 0.3;
  
  dvector counts("{3, 0, 5, 2}");
  dvar_vector shares = u / sum(u);
  SHOW(dnorm(x, 0.1, 2.0))
  SHOW(dnorm(u, 0.5))
  SHOW(dnorm(u, w))
  SHOW(dlnorm(x, 0.1, 2.0))
  SHOW(dgamma(x, 2.0, 3.0))
  SHOW(dbeta(x, 2.0, 3.0))
  SHOW(dinvgamma(x, 2.0, 3.0))
  SHOW(dunif(x, 0.0, 4.0))
  SHOW(dpois(3.0, x))
  SHOW(dmultinom(counts, shares))
  SHOW(log_density_poisson(3.0, x))
  SHOW(log_gamma_density(x, 2.0, 3.0))
  SHOW(log_negbinomial_density(3.0, x, 5 * x))
  SHOW(regression(w, u))
  SHOW(robust_regression(w, u, 0.7))
  SHOW(plogis(v, 1.5, 0.5))
