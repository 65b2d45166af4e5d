#include <stdio.h>
#include <stdlib.h>
#include <errno.h>
int main(void) {
  int a = 0, b = 0, n, used; double d = 0; float f; char s[20], t[20], c, *end; long l; short h; unsigned u;
  n = sscanf(" 12:0.5e-1x", "%d%c%lf%s", &a, &c, &d, s); printf("%d %d %c %g %s\n", n, a, c, d, s);
  n = sscanf("3_t 4", "%d_%c %hd", &a, &c, &h); printf("%d %d %c %d\n", n, a, c, h);
  n = sscanf("abc", "%d", &a); printf("%d ", n); n = sscanf("  ", "%d", &a); printf("%d ", n); n = sscanf("1", "%d %d", &a, &b); printf("%d\n", n);
  n = sscanf("key = value, rest", "%[a-z] = %[^,]%n", s, t, &used); printf("%d %s %s %d\n", n, s, t, used);
  n = sscanf("0x1f 017 ff 123456", "%i %i %x %3ld%*d", &a, &b, &u, &l); printf("%d %d %d %u %ld\n", n, a, b, u, l);
  n = sscanf("1.234567890123456 -.5", "%14lf%*s%f", &d, &f); printf("%d %.15g %g\n", n, d, f);
  n = sscanf("50% 1-2", "%d%% %d%d", &a, &b, &used); printf("%d %d %d %d\n", n, a, b, used);
  d = strtod("  -1.5e3rest", &end); printf("%g %s ", d, end); d = strtod("junk", &end); printf("%g %s\n", d, end);
  l = strtol("-0x1Az", &end, 0); printf("%ld %s %ld %ld\n", l, end, strtol("101", NULL, 2), strtol("zz", NULL, 36));
  l = strtol("99999999999999999999", NULL, 10); printf("%ld %d\n", l, errno == ERANGE);
  printf("%d %d %g %g %lu\n", atoi(" 42abc"), atoi("x"), atof("1e"), atof("inf"), strtoul("-1", NULL, 10));
  printf("%d %d\n", scanf("%d", &a), getchar());
  return 0;
}
