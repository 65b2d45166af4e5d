/* Many immediate transitions and C rate functions: a closed network of stations, where each job that finishes is
   routed by a weight that favours short queues, and is sometimes sent back for inspection first. */
#include "user.h"
#define STATIONS 6
#define JOBS 28

#define STATION(i) \
  double speed##i() { return (1.0 + 0.3 * i) * (1 - exp(-0.7 * mark("q" #i))); } \
  double appeal##i() { return 1.0 / (1 + mark("q" #i)); }
STATION(0) STATION(1) STATION(2) STATION(3) STATION(4) STATION(5)
double (*speed[])() = {speed0, speed1, speed2, speed3, speed4, speed5};
double (*appeal[])() = {appeal0, appeal1, appeal2, appeal3, appeal4, appeal5};

void options() {}

void net() {
  char queue[20], serve[20], route[20];
  int i;
  place("done"); place("passed");
  imm("pass"); probval("pass", 0.9); iarc("pass", "done"); oarc("pass", "passed");
  imm("inspect"); probval("inspect", 0.1); iarc("inspect", "done"); oarc("inspect", "q0");
  for (i = 0; i < STATIONS; i++) {
    sprintf(queue, "q%d", i); sprintf(serve, "serve%d", i); sprintf(route, "route%d", i);
    place(queue);
    ratefun(serve, speed[i]); iarc(serve, queue); oarc(serve, "done");
    imm(route); probfun(route, appeal[i]); iarc(route, "passed"); oarc(route, queue);
  }
  init("q0", JOBS);
}

int assert() { return RES_NOERR; }
void ac_init() {}
void ac_reach() {}

double first() { return mark("q0"); }

void ac_final() { solve(INFINITY); pr_expected("first queue", first); }
