// Helpers for fitting to fishery data.

// The standard deviation of the logarithm of a lognormal variable that has the given coefficient of variation.
FUNCTION number log_sd(number cv)
  return sqrt(log(1 + square(cv)));

FUNCTION vector log_sd(vector cv)
  return sqrt(log(1 + square(cv)));

// An age or length composition, as a multinomial sample of the given effective size. Neither vector need sum to 1.
// ASAP3 rounds the counts in the multinomial coefficient, halves upward. That moves the objective by a constant,
// which is added here so that objectives can be compared with that program's.
FUNCTION void fit_composition(adstring name, dvector observed, vector fitted, double sample_size)
  dvector counts = sample_size * observed / sum(observed);
  counts ~ multinomial(fitted) label(name);
  add_term(name, sum(gammln(floor(counts + 0.5 + 1e-9) + 1) - gammln(counts + 1)));

// A composition over the classes `first` to `last`, with all that lies beyond them added to those two.
FUNCTION vector pool_tails(vector shares, int first, int last)
  vector pooled = shares(first, last);
  pooled(first) += sum(shares(shares.indexmin(), first - 1));
  pooled(last) += sum(shares(last + 1, shares.indexmax()));
  return pooled;

// The size of a multinomial sample that would scatter about the fit as much as this one (McAllister and Ianelli 1997).
FUNCTION number effective_sample_size(vector observed, vector fitted_shares)
  return fitted_shares * (1 - fitted_shares) / norm2(observed / sum(observed) - fitted_shares);
