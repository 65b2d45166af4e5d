/** What a new program starts as. */
export const STARTER = `/* A queue with one server and room for ROOM jobs. */
#include "user.h"

#define ROOM 10

void options() {}

void net() {
  place("jobs");

  rateval("arrive", 0.8);
  oarc("arrive", "jobs");
  mharc("arrive", "jobs", ROOM);

  rateval("serve", 1.0);
  iarc("serve", "jobs");
}

int assert() { return RES_NOERR; }
void ac_init() { pr_net_info(); }
void ac_reach() { pr_rg_info(); }

double jobs() { return mark("jobs"); }

void ac_final() {
  int t;
  for (t = 0; t <= 100; t += 2) {
    solve(t);
    pr_expected("jobs", jobs);
  }
  solve(INFINITY);
  pr_expected("jobs", jobs);
  pr_std_average();
}
`;
