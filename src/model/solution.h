/* A solution: every vehicle's route in one list of nodes, as in 0, 7, 5, 1, 2, 9, 3. */
#ifndef ORIENTEERING_MODEL_SOLUTION_H
#define ORIENTEERING_MODEL_SOLUTION_H

#include "model/prizes.h"
#include "model/problem.h"

typedef struct {
    int *nodes;
    int count;
} Solution;

/* One vehicle's run of such a list, from its start to its finish. */
typedef struct {
    const int *nodes;
    int count;
} Route;

static inline int route_vehicle(Route route)
{
    return route.nodes[0] / 2;
}

/* The route that begins at this position of the solution. The next begins where it ends. */
Route solution_route_at(const Problem *problem, const Solution *solution, int position);

/* An empty solution with room for every node. */
Solution solution_new(Host *host, const Problem *problem);
void solution_copy(Solution *target, const Solution *source);

/* Joins each start straight to its finish. */
void solution_set_direct(Solution *solution, const Problem *problem);

/* The first vehicle visits the sites in their order, until a quota is met. */
void solution_set_first_sites(Solution *solution, const Problem *problem);

/* Writes the predecessor and successor of each node on the route, taken as a cycle. */
void solution_link(const Solution *solution, int (*links)[2]);

PrizeSum solution_prize_sum(const Problem *problem, const Solution *solution);
double solution_prize(const Problem *problem, const Solution *solution);

/*
 * Returns the sign of a's exact prize less b's, even where a PrizeSum cannot hold all the digits.
 */
int solution_compare_prizes(const Problem *problem, const Solution *a, const Solution *b);

#endif
