// What the age-structured twins share.
#include <TMB.hpp>

template <class Type> vector<Type> survivors(vector<Type> numbers, vector<Type> Z) {
  int last = numbers.size() - 1;
  vector<Type> alive = numbers * exp(-Z), next(last + 1);
  next << Type(0), alive.head(last);
  next(last) += alive(last);
  return next;
}

template <class Type> vector<Type> mean_numbers(vector<Type> numbers, vector<Type> Z) {
  return numbers * (Type(1) - exp(-Z)) / Z;
}

template <class Type> vector<Type> per_recruit(vector<Type> Z) {
  int last = Z.size() - 1;
  vector<Type> numbers(last + 1);
  numbers(0) = 1;
  for (int age = 1; age <= last; age++) numbers(age) = numbers(age - 1) * exp(-Z(age - 1));
  numbers(last) /= 1 - exp(-Z(last));
  return numbers;
}

template <class Type> vector<Type> logistic(vector<Type> x) { return Type(1) / (Type(1) + exp(-x)); }

template <class Type> Type lognormal(Type x, Type log_median, Type sd) {
  return log(x) - dnorm(log(x), log_median, sd, true);
}

template <class Type> vector<Type> along_last(array<Type>& values, int first, int second) {
  vector<Type> line(values.dim(2));
  for (int at = 0; at < line.size(); at++) line(at) = values(first, second, at);
  return line;
}
