import { MATHS_DECLARATIONS } from './maths.ts';

const TYPES = `
typedef unsigned size_t;
typedef int ptrdiff_t, ssize_t, wchar_t;
typedef long time_t, clock_t, fpos_t, off_t, intptr_t, intmax_t;
typedef unsigned long uintptr_t, uintmax_t, u_long, ulong;
typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long int64_t;
typedef unsigned char uint8_t, u_char;
typedef unsigned short uint16_t, u_short, ushort;
typedef unsigned uint32_t, u_int, uint;
typedef unsigned long uint64_t;
typedef _Bool bool;
typedef struct _IO_FILE FILE;
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; };
struct timeval { long tv_sec, tv_usec; };
`;

export const ERROR_NUMBERS = { ENOENT: 2, EBADF: 9, ENOMEM: 12, EINVAL: 22, EDOM: 33, ERANGE: 34 } as const;

const CONSTANTS: Record<string, string | number> = {
  ...ERROR_NUMBERS,
  NULL: '((void *)0)',
  TRUE: 1,
  FALSE: 0,
  true: 1,
  false: 0,
  EOF: '(-1)',
  EXIT_SUCCESS: 0,
  EXIT_FAILURE: 1,
  stdin: '((FILE *)1)',
  stdout: '((FILE *)2)',
  stderr: '((FILE *)3)',
  SEEK_SET: 0,
  SEEK_CUR: 1,
  SEEK_END: 2,
  BUFSIZ: 8192,
  FILENAME_MAX: 4096,
  PATH_MAX: 4096,
  _IOFBF: 0,
  _IOLBF: 1,
  _IONBF: 2,
  RAND_MAX: 2147483647,
  CLOCKS_PER_SEC: '1000000L',
  CHAR_BIT: 8,
  CHAR_MIN: '(-128)',
  CHAR_MAX: 127,
  SCHAR_MIN: '(-128)',
  SCHAR_MAX: 127,
  UCHAR_MAX: 255,
  SHRT_MIN: '(-32768)',
  SHRT_MAX: 32767,
  USHRT_MAX: 65535,
  INT_MIN: '(-INT_MAX - 1)',
  INT_MAX: 2147483647,
  UINT_MAX: '4294967295U',
  MAXINT: 'INT_MAX',
  SIZE_MAX: 'UINT_MAX',
  LONG_MIN: '(-LONG_MAX - 1)',
  LONG_MAX: '9223372036854775807L',
  ULONG_MAX: '18446744073709551615UL',
  LLONG_MIN: 'LONG_MIN',
  LLONG_MAX: 'LONG_MAX',
  ULLONG_MAX: 'ULONG_MAX',
  INT32_MIN: 'INT_MIN',
  INT32_MAX: 'INT_MAX',
  UINT32_MAX: 'UINT_MAX',
  INT64_MIN: 'LONG_MIN',
  INT64_MAX: 'LONG_MAX',
  UINT64_MAX: 'ULONG_MAX',
  FLT_RADIX: 2,
  FLT_DIG: 6,
  FLT_MANT_DIG: 24,
  FLT_EPSILON: '0x1p-23F',
  FLT_MIN: '0x1p-126F',
  FLT_MAX: '0x1.fffffep127F',
  MAXFLOAT: 'FLT_MAX',
  DBL_DIG: 15,
  DBL_MANT_DIG: 53,
  DBL_MIN_10_EXP: '(-307)',
  DBL_MAX_10_EXP: 308,
  DBL_MIN_EXP: '(-1021)',
  DBL_MAX_EXP: 1024,
  DBL_EPSILON: Number.EPSILON,
  DBL_MIN: 2 ** -1022,
  DBL_MAX: Number.MAX_VALUE,
  MAXDOUBLE: 'DBL_MAX',
  LDBL_EPSILON: 'DBL_EPSILON',
  LDBL_MIN: 'DBL_MIN',
  LDBL_MAX: 'DBL_MAX',
  INFINITY: '1e999',
  HUGE_VAL: 'INFINITY',
  HUGE: 'FLT_MAX',
  NAN: '(0.0 / 0.0)',
  M_E: Math.E,
  M_LOG2E: Math.LOG2E,
  M_LOG10E: Math.LOG10E,
  M_LN2: Math.LN2,
  M_LN10: Math.LN10,
  M_PI: Math.PI,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_1_PI: 1 / Math.PI,
  M_2_PI: 2 / Math.PI,
  M_2_SQRTPI: 2 / Math.sqrt(Math.PI),
  M_SQRT2: Math.SQRT2,
  M_SQRT1_2: Math.SQRT1_2,
};

/** Of the functions that have no side effects. */
export const PURE_DECLARATIONS = `
${MATHS_DECLARATIONS}
void assert(int holds);
int abs(int n);
long labs(long n), llabs(long n), lround(double x), llround(double x), lrint(double x), llrint(double x);
int isnan(double x), isinf(double x), isfinite(double x), finite(double x), signbit(double x);
double ldexp(double x, int exponent), scalbn(double x, int exponent), fma(double x, double y, double z);
int isalnum(int c), isalpha(int c), isascii(int c), isblank(int c), iscntrl(int c), isdigit(int c), isgraph(int c),
  islower(int c), isprint(int c), ispunct(int c), isspace(int c), isupper(int c), isxdigit(int c),
  tolower(int c), toupper(int c), toascii(int c);
`;

const STRINGS = `
size_t strlen(char *s), strnlen(char *s, size_t n), strspn(char *s, char *set), strcspn(char *s, char *set);
int strcmp(char *a, char *b), strncmp(char *a, char *b, size_t n), strcoll(char *a, char *b),
  strcasecmp(char *a, char *b), strncasecmp(char *a, char *b, size_t n), memcmp(void *a, void *b, size_t n);
char *strcpy(char *to, char *from), *strncpy(char *to, char *from, size_t n), *strcat(char *to, char *from),
  *strncat(char *to, char *from, size_t n), *strchr(char *s, int c), *strrchr(char *s, int c), *index(char *s, int c),
  *rindex(char *s, int c), *strstr(char *s, char *part), *strpbrk(char *s, char *set), *strtok(char *s, char *set),
  *strtok_r(char *s, char *set, char **rest), *strdup(char *s), *strndup(char *s, size_t n), *strerror(int number);
void *memcpy(void *to, void *from, size_t n), *memmove(void *to, void *from, size_t n),
  *memset(void *to, int c, size_t n), *memchr(void *s, int c, size_t n), bzero(void *to, size_t n),
  bcopy(void *from, void *to, size_t n);
`;

const STDLIB = `
int errno;
void *malloc(unsigned long size), *calloc(unsigned long count, unsigned long size), *realloc(void *block, unsigned long size), free(void *block);
void exit(int code), _exit(int code), abort(void);
int atexit(void (*handler)(void)), system(char *command), atoi(char *s);
long atol(char *s), atoll(char *s), strtol(char *s, char **end, int base), strtoll(char *s, char **end, int base);
unsigned long strtoul(char *s, char **end, int base), strtoull(char *s, char **end, int base);
double atof(char *s), strtod(char *s, char **end), strtold(char *s, char **end), frexp(double x, int *exponent), modf(double x, double *whole);
float strtof(char *s, char **end);
div_t div(int a, int b);
ldiv_t ldiv(long a, long b);
char *getenv(char *name);
void qsort(void *base, size_t count, size_t size, int (*compare)(void *, void *)),
  *bsearch(void *key, void *base, size_t count, size_t size, int (*compare)(void *, void *));
int rand(void);
long random(void), lrand48(void);
double drand48(void);
void srand(unsigned seed), srandom(unsigned seed), srand48(long seed);
time_t time(time_t *now), mktime(struct tm *parts);
clock_t clock(void);
double difftime(time_t later, time_t earlier);
struct tm *gmtime(time_t *when), *localtime(time_t *when);
char *ctime(time_t *when), *asctime(struct tm *parts);
size_t strftime(char *to, size_t size, char *format, struct tm *parts);
int gettimeofday(struct timeval *now, void *zone), getpid(void);
`;

const STDIO = `
FILE *fopen(char *name, char *mode), *freopen(char *name, char *mode, FILE *file), *tmpfile(void), *popen(char *command, char *mode);
int fclose(FILE *file), pclose(FILE *file), fflush(FILE *file), remove(char *name), unlink(char *name), rename(char *from, char *to),
  printf(char *format, ...), fprintf(FILE *file, char *format, ...), sprintf(char *to, char *format, ...),
  snprintf(char *to, size_t size, char *format, ...), vprintf(char *format, va_list list),
  vfprintf(FILE *file, char *format, va_list list), vsprintf(char *to, char *format, va_list list),
  vsnprintf(char *to, size_t size, char *format, va_list list),
  scanf(char *format, ...), fscanf(FILE *file, char *format, ...), sscanf(char *s, char *format, ...),
  fgetc(FILE *file), getc(FILE *file), getchar(void), ungetc(int c, FILE *file),
  fputc(int c, FILE *file), putc(int c, FILE *file), putchar(int c), fputs(char *s, FILE *file), puts(char *s),
  feof(FILE *file), ferror(FILE *file), fseek(FILE *file, long offset, int from),
  fgetpos(FILE *file, fpos_t *position), fsetpos(FILE *file, fpos_t *position),
  setvbuf(FILE *file, char *buffer, int mode, size_t size);
char *fgets(char *to, int size, FILE *file), *gets(char *to);
size_t fread(void *to, size_t size, size_t count, FILE *file), fwrite(void *from, size_t size, size_t count, FILE *file);
long ftell(FILE *file);
void rewind(FILE *file), clearerr(FILE *file), perror(char *prefix), setbuf(FILE *file, char *buffer);
`;

const MACROS = Object.entries(CONSTANTS)
  .map(([name, value]) => `#define ${name} ${value}\n`)
  .join('');

export const DECLARATIONS = `${MACROS}
#define offsetof(type, member) ((size_t)&((type *)0)->member)
${TYPES}${PURE_DECLARATIONS}${STRINGS}${STDLIB}${STDIO}`;

export const HEADERS =
  `assert ctype errno float inttypes limits malloc math memory stdarg stdbool stddef stdint stdio stdlib
  string strings time unistd values`
    .split(/\s+/)
    .map((name) => `${name}.h`);
