// Size at age.

// The von Bertalanffy curve.
FUNCTION vector von_bertalanffy(vector age, number linf, number k, number t0)
  return linf * (1 - exp(-k * (age - t0)));
