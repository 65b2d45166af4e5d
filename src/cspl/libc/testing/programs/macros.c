#include <stdio.h>
#include <limits.h>
#include "macros.h"
#define HEADER "macros.h"
#include HEADER
#define STR(x) #x
#define XSTR(x) STR(x)
#define CAT(a, b) a##b
#define CAT3(a, b, c) a ## b ## c
#define LOG(format, ...) printf(format "\n", ##__VA_ARGS__)
#define APPLY(f, ...) f(__VA_ARGS__)
#define N 4
#define EMPTY
#define NONE() 11
#define SPACED (N) + 1
#define LONG_ONE(a, b) do { \
    int t = a; a = b; /* a comment
    over two lines */ b = t; \
  } while (0)
#define RATE(n) double rate_##n(void) { return n * 0.5; }
RATE(1) RATE(2)
int self = 2, SQUARE = 6;
#define self (self + 1)
#define ping(x) x + pong
#define pong(x) x * ping
# if defined(N) && N > 3 && !defined UNSET && UNKNOWN == 0 && INT_MAX > 32767 && (1 << 40) > 0 && 'a' == 97
#  define BRANCH 1
#  if 0
     it's not C at all "
#    error never
#  elif N == 4
#    define INNER 2
#  else
#    define INNER 3
#  endif
# elif 1 / 0
#  define BRANCH 2
# endif
#pragma anything
#
int main(void) {
  int a = 1, b = 2, CAT(x, N) = 5;
  LONG_ONE(a, b); // a comment \
  a = 100;
  LOG("plain"); LOG("%d %d %d %d", a, b, xN, APPLY(SQUARE, N + 1));
  LOG("%s|%s|%s|%s", STR(N), XSTR(N), STR( a  +  "q\n" ), XSTR(ping(1)(2)(3)));
  LOG("%d %d %d %d %d", self, SQUARE, SQUARE(SQUARE(2)), NONE(), SPACED * 2 EMPTY);
  LOG("%d %d %g %g %d", CAT3(1, , 2), CAT(, 7), CAT(1e, 3), rate_1() + rate_2(), from_header);
#undef N
#ifndef N
  LOG("%d %d %d", BRANCH, INNER, __LINE__);
#endif
  return 0;
}
