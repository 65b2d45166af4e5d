#include <stdio.h>
int main(void) {
  static double v[] = {0, 1, -1.5, 0.5, 2.5, 0.125, 1e-5, 0.0001, 123456.5, 999999.5, 1e21, 1e100, 9.9999996, 5e-324, 0.1, 1234567, 100};
  char s[8]; int i, n;
  for (i = 0; i < sizeof v / sizeof *v; i++)
    printf("%f|%.0f|%.2f|%e|%.0e|%g|%.12g|%#.3g|%G|%+10.3f|%-12.3e|%010.2f|% g|%.20g|%a\n", v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i], v[i]);
  printf("[%5d][%-5d][%05d][%+d][% d][%.3d][%8.3d][%.0d][%05d]\n", 42, 42, 42, 42, 42, 42, -42, 0, -42);
  printf("[%x][%#X][%#o][%u][%hhd][%hu][%ld][%#x]\n", 255, 255, 8, -1, 200, 70000, -5L, 0);
  printf("[%s][%8s][%-8s][%.2s][%c][%3c][%%][%*d][%-*d][%.*f][%*d]\n", "abc", "abc", "abc", "abc", 'x', 'y', 4, 1, 4, 1, 2, 3.14159, -4, 7);
  n = snprintf(s, sizeof s, "%d-%s", 12345, "long"); printf("%d %s\n", n, s);
  printf("%5s|caf\xc3\xa9|é%n\n", "é", &n); printf("%d\n", n);
  puts("a" "b" "\101\t\"q\"\\ `x` ${y} */ </script>"); putchar('z'); fputs("\n", stdout);
  printf("%5.1f%% %F %8f|%-6g|\n", 99.95, 1.0 / 0, -1.0 / 0, 1.0 / 0);
  return 0;
}
