#include <stdio.h>
#include <stdlib.h>
extern double pow(), sqrt();
extern int abs();
double later(), gamma = 0.5, beta, y0 = 2, y1;
int index = 3, time = 4, tentative;
int tentative;
static count;
enum { FALSE, TRUE };
typedef int bool;
struct forward *unused;
double min(a, b) double a, b; { return a < b ? a : b; }
scale(n, by, name) register n; float by; char name[]; { count++; return n * by + name[0]; }
double apply(f, x) double (*f)(), x; { return (*f)(x); }
round(x) { return x + 100; }
nothing() {}
main() {
  extern int defined_below;
  double cube();
  bool yes = TRUE; auto k = 2; unsigned long int wide = 3; char c = 'a';
  printf("%g %g %d %g\n", pow(2.0, 3.0), later(1.5), abs(-4), min(gamma, y0));
  printf("%d %d %d %d\n", scale(3, 1.5, "A"), implicit(c, k), round(1), index + time + defined_below);
  nothing();
  printf("%g %g %d %d %lu\n", apply(sqrt, 9.0), apply(cube, 2.0), yes, count, wide);
  exit(0);
}
int defined_below = 5;
double later(x) double x; { return x * 2; }
double cube(x) double x; { return x * x * x; }
implicit(c, k) char c; { return c + k; };
