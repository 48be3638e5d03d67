// What a model is told about phases, in each section and after each phase.
GLOBALS_SECTION
  #include <admodel.h>
  adstring seen = "";
DATA_SECTION
PARAMETER_SECTION
  init_number always(0)
  init_number first
  init_bounded_number second(1,5,2)
  init_bounded_dev_vector third(1,3,-5,5,3)
  init_number never(-1)
  number kept
  objective_function_value f
INITIALIZATION_SECTION
  second 5
  never 7
PRELIMINARY_CALCS_SECTION
  note("before");
  kept = 2;
PROCEDURE_SECTION
  f = square(always - 1) + square(first - kept) + square(second - 4) + norm2(third - dvector("{1, 2, 6}")) + never;
BETWEEN_PHASES_SECTION
  note("between");
REPORT_SECTION
  note("report");
  report << seen << endl << std::fixed << setprecision(2) << always << " " << first << " " << second << third << endl;
FUNCTION void note(const char* place)
  char line[80];
  sprintf(line, " %s:%d%d%d%d:%d:%.2f", place, active(first), active(second), active(third), active(never), sd_phase(),
    value(second));
  seen += line;
