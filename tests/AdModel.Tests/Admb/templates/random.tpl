// Random numbers come in the same sequence.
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
  random_number_generator generator(123);
  dvector v(1, 5);
  ivector classes(1, 8);
  SHOW(randu(generator))
  SHOW(randn(generator))
  SHOW(randpoisson(3.5, generator))
  SHOW(randpoisson(40, generator))
  v.fill_randn(generator);
  SHOW(v)
  v.fill_randu(generator);
  SHOW(v)
  v.fill_randbi(0.4, generator);
  SHOW(v)
  classes.fill_multinomial(generator, dvector("{0.2, 0.5, 0.3}"));
  SHOW(classes)
  generator.reinitialize(7);
  SHOW(randu(generator))
