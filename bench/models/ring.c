/* Hundreds of places: three jobs go round a ring of 200 single servers. It has a product form, in which a
   station's throughput is the same everywhere. */
#include "user.h"
#define STATIONS 200
#define JOBS 3

void options() {}

void net() {
  char here[20], next[20], serve[20];
  int i;
  for (i = 0; i < STATIONS; i++) {
    sprintf(here, "q%d", i); sprintf(next, "q%d", (i + 1) % STATIONS); sprintf(serve, "serve%d", i);
    place(here); rateval(serve, 1.0 + i % 7); iarc(serve, here); oarc(serve, next);
  }
  init("q0", JOBS);
}

int assert() { return RES_NOERR; }
void ac_init() {}
void ac_reach() {}

double throughput() { return rate("serve0"); }

void ac_final() { solve(INFINITY); pr_expected("throughput", throughput); }
