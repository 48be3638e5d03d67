// A stream of the model's own on the report's file writes over the report, from its own place.
GLOBALS_SECTION
  #include <admodel.h>
  ofstream own("shared.rep");
DATA_SECTION
PARAMETER_SECTION
  init_number p
  objective_function_value f
PROCEDURE_SECTION
  f = square(p);
REPORT_SECTION
  report << "one two three" << endl;
FINAL_SECTION
  own << "ONE" << endl;
