/*
 * The price is that of a knapsack in which a site weighs the mean leg to its nearest neighbours.
 * That ignores the way between sites, so it errs low; the search corrects it as it goes.
 */
#include "search/price.h"

#include "core/route.h"
#include "core/sort.h"

#define MOST_SAMPLES 20000
#define LENGTH_NOISE 1e-12

/* Prices stay where rounding in the richest prize cannot hide a change of length. */
#define PRICE_RANGE 1e6

static double weight_of(const Ruler *ruler, const Problem *problem, const Neighbours *nearest,
                        int site)
{
    double sum = 0;
    int count = 0;
    for (const int *other = neighbours_of(nearest, site); *other != NO_NODE && count < 3; other++) {
        sum += ruler_leg(ruler, problem, site, *other);
        count++;
    }
    host_work(ruler->host, 50);
    return problem_service(problem, site) + (count > 0 ? sum / count : ruler->longest);
}

static double knapsack_price(const Ruler *ruler, const Problem *problem, const Neighbours *nearest,
                             const Objective *objective, Random *random)
{
    int sites = problem_site_count(problem);
    int samples = sites < MOST_SAMPLES ? sites : MOST_SAMPLES;
    Keyed *ratios = HOST_NEW(ruler->host, Keyed, samples);
    int count = 0;
    for (int i = 0; i < samples; i++) {
        int site =
            problem_first_site(problem) + (samples < sites ? random_below(random, sites) : i);
        if (problem->prize[site] > 0)
            ratios[count++] =
                (Keyed){weight_of(ruler, problem, nearest, site) / problem->prize[site], site};
    }
    sort_keyed(ruler->host, ratios, (size_t)count);

    double price = objective->highest_price;
    double used = 0;
    for (int i = 0; i < count && used <= objective->room; i++) {
        price = ratios[i].key;
        used += (objective->goal == GOAL_PRIZE ? price : 1) * problem->prize[ratios[i].item] *
                sites / samples;
    }
    host_free(ruler->host, ratios);
    return used < objective->room / 4 || price == 0 ? objective->highest_price : price;
}

Objective first_objective(const Ruler *ruler, const Problem *problem, const Neighbours *nearest,
                          Random *random)
{
    double poorest = 1;
    double slowest = 0;
    for (int node = 0; node < problem->node_count; node++) {
        if (problem->prize[node] > 0 && problem->prize[node] < poorest)
            poorest = problem->prize[node];
        slowest = fmax(slowest, problem_service(problem, node));
        host_work(ruler->host, 3);
    }
    double dearest = 2 * ruler->longest + slowest;

    Objective objective = {.goal = problem->goal, .limit = problem->quota, .room = problem->quota};
    double scale = dearest;
    if (problem->goal == GOAL_PRIZE) {
        double direct = ruler_leg(ruler, problem, START, FINISH);
        objective.limit = fmin(problem->budget, dearest * problem->node_count);
        objective.room = objective.limit - (problem_is_metric(problem) ? direct : 0);
        objective.room = fmax(objective.room, fmax(objective.limit, ruler->longest) / PRICE_RANGE);
        scale = fmin(scale, fmax(objective.limit, objective.room));
    }
    objective.noise = LENGTH_NOISE * fmax(scale, isfinite(ruler->ceiling) ? ruler->ceiling : 0);
    objective.highest_price = 2 * scale * fmin(1 / poorest, PRICE_RANGE);
    objective.lowest_price = objective.noise;
    objective.price = knapsack_price(ruler, problem, nearest, &objective, random);
    objective.price = fmin(fmax(objective.price, objective.lowest_price), objective.highest_price);
    objective.width = objective.room;
    return objective;
}
