/*
 * A first plan for a fleet that may serve everything. The site that is farthest from the depots
 * goes where it costs least, and its route then takes in related sites until it is full. So the
 * routes are compact, and the sites that are left over in the end are those that are cheap to
 * reach.
 */
#include "base/sort.h"
#include "search/fleet/anneal.h"
#include "search/fleet/offer.h"

/* So many related sites of each new visit are tried. */
#define GROWN_RELATED 12

/* So many types of vehicle are tried for a new route. A visit counts as this share of a demand. */
#define TRIED_TYPES 10
#define VISIT_SHARE 0.1

/* After so many seeds in a row fit nowhere the fleet is full, and the rest get a quicker look. */
#define MAX_FAILURES 1000

typedef struct {
    Step *step;
    bool adds_all;
    int *queue;
    int *tried, stamp; /* A site has been tried in this growth if its entry is the stamp. */
} Growth;

static bool is_wanted(const Growth *growth, int site)
{
    const Plan *plan = growth->step->plan;
    return !plan_serves(plan, site) && (plan_weight(plan, site) > 0 ||
                                        (growth->adds_all && plan->fleet->sites[site].prize > 0));
}

static void grow_from(Growth *growth, int seed)
{
    Step *step = growth->step;
    const Fleet *fleet = step->fleet;
    int width = fleet->related.width < GROWN_RELATED ? fleet->related.width : GROWN_RELATED;
    step_begin(step);
    step_open(step, &step->plan->routes[step->plan->slots[seed].vehicle]);
    growth->stamp++;
    growth->queue[0] = seed;
    for (int head = 0, queued = 1; head < queued; head++) {
        const int *related = fleet_related(fleet, growth->queue[head]);
        for (int i = 0; i < width; i++) {
            int site = related[i];
            if (growth->tried[site] == growth->stamp || !is_wanted(growth, site))
                continue;
            growth->tried[site] = growth->stamp;
            Offer offer = {.loss = INFINITY};
            offer_try_near(step, site, &offer);
            if (offer.route && offer_take(step, &offer))
                growth->queue[queued++] = site;
        }
        host_work(fleet->host, 3 * (uint64_t)width);
    }
}

/* Grows a trial route with each type, and offers the one that costs least for what it serves. */
static void choose_vehicle(Growth *growth, int seed, Offer *offer)
{
    Step *step = growth->step;
    const Fleet *fleet = step->fleet;
    double least = INFINITY;
    int type = fleet->type_of[offer->route->number];
    plan_accept(step->plan);
    for (int i = 0, trials = 0; i < fleet->type_count && trials < TRIED_TYPES; i++) {
        SearchRoute *route = plan_unused_route(step->plan, (type + i) % fleet->type_count);
        Offer trial = {.loss = INFINITY};
        if (route)
            offer_try_route(step, route, seed, &trial);
        if (!trial.route || !offer_take(step, &trial))
            continue;
        trials++;
        grow_from(growth, seed);
        int kind = fleet->tightest_load;
        double served =
            route->totals.load[kind] * fleet->load_scale[kind] + VISIT_SHARE * (route->count - 2);
        if (route->totals.cost / served < least) {
            least = route->totals.cost / served;
            *offer = trial;
        }
        plan_undo(step->plan);
    }
}

void construct_by_cost(Step *step, bool adds_all, double deadline)
{
    const Fleet *fleet = step->fleet;
    Host *host = fleet->host;
    Growth growth = {step, adds_all, HOST_NEW(host, int, fleet->count),
                     HOST_NEW(host, int, fleet->count), 0};
    Keyed *seeds = HOST_NEW(host, Keyed, fleet->count);
    int count = 0;
    for (int site = fleet->first_site; site < fleet->count; site++)
        if (is_wanted(&growth, site))
            seeds[count++] = (Keyed){-fleet->sites[site].from_depot, site};
    sort_keyed(host, seeds, (size_t)count);

    step->prize_rate = 0;
    step_begin(step);
    for (int i = 0, failures = 0; i < count && (i == 0 || host_now(host) < deadline); i++) {
        if (!is_wanted(&growth, seeds[i].item))
            continue;
        Offer offer = {.loss = INFINITY};
        (failures < MAX_FAILURES ? offer_try_everywhere : offer_try_near)(step, seeds[i].item,
                                                                          &offer);
        failures = offer.route ? 0 : failures + 1;
        if (offer.route && offer.route->count == 2 && fleet->type_count > 1)
            choose_vehicle(&growth, seeds[i].item, &offer);
        if (offer.route && offer_take(step, &offer))
            grow_from(&growth, seeds[i].item);
    }
    host_free(host, seeds);
    host_free(host, growth.tried);
    host_free(host, growth.queue);
}
