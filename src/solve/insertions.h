/* Whether a site that a plan leaves out would fit into it, and would then pay for itself. */
#ifndef ORIENTEERING_SOLVE_INSERTIONS_H
#define ORIENTEERING_SOLVE_INSERTIONS_H

#include "model/solution.h"

typedef struct Insertions Insertions;

/* The solution is valid, and the goal is profit. */
Insertions *insertions_new(Host *host, const Problem *given, const Solution *solution);

/* Whether the site can be inserted somewhere, and everywhere adds more cost than its prize. */
bool insertions_cost_too_much(Insertions *insertions, int site);

#endif
