#include "search/fleet/step.h"

#include <string.h>

#include "search/fleet/filter.h"

/* Most unvisited sites lie far from every route, where a ruin would remove nothing. */
#define UNVISITED_SEED_SHARE 0.1

Step *step_new(Plan *plan, Random *random)
{
    const Fleet *fleet = plan->fleet;
    Step *step = HOST_NEW(fleet->host, Step, 1);
    step->plan = plan;
    step->fleet = fleet;
    step->random = random;
    step->mean_time = fleet->mean_time;
    step->mean_prize = step->mean_leg_cost = step->inner_leg_cost = step->greatest_route_cost = 1;
    step->time_weight = step->scarcity = step->drain_visits = 1;
    step->listed = HOST_NEW(fleet->host, uint32_t, fleet->count);
    step->buffer = HOST_NEW(fleet->host, int, fleet->count);
    step->scanned = HOST_NEW(fleet->host, uint64_t, fleet->problem->vehicle_count + 1) - UNVISITED;
    step->filter = filter_new(step);
    return step;
}

void step_begin(Step *step)
{
    step->open_count = step->candidate_count = step->roaming_count = 0;
    if (++step->stamp == 0) {
        memset(step->listed, 0, (size_t)step->fleet->count * sizeof *step->listed);
        memset(step->filter->taken, 0, (size_t)step->fleet->count * sizeof *step->listed);
        step->stamp = 1;
    }
}

OpenRoute *step_open(Step *step, SearchRoute *route)
{
    for (int i = 0; i < step->open_count; i++)
        if (step->open[i].route == route)
            return &step->open[i];
    if (step->open_count == MAX_OPEN_ROUTES)
        return NULL;
    step->open[step->open_count] = (OpenRoute){.route = route};
    return &step->open[step->open_count++];
}

void step_note_gap(Step *step, SearchRoute *route, int position)
{
    OpenRoute *open = step_open(step, route);
    if (open && open->gap_count < MAX_GAPS)
        open->gaps[open->gap_count++] = route->visits[position].node;
}

void step_add_candidate(Step *step, int site, bool roams)
{
    if (step->listed[site] == step->stamp || step->candidate_count == MAX_CANDIDATES)
        return;
    step->listed[site] = step->stamp;
    step->candidates[step->candidate_count++] = site;
    step->roaming_count = roams ? step->candidate_count : step->roaming_count;
}

void step_add_related(Step *step, int node, int wanted)
{
    const int *related = fleet_related(step->fleet, node);
    int i = 0;
    for (; i < step->fleet->related.width && wanted > 0; i++) {
        if (plan_serves(step->plan, related[i]))
            continue;
        step_add_candidate(step, related[i], false);
        wanted--;
    }
    host_work(step->fleet->host, 10 + 4 * (uint64_t)i);
}

void step_remove(Step *step, SearchRoute *route, int first, int count)
{
    for (int position = first; position < first + count; position++)
        step_add_candidate(step, route->visits[position].node, true);
    plan_remove(step->plan, route, first, count);
    step_note_gap(step, route, first - 1);
}

int step_random_site(const Step *step)
{
    return step->fleet->first_site +
           random_below(step->random, step->fleet->count - step->fleet->first_site);
}

SearchRoute *step_random_route(const Step *step)
{
    return &step->plan->routes[random_below(step->random, step->fleet->problem->vehicle_count)];
}

SearchRoute *step_unused_route(const Step *step)
{
    const Fleet *fleet = step->fleet;
    const Plan *plan = step->plan;
    int type = fleet->type_count > 1 ? random_below(step->random, fleet->type_count) : 0;
    SearchRoute *route = plan_unused_route(plan, type);
    int words = (fleet->problem->vehicle_count + 63) / 64;
    for (int i = 0; !route && fleet->type_count > 1 && i <= words; i++) {
        int first = fleet->types[type].first;
        int word = (first / 64 + i) % words;
        uint64_t bits = plan->unused[word] & (~(uint64_t)0 << (i == 0 ? first % 64 : 0));
        route = bits ? &plan->routes[64 * word + __builtin_ctzll(bits)] : NULL;
    }
    return route;
}

int step_random_seed(const Step *step)
{
    int site = step_random_site(step);
    if (plan_serves(step->plan, site) || random_unit(step->random) < UNVISITED_SEED_SHARE)
        return site;
    const SearchRoute *route = step_random_route(step);
    return route->count > 2 ? route->visits[1 + random_below(step->random, route->count - 2)].node
                            : step_random_site(step);
}

double step_loss(const Step *step)
{
    const Plan *plan = step->plan;
    double loss =
        -step->weight_rate * plan->tally.weight - step->prize_rate * plan_prize_gained(plan);
    for (int i = 0; i < plan->changed_count; i++) {
        const SearchRoute *route = &plan->routes[plan->changed[i]];
        const Totals *before = &plan->saved[route->number].totals;
        loss += step_drain(step, route->count) - step_drain(step, plan->saved[route->number].count);
        loss +=
            route->totals.cost - before->cost +
            route->overload_rate * (totals_violation(&route->totals) - totals_violation(before));
    }
    return loss;
}
