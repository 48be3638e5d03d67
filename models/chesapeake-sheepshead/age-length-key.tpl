// An age-length key from the aged fish, and the ages that it gives to all of them. Nothing is estimated.

DATA_SECTION
  init_table fish("fish.csv")
  number bin_width = 100
  ivector bin = floor(fish.total_length_mm / bin_width)
  int oldest = max(fish.where(1 - is_missing(fish.age)).age)

PARAMETER_SECTION
  sdreport_matrix key(min(bin), max(bin), 1, oldest)    // the share of each age within a length bin
  sdreport_vector fish_at_age(1, oldest)
  sdreport_number unassigned                            // fish in bins where none was aged
  objective_function_value none

PROCEDURE_SECTION
  key = 0;
  for (int row = 1; row <= fish.rows(); row++)
    if (!is_missing(fish.age(row)))
      key(bin(row), fish.age(row)) += 1;

  fish_at_age = 0;
  unassigned = 0;
  for (int length = min(bin); length <= max(bin); length++)
    if (sum(key(length)) > 0)
    {
      key(length) /= sum(key(length));
      fish_at_age += sum(bin == length) * key(length);
    }
    else
      unassigned += sum(bin == length);
