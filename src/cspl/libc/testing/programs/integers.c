#include <stdio.h>
#include <limits.h>
#include <stdint.h>
#include <stdbool.h>
int main(void) {
  int a = 7, b = -2, big = INT_MAX; unsigned u = 3000000000u, one = 1; char c = 127; unsigned char uc = 250;
  short s = 32767; unsigned short us = 65535; long l = 1L << 40; unsigned long ul = ULONG_MAX; bool flag = 0.25;
  long long f = 1; uint64_t x = 88172645463325252ULL; int i; double d = -3.99;
  printf("%d %d %d %d %d\n", a / b, a % b, -a / 2, -a % 2, b >> 1);
  printf("%d %d %u %u %u %u\n", big + 1, big * big, u + u, u * u, u / 7, u >> 3);
  printf("%d %d %d %d\n", b < one, b < (long)one, uc > b, -1 < 0xffffffff);
  c++; uc += 10; s += 1; us++; printf("%d %d %d %d %d\n", c, uc, s, us, flag);
  flag++; printf("%d ", flag); flag = l; printf("%d ", flag); flag = &a; printf("%d\n", flag);
  printf("%ld %ld %lu %lu %d\n", l * 3, -l / 7, ul, ul >> 1, (int)(l + 5));
  for (i = 1; i <= 22; i++) f *= i;
  printf("%lld %lld\n", f, f % 1000003);
  for (i = 0; i < 5; i++) { x ^= x << 13; x ^= x >> 7; x ^= x << 17; }
  printf("%lu %lx %.17g\n", x, x, (double)x);
  printf("%d %ld %u %d %d\n", (int)d, (long)(d * 1e12), (unsigned)4e9, (char)300, (short)70000);
  printf("%d %u %d %d %d\n", ~a, ~one, !a, !!u, a << 29);
  printf("%d %d %d %d %d\n", 010, 0x1F, 'a', '\377', '\x41' + '\n');
  printf("%d %d %d %d\n", (int)sizeof(2147483648), (int)sizeof(0x80000000), (int)sizeof('a'), (int)sizeof(c + c));
  a *= 1.5; b -= 0.5; u >>= 1; l <<= 3; l += a; uc /= -2; c >>= 1;
  printf("%d %d %u %ld %d %d\n", a, b, u, l, uc, c);
  a = b = c = 257; b = (a++, a--, --a, a += 3); printf("%d %d\n", a, b);
  printf("%lu %ld %g %u\n", (unsigned long)-a, (long)(unsigned)-a, (double)(unsigned)-a, -one);
  return 0;
}
