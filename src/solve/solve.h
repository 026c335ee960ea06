/* The solver's one entry point: a problem and options in, a checked answer out. */
#ifndef ORIENTEERING_SOLVE_SOLVE_H
#define ORIENTEERING_SOLVE_SOLVE_H

#include "model/evaluate.h"
#include "solve/warm_start.h"

/* The default of the SQL functions' argument `delta`. */
#define DEFAULT_DELTA 0.1

typedef enum {
    METHOD_AUTO,
    METHOD_SEARCH,
    METHOD_PTAS,
    METHOD_PTAS_ARORA,
    METHOD_PTAS_EXACT,
    METHOD_COUNT
} Method;

/* The method's name in SQL. */
const char *method_name(Method method);

/* Of two statuses that hold for a solution, the lower one says more. */
typedef enum {
    STATUS_OPTIMAL,
    STATUS_WITHIN_DELTA,
    STATUS_UNPROVEN,
    STATUS_INFEASIBLE
} Status;

typedef struct {
    Method method;
    double delta;
    uint64_t seed;
    const WarmStart *warm;   /* or NULL */
    bool leaves_time;        /* a deadline only cuts the default effort short, and adds none */
    bool skip_exact;         /* for tests: send small inputs the way of large ones */
    double cost_scale;       /* for streets; see restate */
    uint64_t handover_ticks; /* the caller's own work for each visit, for which time is kept back */

    /* If not NULL, it is told the best value and bound now and then, and at the end. */
    void (*progress)(Goal goal, double seconds, double value, double bound);
} Options;

typedef struct {
    Status status;
    int unreachable;   /* with no solution: a required site or finish that is to blame, or -1 */
    Solution solution; /* no nodes when infeasible, or when unproven and none was found */
    double prize, length;
    double bound;           /* see Incumbent.bound */
    bool has_decimal_times; /* see Restated */
    bool is_settled;        /* the travel is proven least too, so more time would gain nothing */

    const char *found_by, *proved_by; /* the stages behind the solution and the bound, or NULL */

    /* For a fleet. */
    Timetable timetable;
    int *dropped; /* the sites of the earlier plan that could not stay as they were planned */
    int dropped_count;

    /* For GOAL_PROFIT, whose cost is that of the timetable. */
    int required_left_out; /* a group counts once */
    double gap;            /* between the profit and its bound */
} Answer;

/*
 * The problem may hold duplicates, worthless sites and sites out of reach, in any order; sites that
 * are alike in everything are taken in the order given. A GOAL_QUOTA problem has a prize of 1 at
 * each site, and its route visits exactly `quota` of them.
 *
 * The deadline is a reading of host_elapsed. With NO_DEADLINE the call does a fixed amount of work,
 * and gives the same answer every time. However early the deadline, there is a first plan.
 *
 * The answer lives in the host's memory. On a fault there is none, and host->message says why.
 */
Fault solve(Host *host, const Problem *problem, const Options *options, double deadline,
            Answer *answer);

#endif
