/*
 * The bounds for covering streets, against the exact solver of the tests. They start from a greedy
 * walk, since an optimal incumbent would hide a bound that is too low.
 */
#include "proof/cover/branch.h"
#include "proof/cover/knapsack.h"
#include "search/cover/search.h"
#include "support/covers.h"
#include "support/test.h"

#ifndef TRIALS
#define TRIALS 250
#endif

static Incumbent *greedy_incumbent(Host *host, const WalkGraph *graph, double budget)
{
    const Problem *problem = cover_problem(host, graph, budget);
    Incumbent *incumbent = incumbent_new(host, problem, 0);
    if (!cover_can_finish(problem->cover))
        return incumbent;
    Itinerary itinerary = itinerary_find(host, problem->cover);
    cover_search_construct(cover_search_new(incumbent, &itinerary, 0), -INFINITY);
    incumbent_prove(incumbent, itinerary_prize_from(&itinerary, problem->cover, graph->start));
    return incumbent;
}

/* Returns the number of branches that are left open. */
static int branch(Incumbent *incumbent, double delta, int steps)
{
    CoverProof proof = cover_proof_new(incumbent, cover_proof_root(incumbent));
    while (steps-- > 0 && cover_proof_step(&proof, delta, INFINITY))
        continue;
    return proof.open_count;
}

static void no_bound_is_false(Host *host)
{
    Random random = {1};
    int tight = 0;
    int split = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        HostMark mark = host_mark(host);
        CoverShape shape =
            random_cover_shape(&random, 2 + trial % 3 + 3 * (trial % 11 == 0), 4 + trial % 7);
        const WalkGraph *graph = random_walk_graph(host, &random, shape);
        double budget = random_cover_budget(&random, graph, shape);
        BestWalk best = best_walk(host, graph, budget);
        Incumbent *incumbent = greedy_incumbent(host, graph, budget);
        CHECK(incumbent->found == best.found, "trial %d", trial);
        if (incumbent->found)
            cover_bound_quickly(incumbent);
        double quick = incumbent->bound;
        if (cover_proof_suits(incumbent))
            split += branch(incumbent, trial % 2 ? 0 : 0.3, 1 + trial % 16) > 1;
        CHECK(!best.found || incumbent->bound >= best.prize * (1 - 1e-14), "trial %d: %g < %g",
              trial, incumbent->bound, best.prize);
        tight += incumbent->bound < quick && incumbent->bound < 1.05 * best.prize;
        host_release(host, mark);
    }

    /* A bound that is never near the optimum could not be seen to be false. */
    CHECK(tight > TRIALS / 20 && split > TRIALS / 20, "%d %d", tight, split);
}

static void moats_and_then_branching_tighten_the_bound(Host *host)
{
    CoverShape shape = {20, 110, .has_one_ways = true, .ending = COVER_ROUND_TRIP};
    Incumbent *incumbent =
        greedy_incumbent(host, random_walk_graph(host, &(Random){4}, shape), 100);
    cover_bound_quickly(incumbent);
    double quick = incumbent->bound;
    branch(incumbent, 0, 1);
    double root = incumbent->bound;
    branch(incumbent, 0, 25);
    CHECK(root < 0.6 * quick && incumbent->bound < 0.98 * root, "%g %g %g", quick, root,
          incumbent->bound);
}

int main(void)
{
    RUN(no_bound_is_false);
    RUN(moats_and_then_branching_tighten_the_bound);
    return test_finish();
}
