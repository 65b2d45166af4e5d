#include <stdio.h>
void duff(char *to, char *from, int count) {
  int n = (count + 3) / 4;
  switch (count % 4) { case 0: do { *to++ = *from++; case 3: *to++ = *from++; case 2: *to++ = *from++; case 1: *to++ = *from++; } while (--n > 0); }
}
int resume(void) {
  static int state, i;
  switch (state) { case 0: for (i = 0; i < 5; i++) { if (i == 2) continue; state = 1; return i; case 1:; } }
  return -1;
}
int classify(long x) { switch (x) { default: return 0; case 1: case 2: { x *= 10; } case 3: x++; break; case 1L << 40: return 40; } return x; }
int counter(void) { static int n = 10; return n++; }
int ackermann(int m, int n) { return m == 0 ? n + 1 : n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1)); }
int noisy(int x) { printf("(%d)", x); return x; }
int main(void) {
  char copy[10] = ""; int i = 5, j;
  duff(copy, "abcdefghi", 7); puts(copy);
  while ((j = resume()) >= 0) printf("%d ", j);
  for (j = 0; j < 5; j++) printf("%d ", classify(j));
  printf("%d\n", classify(1L << 40));
  goto inside;
  for (i = 0; i < 8; i++) { printf("top "); inside: printf("%d ", i); if (i == 6) break; }
  for (i = 0; i < 9; i++) for (j = 0; j < 9; j++) if (i * j == 12) goto found;
found: printf("%d %d\n", i, j);
again: if (i++ < 4) { switch (i) { case 3: goto again; case 4: goto other; } puts("no"); } else { puts("else"); other: puts("other"); }
  if (i < 5) goto again;
  for (i = 0; i < 4; i++) { switch (i) { case 1: continue; case 2: break; default: printf("d"); } printf("%d", i); }
  i = 0; do { if (++i < 3) continue; printf(" w%d", i); } while (i < 4);
  switch (i) { puts("never"); } switch (i) case 4: puts(" four");
  if (i) if (!i) puts("inner"); else puts("dangling");
  counter(); printf("%d %d\n", counter(), ackermann(2, 3));
  j = noisy(0) && noisy(1) || noisy(2) || noisy(3); i ? (void)noisy(4) : (void)noisy(5); printf("%d\n", j);
  for (int i = 0, k = 3; i < k; i++, k--) { int j = i * 2; { int i = 9; j += i; } printf("%d ", j); }
  printf("%d %s\n", i, __func__);
  return 0;
}
