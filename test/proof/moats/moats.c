/* Moats on inputs too large for brute force, against their definition. */
#include "proof/moats/moats.h"
#include "support/problems.h"
#include "support/test.h"

#define TRIALS 40
#define SITES 120
#define TOLERANCE 1e-7

static bool holds(const Moats *moats, int set, int slot)
{
    int rank = moats->sets[slot].first - moats->sets[set].first;
    return rank >= 0 && rank < moats->sets[set].size;
}

static double crossed_width(const Moats *moats, int a, int b)
{
    double width = 0;
    for (int set = 0; set < moats->count; set++)
        if (holds(moats, set, a) != holds(moats, set, b))
            width += moats->sets[set].width;
    return width;
}

static double largest_overlap(const Moats *moats)
{
    const Legs *legs = moats->legs;
    double largest = -INFINITY;
    for (int a = 0; a < legs->count; a++)
        for (int b = 0; b < a; b++) {
            double leg = fmin(problem_leg(legs->problem, legs->node[a], legs->node[b]),
                              problem_leg(legs->problem, legs->node[b], legs->node[a]));
            largest = fmax(largest, crossed_width(moats, a, b) - leg);
        }
    return largest;
}

/* A chain alone misses most short legs, so that growth overlaps them. */
static Links chain_of(const Legs *legs, double longest)
{
    Links links = {0};
    for (int slot = 1; slot < legs->count; slot++)
        links_add(legs->host, &links, slot - 1, slot,
                  fmin(longest, legs_lower_bound(legs, slot - 1, slot)));
    return links;
}

static MoatStart *random_seeds(const Legs *legs, Random *random, double scale)
{
    MoatStart *moat_starts = HOST_NEW(legs->host, MoatStart, legs->count);
    for (int slot = 0; slot < legs->count; slot++) {
        moat_starts[slot].head_start = scale * (random_unit(random) - 0.5) / 4;
        moat_starts[slot].max_width =
            legs->node[slot] == START ? INFINITY : scale * random_unit(random);
    }
    return moat_starts;
}

static double mean_length(const Links *links)
{
    double sum = 0;
    for (int link = 0; link < links->count; link++)
        sum += links->links[link].length;
    return sum / links->count;
}

static void fitted_moats_overlap_no_leg(Host *host)
{
    int mended = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)trial};
        Shape shape = random_shape(&random, SITES);
        shape.dimensions = trial % 10 == 0 ? 9 : shape.dimensions;
        Legs legs = legs_new(host, random_problem(host, &random, shape), 0);
        Links links = chain_of(&legs, 1e7);
        double scale = mean_length(&links);
        MoatStart *moat_starts = random_seeds(&legs, &random, scale);
        Moats moats = moats_new(&legs);
        for (int round = 0; round < 3; round++) {
            moats_grow(&moats, &links, moat_starts);
            for (const Link *link = links.links; link < links.links + links.count; link++)
                CHECK(crossed_width(&moats, link->ends[0], link->ends[1]) <=
                          link->length + 1e-4 * scale,
                      "trial %d", trial);
            int linked = links.count;
            CHECK(moats_fit(&moats, &links, TOLERANCE * scale, INFINITY));
            mended += links.count > linked;
            if (round != 1)
                CHECK(largest_overlap(&moats) <= 2 * TOLERANCE * scale, "trial %d", trial);
        }
        host_release(host, mark);
    }
    CHECK(mended > TRIALS);
}

static double profit_of(Moats *moats, const Links *links, const MoatStart *moat_starts,
                        Subgradient *subgradient)
{
    moats_grow(moats, links, moat_starts);
    return moats_profit(moats, links, 8, subgradient);
}

static void subgradient_is_the_derivative(Host *host)
{
    const double nudge = 1e-4;
    int tried = 0;
    int agreed = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Random random = {(uint64_t)trial};
        Shape shape = {.sites = 40, .ends = (Ends)(trial % 3), .prizes = PRIZES_FRACTIONAL};
        Legs legs = legs_new(host, random_problem(host, &random, shape), 0);
        Links links = chain_of(&legs, INFINITY);
        MoatStart *moat_starts = random_seeds(&legs, &random, mean_length(&links));
        Moats moats = moats_new(&legs);
        Subgradient subgradient = {.visits = HOST_NEW(host, double, legs.count),
                                   .degree_surplus = HOST_NEW(host, double, legs.count)};
        double before = profit_of(&moats, &links, moat_starts, &subgradient);
        for (int slot = 0; slot < legs.count; slot++) {
            moat_starts[slot].head_start += nudge;
            double rise = (profit_of(&moats, &links, moat_starts, NULL) - before) / nudge;
            moat_starts[slot].head_start -= nudge;
            tried += subgradient.degree_surplus[slot] != 0;
            agreed += subgradient.degree_surplus[slot] != 0 &&
                      fabs(rise - subgradient.degree_surplus[slot]) < 0.01;
        }
    }
    /* A nudge may pass a kink. */
    CHECK(tried > TRIALS && agreed > 0.99 * tried, "%d of %d", agreed, tried);
}

/* A few rich slots with wide moats, which spread over the poor ones from neighbour to neighbour. */
static void shortcuts_mend_most_of_the_overlap(Host *host)
{
    Problem *problem = random_problem(host, &(Random){1}, (Shape){.sites = 2000});
    Legs legs = legs_new(host, problem, INFINITY);
    MoatStart *moat_starts = HOST_NEW(host, MoatStart, legs.count);
    for (int slot = 0; slot < legs.count; slot++)
        moat_starts[slot].max_width = legs.node[slot] % 500 == 0 ? INFINITY : 0.01;

    int overlapped[2];
    for (int guesses = 0; guesses < 2; guesses++) {
        Moats moats = moats_new(&legs);
        Links links = {0};
        links_to_neighbours(&links, &legs, INFINITY, INFINITY, HOST_NEW(host, double, legs.count));
        for (int round = 0; round < 3 * guesses; round++) {
            moats_grow(&moats, &links, moat_starts);
            moats_find_shortcuts(&moats, &links, TOLERANCE);
        }
        moats_grow(&moats, &links, moat_starts);
        int before = links.count;
        moats_fit(&moats, &links, 1e-3, INFINITY);
        overlapped[guesses] = links.count - before;
    }
    CHECK(overlapped[0] > 1000 && overlapped[1] < overlapped[0] / 5, "%d, then %d", overlapped[0],
          overlapped[1]);
}

int main(void)
{
    RUN(fitted_moats_overlap_no_leg);
    RUN(subgradient_is_the_derivative);
    RUN(shortcuts_mend_most_of_the_overlap);
    return test_finish();
}
