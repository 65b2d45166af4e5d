#include <stdio.h>
#include <stddef.h>
typedef struct { int x, y; } point;
struct shape { char tag; point corner[2]; double area; short id; };
union word { unsigned u; unsigned char b[4]; float f; };
enum level { LOW = -1, MID, HIGH = 1 << 3, TOP, };
enum two { A, B, C, D };
struct bits { unsigned a : 3; int b : 4; unsigned : 0; unsigned c : 1; long wide : 40; char after; enum two e : 2; };
struct anonymous { int kind; union { int i; double d; }; struct { char c; } inner; };
struct shape flat = {'s', 1, 2, 3, 4, 5.5}, picked = {.id = 9, .corner[1].y = 7, 2.5, .tag = 'p'};
int cube[2][3][2] = {{{1, 2}, {3}}, 7, 8, 9}, sparse[] = {[4] = 1, 2, [1] = 3};
point path[] = {{1, 2}, 3, 4, {5}}, *second = &path[1];
int *corner = &cube[1][0][1], scalar = {5};
point add(point a, point b) { a.x += b.x; a.y += b.y; return a; }
struct shape make(void) { struct shape s = {'m', {{1, 1}, {2, 2}}, 4, 3}; return s; }
int total(int rows, int m[][2]) { int s = 0; while (rows--) s += m[rows][0] + m[rows][1]; return s; }
int main(void) {
  point p = {1, 2}, q = p, r, pair[2] = {p, {8, 9}}; union word w = {0x3f800000}; struct bits s = {9, -3, 1, -5, 'z', D}; struct anonymous n = {1, {2}, {'c'}}; int i;
  r = add(add(p, q), add(pair[1], (point){10, 20})); q.x = 100;
  printf("%d %d %d %d %d\n", p.x, q.x, r.x, r.y, add(p, p).y);
  printf("%d %d %d %d\n", (int)sizeof(struct shape), (int)offsetof(struct shape, area), (int)sizeof(struct bits), (int)sizeof(struct anonymous));
  printf("%c %d %g %d|%c %d %g %d\n", flat.tag, flat.corner[1].x, flat.area, flat.id, picked.tag, picked.corner[1].y, picked.area, picked.id);
  for (i = 0; i < 12; i++) printf("%d ", ((int *)cube)[i]);
  for (i = 0; i < sizeof sparse / sizeof(int); i++) printf("%d,", sparse[i]);
  printf(" %d %d %d %d %d\n", (int)(sizeof path / sizeof *path), second->y, second[1].y, *corner, scalar);
  printf("%g %d %d %d %d\n", w.f, w.b[3], LOW, MID, TOP);
  printf("%d %d %d %ld %c %d ", s.a, s.b, s.c, (long)s.wide, s.after, s.e); s.a += 7; s.b = 9; i = s.c++; printf("%d %d %d %d %d\n", s.a, s.b, s.c, i, s.a - 1 < 0);
  n.d = 1.5; printf("%g %c %d %d\n", n.d, n.inner.c, make().corner[1].y, total(3, cube[0]));
  p = q = (i ? p : r); printf("%d %d\n", p.x, (i ? q : pair[1]).y);
  for (i = 0; i < 2; i++) { int fresh[3] = {i}; fresh[2] += 5; printf("%d%d ", fresh[0], fresh[2]); }
  printf("%d\n", ((int[]){4, 5, 6})[2]);
  return 0;
}
