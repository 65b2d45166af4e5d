#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <math.h>
typedef struct node { int key; struct node *left, *right; } node;
struct open { int n; double v[]; };
typedef double (*unary)(double);
static double twice(double x) { return 2 * x; }
unary table[] = {twice, sqrt, &fabs};
unary pick(int i) { return table[i]; }
double (*pick_again(int i))(double) { return *(table + i); }
void insert(node **at, int key) { while (*at) at = key < (*at)->key ? &(*at)->left : &(*at)->right; *at = calloc(1, sizeof **at); (*at)->key = key; }
void walk(node *n) { if (!n) return; walk(n->left); printf("%d ", n->key); walk(n->right); free(n); }
int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
int bump(int n) { int *p = &n; ++*p; return n; }
int shared = 3;
int main(void) {
  int v[] = {5, 3, 9, 1, 7}, i, j = 4, *p = v, *end = &v[5], key = 7, *grown = NULL, m[2][3] = {1, 2, 3, 4, 5, 6}, (*row)[3] = m;
  node *root = 0; char names[3][6] = {"pear", "apple", "fig"}; double **rows = malloc(3 * sizeof(double *)); struct open *o = malloc(sizeof *o + 4 * sizeof(double));
  for (; p < end; p++) insert(&root, *p);
  walk(root); printf("%d %d %d\n", (int)(end - v), 2[v], end[-1]);
  p = v; *p++ += 10; (*p)++; *++p *= 2; printf("%d %d %d\n", v[0], v[1], v[2]);
  qsort(v, 5, sizeof(int), by_value); qsort(names, 3, 6, (int (*)(const void *, const void *))strcmp);
  printf("%d %d %s %s\n", v[4], (int)((int *)bsearch(&key, v, 5, sizeof *v, by_value) - v), names[0], names[2]);
  printf("%g %g %g %d\n", pick(0)(4), (*pick_again(1))(16), (**table[2])(-3), table[0] == twice);
  swap(&j, &shared); printf("%d %d %d %d %d\n", j, shared, bump(1), row[1][2], **(row + 1));
  for (i = 0; i < 3; i++) { rows[i] = malloc(400000 * sizeof(double)); rows[i][399999] = i + 0.5; }
  for (i = 0; i < 5000; i++) { grown = realloc(grown, (i + 1) * sizeof(int)); grown[i] = i * i; }
  o->v[3] = 2; printf("%g %d %d %g %d\n", rows[0][399999] + rows[2][399999], grown[70], grown[4999], o->v[3], (int)sizeof(void *));
  return 0;
}
