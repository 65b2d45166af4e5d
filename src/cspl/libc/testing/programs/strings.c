#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <stdlib.h>
#include <ctype.h>
#define SIGN(x) (((x) > 0) - ((x) < 0))
int main(void) {
  char a[32] = "hello", b[] = "a=1; b = 22;;c", pad[6], *p, *rest, exact[3] = "abc", grid[2][4] = {"ab", {'c', 'd'}}; int i, counts[6] = {0};
  strcat(strncat(a, ", world!!!", 7), "."); printf("%s %d\n", a, (int)strlen(a));
  for (p = strtok(b, "=; "); p; p = strtok(NULL, "=; ")) printf("<%s>", p);
  strcpy(b, "x,y"); for (p = strtok_r(b, ",", &rest); p; p = strtok_r(NULL, ",", &rest)) printf("(%s)", p);
  memset(pad, 'x', 6); strncpy(pad, "ab", 4); for (i = 0; i < 6; i++) printf(" %d", pad[i]);
  printf("\n%d %d %d %d %d\n", SIGN(strcmp("a", "b")), SIGN(strcmp("ab", "a")), strncmp("abc", "abd", 2), strcasecmp("AB", "ab"), SIGN(memcmp("\xff", "a", 1)));
  printf("%s|%s|%s|%s|%d %d %d\n", strchr(a, 'o'), strrchr(a, 'o'), strstr(a, "wor"), strpbrk(a, ", "), (int)strspn(a, "hel"), (int)strcspn(a, "w"), (int)(strchr(a, 0) - a));
  memmove(a + 2, a, 5); p = strdup(a); for (i = 0; p[i]; i++) p[i] = toupper(p[i]); puts(p); free(p);
  for (i = -1; i < 256; i++) { counts[0] += !!isalpha(i); counts[1] += !!ispunct(i); counts[2] += !!isspace(i); counts[3] += !!iscntrl(i); counts[4] += !!isxdigit(i); counts[5] += !!isprint(i); }
  for (i = 0; i < 6; i++) printf("%d ", counts[i]);
  printf("%.3s %s %s %c %d\n", exact, grid[0], grid[1], "xyz"[1], (int)sizeof "four");
  { char *d = a, *s = "copy"; while ((*d++ = *s++)); puts(a); }
  return 0;
}
