// Reductions, shapes, linear algebra and splines.
GLOBALS_SECTION
  #include <admodel.h>
  #include <contrib.h>
  #define SHOW(x) report << #x << endl << x << endl;
DATA_SECTION
PARAMETER_SECTION
  init_number p
  objective_function_value f
PROCEDURE_SECTION
  f = square(p);
REPORT_SECTION
  report << setprecision(14);
  dvector v("{0.5, 2, 1.25, 4}");
  dvector w("{1, 3, 2, 0.5}");
  dvar_vector u = v;
  dvariable x = 0.3;
  
  dmatrix m(1, 3, 1, 3);
  m(1).fill("{4, 1, 0.5}");
  m(2).fill("{1, 3, 0.25}");
  m(3).fill("{0.5, 0.25, 2}");
  dvar_matrix a = m;
  SHOW(u * w)
  SHOW(norm2(u))
  SHOW(norm(u))
  SHOW(sumsq(v))
  SHOW(mean(u))
  SHOW(var(v))
  SHOW(std_dev(u))
  SHOW(size_count(a))
  SHOW(max(u))
  SHOW(min(u))
  SHOW(first_difference(u))
  SHOW(first_difference(u).indexmax())
  SHOW(sort(v))
  SHOW(elem_prod(u, w))
  SHOW(elem_div(u, w))
  SHOW(outer_prod(u, w))
  SHOW(rowsum(a))
  SHOW(colsum(a))
  SHOW(diagonal(a))
  SHOW(column(a, 2))
  SHOW(sort(m, 3))
  SHOW(identity_matrix(0, 1))
  SHOW(inv(a))
  SHOW(det(a))
  SHOW(ln_det(a))
  SHOW(solve(a, u(1, 3)))
  SHOW(choleski_decomp(a))
  SHOW(sort(eigenvalues(m)))
  SHOW(a * a)
  SHOW(u(1, 3) * a)
  m.colfill(1, v(1, 3));
  m.rowfill(2, w(1, 3));
  m.rowshift(0);
  m.colshift(5);
  SHOW(m)
  SHOW(m.rowmin())
  SHOW(m.colmax())
  SHOW(m.rowsize())
  SHOW(m(0, 5))
  d3_array cube(1, 2, 0, 2, 3, 4);
  cube = 1.5;
  SHOW(cube)
  SHOW(cube.slicemax())
  SHOW(cube.rowmin())
  SHOW(cube.colmin())
  SHOW(sum(cube))
  dvector knots("{0, 1, 2.5, 4}");
  vcubic_spline_function curve(knots, u);
  SHOW(curve(v))
  SHOW(curve(0.7))
  vcubic_spline_function sloped = vcubic_spline_function(knots, u, u(1), u(2));
  SHOW(sloped(v))
  SHOW(cubic_spline(u, v))
