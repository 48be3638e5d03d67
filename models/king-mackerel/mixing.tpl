// Two stocks that mix between two fishing zones (the report's Table 3.9), tuned to SIMULATED catches and indices.
// With overlap, a share of each stock spends the year in the other zone and returns. With diffusion, it moves for good.

#include "../lib/population.tpl"
#include "../lib/vpa.tpl"

DATA_SECTION
  adstring movement = "overlap"                // or diffusion; none is two separate single-stock analyses
  number true_mixing = 0.1
  number index_sd = 0.15
  number noise = 1                             // 0 simulates indices without error
  int years = 20
  int oldest = 8
  vector M(1, oldest) = 0.2

  3darray caught(1, 2, 1, years, 1, oldest)    // by zone
  3darray index(1, 2, 1, years, 1, oldest)     // by stock
  matrix true_terminal_f(1, 2, 1, oldest)
  !! simulate();

PARAMETER_SECTION
  init_matrix log_terminal_f(1, 2, 1, oldest - 1) = log(0.2)
  init_bounded_number mixing(0, 0.3, movement == "none" ? -1 : 2) = 0.05
  init_vector log_catchability(1, 2) = -6
  3darray N(1, 2, 1, years, 1, oldest)         // by stock, before it moves
  sdreport_matrix abundance(1, 2, 1, years)
  sdreport_number largest_f_error
  objective_function_value nll

PROCEDURE_SECTION
  matrix F(1, 2, 1, oldest);
  for (int zone = 1; zone <= 2; zone++)
  {
    F(zone)(1, oldest - 1) = exp(log_terminal_f(zone));
    F(zone, oldest) = F(zone, oldest - 1);
  }
  largest_f_error = max(fabs(F - true_terminal_f));

  for (int year = years; year >= 1; year--)
  {
    // Where the survivors of overlapping stocks spent the year depends on F, so the two are found in turn.
    for (int turn = 1; year < years && turn <= (movement == "overlap" ? 10 : 1); turn++)
    {
      matrix alive = survivors_by_zone(year, F);
      for (int zone = 1; zone <= 2; zone++)
        F(zone) = f_from_next_year(alive(zone), caught(zone, year), M, 1);
    }

    matrix in_zone(1, 2, 1, oldest);
    for (int zone = 1; zone <= 2; zone++)
      in_zone(zone) = numbers_from_catch(caught(zone, year), F(zone), M);
    matrix stocks = movement == "none" ? in_zone : inv(transfer(mixing)) * in_zone;
    for (int stock = 1; stock <= 2; stock++)
    {
      N(stock, year) = stocks(stock);
      abundance(stock, year) = sum(stocks(stock));
      index(stock, year) ~ lognormal(log_catchability(stock) + log(stocks(stock)), index_sd) label("index");
    }
  }

// The share of each stock that is in each zone.
FUNCTION matrix transfer(number share)
  matrix shares = {{1 - share, share}, {share, 1 - share}};
  return shares;

// Next year's numbers, by the zone in which they lived through this one.
FUNCTION matrix survivors_by_zone(int year, matrix F)
  matrix next = {N(1, year + 1), N(2, year + 1)};
  if (movement != "overlap")
    return next;

  matrix survival(1, 2, 1, oldest);
  for (int zone = 1; zone <= 2; zone++)
    survival(zone) = survivors_of_one(F(zone));
  return survival .* (transfer(mixing) * (next ./ (transfer(mixing) * survival)));

// The share of a cohort that lives to each age from the age before. The two oldest ages have one mortality.
FUNCTION vector survivors_of_one(vector F)
  vector share(1, oldest);
  share(1) = 1;
  share(2, oldest) = ++exp(-F(1, oldest - 1) - M(1, oldest - 1));
  return share;

// The equations run forwards, with more fishing in the second zone.
FUNCTION simulate
  vector ages(1, oldest);
  ages.fill_seqadd(1, 1);
  matrix stocks = {1000 * exp(-0.4 * ages), 600 * exp(-0.4 * ages)};
  for (int year = 1; year <= years; year++)
  {
    matrix F(1, 2, 1, oldest), survival(1, 2, 1, oldest);
    matrix in_zone = transfer(true_mixing) * stocks;
    for (int zone = 1; zone <= 2; zone++)
    {
      F(zone) = random_lognormal(log(0.2 * zone), 0.3) * min(1.0, ages / 4);
      caught(zone, year) = baranov_catch(in_zone(zone), F(zone), F(zone) + M);
      index(zone, year) = random_lognormal(log(0.001 * stocks(zone)), noise * index_sd);
      survival(zone) = exp(-F(zone) - M);
    }
    true_terminal_f = F;

    matrix alive = movement == "diffusion" ? in_zone .* survival : stocks .* (transfer(true_mixing) * survival);
    for (int stock = 1; stock <= 2; stock++)
    {
      stocks(stock) = survivors(alive(stock), 0 * M);
      stocks(stock, 1) = random_lognormal(log(800.0 / stock), 0.5);
    }
  }
