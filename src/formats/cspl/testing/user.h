/* The interface that SPNP's manual documents, so that gcc can check an exported file against it. */

#define INFINITY (-1.0)

enum { RES_ERROR = -1, RES_NOERR = 1 };
enum { PRD, PRS, PRI };
enum { F_EQ, F_NQ, F_GT, F_LT, F_GE, F_LQ };
enum {
  VAL_NO, VAL_YES, VAL_SSSOR, VAL_GASEI, VAL_POWER, VAL_TSUNIF, VAL_FOXUNIF, VAL_REDONTHEFLY, VAL_REDAFTERRG,
  VAL_REDNEVER, VAL_REPL, VAL_BATCH, VAL_RESTART, VAL_SPLIT, VAL_IS, VAL_REG, VAL_ISREG, VAL_THIN, VAL_BATHIN, VAL_ISTHIN
};
typedef enum {
  IOP_SSMETHOD, IOP_TSMETHOD, IOP_SSDETECT, IOP_SENSITIVITY, IOP_ITERATIONS, IOP_ELIMINATION, IOP_OK_ABSMARK,
  IOP_OK_VANLOOP, IOP_SIMULATION, IOP_SIM_RUNS, IOP_SIM_RUNMETHOD, IOP_SIM_SEED, IOP_SIM_CUMULATIVE,
  IOP_SPLIT_LEVEL_DOWN, IOP_SPLIT_PRESIM, IOP_SPLIT_PRESIM_RUNS, IOP_SPLIT_NUMBER, IOP_SPLIT_RESTART_FINISH
} IOP_TYPE;
typedef enum {
  FOP_PRECISION, FOP_ABS_RET_M0, FOP_SIM_LENGTH, FOP_SIM_CONFIDENCE, FOP_SIM_ERROR, FOP_FLUID_EPSILON, FOP_TIME_EPSILON
} FOP_TYPE;
extern double FOP_SPLIT_THRESHOLDS[];

#define REAL double (*)()
#define WHOLE int (*)()

void options(void), net(void), ac_init(void), ac_reach(void), ac_final(void);
int assert(void);
void iopt(IOP_TYPE, int), fopt(FOP_TYPE, double);
void place(char *), init(char *, int), imm(char *), inf(char *), priority(char *, int), guard(char *, WHOLE);
void policy(char *, int), affected(char *, char *, int), halting_condition(WHOLE), resampling(WHOLE);
void parm(char *), bind(char *, double), useparm(char *, char *);
void fplace(char *), finit(char *, double), fbound(char *, double), fbreak(char *, double);
int mark(char *), enabled(char *), fcondition(char *, int, double);
double rate(char *), fmark(char *);

void iarc(char *, char *), miarc(char *, char *, int), viarc(char *, char *, WHOLE);
void oarc(char *, char *), moarc(char *, char *, int), voarc(char *, char *, WHOLE);
void harc(char *, char *), mharc(char *, char *, int), vharc(char *, char *, WHOLE);
void diarc(char *, char *), dmiarc(char *, char *, double), dviarc(char *, char *, REAL);
void doarc(char *, char *), dmoarc(char *, char *, double), dvoarc(char *, char *, REAL);
void dharc(char *, char *), dmharc(char *, char *, double), dvharc(char *, char *, REAL);
void fiarc(char *, char *), fmiarc(char *, char *, double), fviarc(char *, char *, REAL);
void fliarc(char *, char *, REAL, REAL);
void foarc(char *, char *), fmoarc(char *, char *, double), fvoarc(char *, char *, REAL);
void floarc(char *, char *, REAL, REAL);

void rateval(char *, double), ratedep(char *, double, char *), ratefun(char *, REAL);
void probval(char *, double), probdep(char *, double, char *), probfun(char *, REAL);
void detval(char *, double), detdep(char *, double, char *), detfun(char *, REAL);
void unifval(char *, double, double), unifdep(char *, double, double, char *), uniffun(char *, REAL, REAL);
void geomval(char *, double, double), geomdep(char *, double, double, char *), geomfun(char *, REAL, REAL);
void weibval(char *, double, double), weibdep(char *, double, double, char *), weibfun(char *, REAL, REAL);
void normval(char *, double, double), normdep(char *, double, double, char *), normfun(char *, REAL, REAL);
void lognval(char *, double, double), logndep(char *, double, double, char *), lognfun(char *, REAL, REAL);
void erlval(char *, double, double), erldep(char *, double, double, char *), erlfun(char *, REAL, REAL);
void gamval(char *, double, double), gamdep(char *, double, double, char *), gamfun(char *, REAL, REAL);
void betval(char *, double, double), betdep(char *, double, double, char *), betfun(char *, REAL, REAL);
void cauval(char *, double, double), caudep(char *, double, double, char *), caufun(char *, REAL, REAL);
void poisval(char *, double, double), poisdep(char *, double, double, char *), poisfun(char *, REAL, REAL);
void parval(char *, double, double), pardep(char *, double, double, char *), parfun(char *, REAL, REAL);
void binoval(char *, double, double, double), binodep(char *, double, double, double, char *),
  binofun(char *, REAL, REAL, REAL);
void negbval(char *, double, double, double), negbdep(char *, double, double, double, char *),
  negbfun(char *, REAL, REAL, REAL);
void hyperval(char *, double, double, double), hyperdep(char *, double, double, double, char *),
  hyperfun(char *, REAL, REAL, REAL);
void hypoval(char *, double, double, double, double), hypodep(char *, double, double, double, double, char *),
  hypofun(char *, REAL, REAL, REAL, REAL);
void rateval_is(char *, double), ratedep_is(char *, double, char *), ratefun_is(char *, REAL);
void probval_is(char *, double), probdep_is(char *, double, char *), probfun_is(char *, REAL);
void unifval_is(char *, double, double), unifdep_is(char *, double, double, char *), uniffun_is(char *, REAL, REAL);
void weibval_is(char *, double, double), weibdep_is(char *, double, double, char *), weibfun_is(char *, REAL, REAL);
void erlval_is(char *, double, double), erldep_is(char *, double, double, char *), erlfun_is(char *, REAL, REAL);
void cauval_is(char *, double, double), caudep_is(char *, double, double, char *), caufun_is(char *, REAL, REAL);
void parval_is(char *, double, double), pardep_is(char *, double, double, char *), parfun_is(char *, REAL, REAL);
void hyperval_is(char *, double, double, double), hyperdep_is(char *, double, double, double, char *),
  hyperfun_is(char *, REAL, REAL, REAL);

void solve(double), set_prob_init(REAL), set_prob0(int, REAL), hold_cond(WHOLE, double *), splitting(char *, double);
double expected(REAL), accumulated(REAL, REAL);
void pr_expected(char *, REAL), pr_cum_expected(char *, REAL), pr_time_avg_expected(char *, REAL);
void pr_mtta(char *), pr_cum_abs(char *, REAL), pr_value(char *, double);
void pr_net_info(void), pr_rg_info(void), pr_std_average(void);

#undef REAL
#undef WHOLE
