/* A problem on hub labels, as the methods for crowded streets see it. */
#ifndef ORIENTEERING_MODEL_PROBLEM_CHAINS_H
#define ORIENTEERING_MODEL_PROBLEM_CHAINS_H

#include "graph/chains.h"
#include "model/problem.h"

/* About how many sites there are for each edge of a network. Nearly every place has split one. */
static inline double street_site_density(const Problem *problem)
{
    return problem_site_count(problem) /
           fmax(problem->labels->streets.pair_count - problem->vertex_count, 1);
}

/* For one vehicle with a fixed start. */
static inline Chains problem_chains(Host *host, const Problem *problem)
{
    return chains_new(host, &problem->labels->streets,
                      &(ChainNodes){.count = problem->node_count,
                                    .first_site = problem_first_site(problem),
                                    .start = START,
                                    .finish = problem_has_free_finish(problem) ? START : FINISH,
                                    .place = problem->vertex,
                                    .prize = problem->prize,
                                    .service = problem->service,
                                    .speed = problem_speed(problem)});
}

#endif
