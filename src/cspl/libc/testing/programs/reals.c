#include <stdio.h>
#include <math.h>
#include <float.h>
float half(float x) { return x / 2; }
int main(void) {
  float f = 0.1f, sum = 0; double d = 0.1, zero = 0, whole, nan = zero / zero; int i, e, big = 16777217;
  for (i = 0; i < 1000; i++) sum += f;
  printf("%.17g %.17g %.17g %d\n", f, sum, f * d, f == d);
  printf("%.17g %.17g %.1f\n", half(1.0 / 3), f * 3, (float)big);
  printf("%g %g %d %d %d %d\n", 1 / zero, -1 / zero, nan == nan, nan != nan, !nan, nan ? 1 : 2);
  printf("%g %g %g %g\n", -zero, 1 / 2 * 4.0, 1 / 2. * 4, 0x1.8p3);
  printf("%g %g %g %g %g\n", round(-2.5), rint(2.5), floor(-0.5), ceil(-0.5), trunc(2.9));
  printf("%.13g %.13g %.13g %.13g %g\n", pow(2, 0.5), exp(1), log(10), atan2(1, -1), fmod(-7.5, 2));
  printf("%.12g %.12g %.12g %.12g %.12g\n", tgamma(5), tgamma(0.5), tgamma(-1.5), lgamma(100), lgamma(0.1));
  printf("%.12g %.12g %.12g %.12g %.12g\n", erf(0.3), erf(-2), erfc(1.6), erfc(6), erfc(-1));
  d = frexp(48, &e); printf("%g %d %g ", d, e, ldexp(3, -2)); d = modf(-3.25, &whole); printf("%g %g\n", d, whole);
  printf("%g %g %g %g %.9g\n", DBL_EPSILON, DBL_MAX, DBL_MIN, FLT_MAX, sqrtf(2));
  printf("%g %g %d %d %ld\n", fmin(nan, 1), fmax(2, nan), !!isnan(nan), !!isinf(1 / zero), lround(2.5));
  return 0;
}
