// The functions that ADMB bends near their edges, and those that it approximates.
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
  
  dvariable low = -100, high = 100, penalty = 0;
  dvar_vector ends(1, 2);
  ends(1) = low;
  ends(2) = high;
  SHOW(mfexp(low))
  SHOW(mfexp(high))
  SHOW(mfexp(ends))
  SHOW(mfexp(x))
  SHOW(posfun(x, 0.5, penalty))
  SHOW(penalty)
  SHOW(posfun(x, 0.1, penalty))
  SHOW(penalty)
  SHOW(posfun(low, 0.5, penalty))
  SHOW(penalty)
  SHOW(sfabs(x))
  SHOW(sfabs(x / 1000))
  SHOW(sfabs(-x / 1000))
  SHOW(fabs(-x))
  SHOW(cumd_norm(x))
  SHOW(cumd_norm(1.0))
  SHOW(cumd_norm(-3 * x))
  SHOW(inv_cumd_norm(x))
  SHOW(inv_cumd_norm(0.975))
  SHOW(bounded_cumd_norm(x, 0.9))
  SHOW(gammln(x))
  SHOW(gammln(12.5))
  SHOW(factln(7.0))
  SHOW(log_comb(9.0, 4.0))
  SHOW(cumd_cauchy(0.3))
  SHOW(inv_cumd_cauchy(0.3))
  SHOW(cumd_logistic(x))
  SHOW(inv_cumd_logistic(x))
  SHOW(cube(x))
  SHOW(log10(x))
  SHOW(pow(u, 1.5))
  SHOW(pow(u, w))
