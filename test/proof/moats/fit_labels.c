/* Moats that were fitted to hub labels, held against every leg. */
#include "proof/moats/potentials.h"
#include "support/test.h"
#include "support/towns.h"

#define TOLERANCE 1e-9

static bool holds(const MoatSet *set, const MoatSet *slot)
{
    return slot->first >= set->first && slot->first < set->first + set->size;
}

static double worst_overlap(const Moats *moats)
{
    double worst = -INFINITY;
    for (int a = 0; a < moats->legs->count; a++) {
        for (int b = 0; b < a; b++) {
            double overlap = -legs_lower_bound(moats->legs, a, b);
            for (const MoatSet *set = moats->sets; set < moats->sets + moats->count; set++)
                overlap +=
                    holds(set, &moats->sets[a]) != holds(set, &moats->sets[b]) ? set->width : 0;
            worst = fmax(worst, overlap);
        }
    }
    return worst;
}

static void no_leg_is_overlapped_and_some_leg_is_filled(Host *host)
{
    int narrowed = 0;
    for (int seed = 0; seed < 60; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        Town town = random_town(host, &random, 4 + seed % 5, seed % 2);
        Problem *problem = random_problem(host, &random, (Shape){.sites = 5 + seed});
        problem->vehicles->budget = INFINITY;
        Errand errand = random_errand(host, &random, &town, problem);
        Streets streets = {host, &(Options){0}, .method = COSTS_BY_LABELS};
        errand_measure(&errand, NULL, &streets, problem);

        streets.problem.vehicles->speed = 0.5 + seed % 4;

        /* Grown on a mere chain of links, the moats overlap many other legs. */
        Legs legs = legs_new(host, &streets.problem, INFINITY);
        potentials_add(&legs);
        for (int slot = 0; legs.potentials && slot < legs.count; slot++)
            legs.potentials[slot] = seed % 3 * 5 * random_unit(&random);
        Links links = {0};
        MoatStart *moat_starts = HOST_NEW(host, MoatStart, legs.count);
        for (int slot = 0; slot < legs.count; slot++) {
            moat_starts[slot] = (MoatStart){10 * random_unit(&random) - 5,
                                            slot == 0 ? INFINITY : 5 + 40 * random_unit(&random)};
            int other = random_below(&random, slot + !slot);
            if (slot > 0)
                links_add(host, &links, slot, other,
                          fmin(legs_lower_bound(&legs, slot, other), 500));
        }
        Moats moats = moats_new(&legs);
        moats_grow(&moats, &links, moat_starts);
        narrowed += worst_overlap(&moats) > 1;
        CHECK(moats_fit(&moats, &links, TOLERANCE, INFINITY));
        CHECK(fabs(worst_overlap(&moats)) <= 2 * TOLERANCE, "seed %d: %g", seed,
              worst_overlap(&moats));
        host_release(host, mark);
    }
    CHECK(narrowed > 50, "%d", narrowed);
}

int main(void)
{
    RUN(no_leg_is_overlapped_and_some_leg_is_filled);
    return test_finish();
}
