// Virtual population analysis: numbers and fishing mortality worked backwards from the catches (Gulland 1965).

// The share of a year's first numbers that are alive on average over the year.
FUNCTION vector mean_survival(vector Z)
  return (1 - exp(-Z)) ./ Z;

// The survivors of a cohort that gave a catch at fishing mortality F. Their slope in log F is added to `slope`.
FUNCTION number survivors_of_catch(number caught, number F, number M, number& slope)
  number growth = exp(F + M) - 1;
  number alive = caught * (F + M) / (F * growth);
  slope += alive * (F / (F + M) - 1 - F - F / growth);
  return alive;

// The F at which a catch leaves the given survivors. If a plus group is caught too, at `ratio` times that F, they are
// the survivors of both. Two Newton steps on log F take Pope's (1972) approximation to about nine digits.
FUNCTION number f_from_survivors(number alive, number caught, number M, number plus_caught, number plus_M, number ratio)
  number F = log(1 + (caught * exp(-M / 2) + plus_caught * exp(-plus_M / 2) / ratio) / alive);
  for (int step = 1; step <= (ratio == 1 ? 2 : 4); step++)
  {
    number slope = 0;
    number left = survivors_of_catch(caught, F, M, slope);
    if (plus_caught > 0)
      left += survivors_of_catch(plus_caught, ratio * F, plus_M, slope);
    F *= exp(log(alive / left) * left / slope);
  }
  return F;

// One year's F at age, from its catches and the next year's numbers. The plus group's F is `ratio` times that of the
// age below it.
FUNCTION vector f_from_next_year(vector next, vector caught, vector M, number ratio)
  int oldest = M.indexmax();
  vector F(M.indexmin(), oldest);
  for (int age = M.indexmin(); age < oldest - 1; age++)
    F(age) = f_from_survivors(next(age + 1), caught(age), M(age), 0, 0, 1);
  F(oldest - 1) = f_from_survivors(next(oldest), caught(oldest - 1), M(oldest - 1), caught(oldest), M(oldest), ratio);
  F(oldest) = ratio * F(oldest - 1);
  return F;

// Numbers at the start of a year, by the Baranov equation.
FUNCTION vector numbers_from_catch(vector caught, vector F, vector M)
  return caught ./ (F .* mean_survival(F + M));
