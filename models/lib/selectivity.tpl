// Selectivity curves. Each takes a vector of ages or lengths, and gives a vector with the same range.

// Rises through one half at `midpoint`; a small `width` makes it steep.
FUNCTION vector logistic_selectivity(vector size, number midpoint, number width)
  return logistic((size - midpoint) / width);

// A rising curve times a falling one, scaled so that its highest value is 1.
FUNCTION vector double_logistic_selectivity(vector size, number rise, number rise_width, number fall, number fall_width)
  vector curve = logistic_selectivity(size, rise, rise_width) .* logistic((fall - size) / fall_width);
  return curve / max(curve);
