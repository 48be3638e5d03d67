// Strings, casts and the formats of streams.
GLOBALS_SECTION
  #include <admodel.h>
  #include <contrib.h>
  using namespace std;
  #define SHOW(x) report << #x << endl << x << endl;
DATA_SECTION
PARAMETER_SECTION
  init_number p
  objective_function_value f
PROCEDURE_SECTION
  f = square(p);
REPORT_SECTION
  report << setprecision(14);
  adstring name = "Cod";
  adstring longer = name + "_" + str(12);
  adstring_array names;
  names += name;
  names += longer;
  char buffer[40];
  sprintf(buffer, "%05d|%7.2f|%s|%e", 42, 3.14159, "ab", 1234.5);
  SHOW(longer)
  SHOW(length(longer))
  SHOW(longer(2, 4))
  SHOW(to_lower(name))
  SHOW((name == adstring("Cod")))
  SHOW(names.indexmax())
  SHOW(names(2))
  SHOW(buffer)
  SHOW(atoi("17x"))
  SHOW(atof("2.5e1"))
  SHOW(7 / 2)
  SHOW(-7 / 2)
  SHOW(-7 % 3)
  SHOW(int(-2.7))
  SHOW((double)7 / 2)
  report << setprecision(6) << 1234567.0 << " " << 0.00001234 << " " << 100000.0 << " " << 1.0 / 3 << endl;
  report << setfill('*') << setw(6) << 12 << "|" << left << setw(6) << 12 << "|" << right << setfill(' ') << endl;
  report << fixed << setprecision(2) << 2.675 << " " << 1e6 << " " << scientific << 1234.5 << endl;
  switch (length(name))
  {
    case 3: report << "three ";
    case 4: report << "falls through"; break;
    default: report << "other";
  }
  report << endl;
