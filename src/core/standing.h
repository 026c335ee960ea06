/*
 * The standing of a solve: the best valid route and the best proven bound so far. Every method
 * writes here as it goes, so the standing is a right answer whenever the solve stops.
 */
#ifndef ORIENTEERING_STANDING_H
#define ORIENTEERING_STANDING_H

#include "core/route.h"

typedef struct {
    Host *host;
    const Problem *problem;
    double delta;

    bool found;
    Route route;
    double prize, length;
    bool is_full; /* the route is known to have no room for another site */

    /*
     * GOAL_PRIZE: no route collects more; -INFINITY when none exists.
     * GOAL_QUOTA: no route is shorter; INFINITY when none exists.
     */
    double bound;

    double prize_step; /* every route's prize is a multiple of this; 0 if no such step is known */
    double straight;   /* the legs from starts to finishes, from which excess is counted */
    int required_count;

    /* Its route is the answer: it reports progress, and keeps back the time to hand that over. */
    bool is_final;
    double reported_at;
} Standing;

/* Starts with the trivial bound, and with the direct route if that is valid. */
Standing *standing_new(Host *host, const Problem *problem, double delta);

/* Measures a route exactly, and keeps it if it is valid and better. Returns whether it did. */
bool standing_offer(Standing *standing, const Route *route);

/* Like standing_offer, for a route known to be no worse even where rounding hides its gain. */
bool standing_replace(Standing *standing, const Route *route);

/* The time that it takes to check a route of so many stops and hand it over. */
double standing_closing_seconds(const Standing *standing, int stops);

/* Keeps a proven bound if it is tighter. A bound on prize is rounded down to `prize_step`. */
void standing_prove(Standing *standing, double bound);

/*
 * Whether `bound`, if proven, would show the route to be within `delta`. Delta 0 asks for the
 * optimum: exactly where there is a prize step, else to a relative OPTIMAL_TOLERANCE.
 */
#define OPTIMAL_TOLERANCE 1e-9
bool standing_would_settle(const Standing *standing, double bound, double delta);

bool standing_is_infeasible(const Standing *standing);

/* Nothing is left to prove: delta is met, or no route exists. */
bool standing_is_settled(const Standing *standing);

/* Works on a standing until it is settled or host_now reaches the deadline. */
typedef void (*Solver)(Standing *standing, double deadline);

#endif
