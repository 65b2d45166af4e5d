#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <assert.h>
void first(void) { puts("registered first"); }
void second(void) { puts("registered second"); }
int main(void) {
  time_t when = 951827696; struct tm parts = *gmtime(&when); char text[60]; div_t d = div(-7, 2); ldiv_t l = ldiv(1L << 40, 1000); int i;
  for (i = 0; i < 3; i++) printf("%d ", rand());
  srand(4000000000u); printf("%d ", rand()); srandom(42); printf("%ld ", random());
  srand48(7); printf("%.15g ", drand48()); printf("%ld\n", lrand48());
  strftime(text, sizeof text, "%F %T %a %b %j %I%p", &parts); printf("%s %s", text, asctime(&parts));
  printf("%d %d %ld %ld %g %d\n", d.quot, d.rem, l.quot, l.rem, difftime(when, 0), time(NULL) > when && clock() >= 0);
  assert(text); assert(0.5);
  printf("%d %ld\n", getenv("NO_SUCH_VARIABLE") == NULL, labs(-(1L << 35)));
  atexit(first); atexit(second);
  exit(3);
}
