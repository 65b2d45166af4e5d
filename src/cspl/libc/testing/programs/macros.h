#ifndef MACROS_H
#define MACROS_H
#define SQUARE(x) ((x) * (x))
static int from_header = 3;
#endif
