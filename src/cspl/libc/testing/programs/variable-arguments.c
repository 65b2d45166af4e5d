#include <stdio.h>
#include <stdarg.h>
struct pair { int a; double b; };
double mixed(char *kinds, ...) {
  va_list list, again; double sum = 0;
  va_start(list, kinds); va_copy(again, list);
  for (; *kinds; kinds++)
    sum += *kinds == 'i' ? va_arg(list, int) : *kinds == 'l' ? va_arg(list, long) : *kinds == 's' ? *va_arg(list, char *) : *kinds == 'p' ? va_arg(list, struct pair).b : va_arg(list, double);
  sum += 1000 * va_arg(again, int); va_end(list); va_end(again);
  return sum;
}
void say(const char *format, ...) { char text[40]; va_list list; va_start(list, format); vsnprintf(text, sizeof text, format, list); va_end(list); puts(text); }
int main(void) {
  struct pair p = {1, 0.25}; int (*print)(const char *, ...) = printf;
  say("%s %.2f %d", "sum", mixed("idlsp", (char)2, 0.5f, 1L << 33, "A", p), 7);
  print("%d %s\n", 3, "through a pointer");
  return 0;
}
