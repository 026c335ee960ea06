/*
 * The branches of a best-first proof. Both goals become one: the greatest value, where value is
 * prize, or length with its sign turned. The proven bound is the highest over the open branches,
 * the closed ones and the standing's own route.
 */
#ifndef ORIENTEERING_FRONTIER_H
#define ORIENTEERING_FRONTIER_H

#include "core/heap.h"
#include "proof/proof.h"

typedef struct {
    Standing *standing;
    const Improver *improver; /* may be NULL */
    double began, deadline;
    double improving; /* seconds that the improver has had */
    Heap open;        /* keyed by minus the bound */
    void **branches;
    int branch_count, branch_room;
    double closed; /* the highest bound on anything that was set aside */
} Frontier;

/* Turns a prize or length into a value, and back. */
static inline double signed_value(const Problem *problem, double figure)
{
    return problem->goal == GOAL_PRIZE ? figure : -figure;
}

Frontier frontier_new(Standing *standing, const Improver *improver, double deadline);

/* The standing is settled, or the deadline has come. */
bool frontier_is_over(const Frontier *frontier);

/* Whether a branch with this bound needs no more work. */
bool frontier_settles(const Frontier *frontier, double bound);

/* Of the standing's route; -INFINITY if it has none. */
double frontier_route_value(const Frontier *frontier);

/* The highest bound that settles, given one that does not. `floor` is below every route's value. */
double frontier_cutoff(const Frontier *frontier, double bound, double floor);

void frontier_open(Frontier *frontier, void *branch, double bound);
void frontier_close(Frontier *frontier, double bound);

/* Takes out the branch with the highest bound; NULL if there is none or the proof is over. */
void *frontier_take(Frontier *frontier);

/* Proves what holds now, given the bound of the branch that is out, or -INFINITY if none is. */
void frontier_publish(Frontier *frontier, double taken);

/* Whether the improver is due another hint, and the way to give it one. */
bool frontier_wants_hint(const Frontier *frontier);
void frontier_hint(Frontier *frontier, const Route *hint);

#endif
