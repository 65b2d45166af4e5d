#include <stdio.h>
double trace(int n, double m[n][n]) { double t = 0; for (int i = 0; i < n; i++) t += m[i][i]; return t; }
int depth(int n) { int v[n + 1]; v[n] = n; return n ? depth(n - 1) + v[n] : 0; }
int main(void) {
  const int fixed = 3; int sized[fixed];
  for (int n = 1; n < 5; n++) {
    double m[n][n]; char tag[n + 1]; double (*row)[n] = m;
    for (int i = 0; i < n; i++) { tag[i] = 'a' + i; for (int j = 0; j < n; j++) m[i][j] = i * 10 + j; }
    tag[n] = 0;
    printf("%s %g %d %d %g\n", tag, trace(n, m), (int)sizeof m, (int)sizeof m[0], (row + n - 1)[0][n - 1]);
  }
  printf("%d %d\n", depth(20), (int)sizeof sized);
  return 0;
}
