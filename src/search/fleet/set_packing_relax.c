/* Subgradient steps on the Lagrangian relaxation of set_packing.h. */
#include <string.h>

#include "search/fleet/set_packing.h"

/*
 * Only routes of high reduced prize matter, so most rounds look at a core that is renewed rarely.
 */
#define ROUNDS 100
#define CORE_ROUTES 1000
#define ROUNDS_PER_CORE 25

/* Polyak's step is taken along a running mean of subgradients, and shrinks to a twentieth. */
#define FIRST_STEP_SIZE 0.5
#define STEP_DECAY 0.97
#define MOMENTUM 0.7

/* The gap counts as at least this share of the prize, so that steps do not vanish. */
#define LEAST_GAP 0.001

/* Multipliers begin at this share of each item's prize, which is about where they end. */
#define FIRST_MULTIPLIER 0.3

typedef struct {
    const Pool *pool;
    const Fleet *fleet;
    PackingMultipliers multipliers;
    int *type_best; /* its route of the highest reduced prize, or -1 */
    double *direction;
} Relaxation;

static double reduced_prize(const Relaxation *relaxation, const PooledRoute *route)
{
    const int *sites = relaxation->pool->sites + route->sites.first;
    double prize = route->prize;
    for (int i = 0; i < route->sites.count; i++)
        prize -= relaxation->multipliers.item[sites[i]];
    host_work(relaxation->fleet->host, 10 + (uint64_t)route->sites.count);
    return prize;
}

/* The bound over the first `count` routes. */
static double evaluate(Relaxation *relaxation, int count)
{
    const Fleet *fleet = relaxation->fleet;
    PackingMultipliers *multipliers = &relaxation->multipliers;
    int vehicles = fleet->problem->vehicle_count;
    for (int vehicle = 0; vehicle < vehicles; vehicle++) {
        multipliers->vehicle[vehicle] = 0;
        relaxation->type_best[vehicle] = -1;
    }
    for (Keyed *entry = multipliers->routes; entry < multipliers->routes + count; entry++) {
        const PooledRoute *route = &relaxation->pool->routes[entry->item];
        entry->key = -reduced_prize(relaxation, route);
        if (-entry->key > multipliers->vehicle[route->vehicle_type]) {
            multipliers->vehicle[route->vehicle_type] = -entry->key;
            relaxation->type_best[route->vehicle_type] = entry->item;
        }
    }
    double bound = 0;
    for (int site = fleet->first_site; site < fleet->count; site++)
        bound += fleet->sites[site].item == site ? multipliers->item[site] : 0;
    for (int vehicle = 0; vehicle < vehicles; vehicle++)
        bound += multipliers->type_size[vehicle] * multipliers->vehicle[vehicle];
    host_work(fleet->host, 2 * (uint64_t)fleet->count);
    return bound;
}

/* Raises the multipliers of items that the best routes hold too often, and lowers the others. */
static void take_step(Relaxation *relaxation, double size)
{
    const Fleet *fleet = relaxation->fleet;
    const Pool *pool = relaxation->pool;
    double *direction = relaxation->direction;
    double *multiplier = relaxation->multipliers.item;
    for (int site = fleet->first_site; site < fleet->count; site++)
        direction[site] = MOMENTUM * direction[site] - (1 - MOMENTUM);
    for (int vehicle = 0; vehicle < fleet->problem->vehicle_count; vehicle++) {
        if (relaxation->type_best[vehicle] < 0)
            continue;
        Span sites = pool->routes[relaxation->type_best[vehicle]].sites;
        for (int i = sites.first; i < sites.first + sites.count; i++)
            direction[fleet->sites[pool->sites[i]].item] +=
                (1 - MOMENTUM) * relaxation->multipliers.type_size[vehicle];
    }
    double norm = 0;
    for (int site = fleet->first_site; site < fleet->count; site++)
        if (fleet->sites[site].item == site && (direction[site] > 0 || multiplier[site] > 0))
            norm += direction[site] * direction[site];
    size /= fmax(norm, 1);
    for (int site = fleet->first_site; site < fleet->count; site++) {
        int item = fleet->sites[site].item;
        multiplier[site] =
            item == site ? fmax(0, multiplier[site] + size * direction[site]) : multiplier[item];
    }
    host_work(fleet->host, 8 * (uint64_t)fleet->count);
}

static Relaxation relaxation_new(const Pool *pool)
{
    const Fleet *fleet = pool->fleet;
    Host *host = fleet->host;
    int vehicles = fleet->problem->vehicle_count;
    PackingMultipliers multipliers = {.item = HOST_NEW(host, double, fleet->count),
                                      .vehicle = HOST_NEW(host, double, vehicles),
                                      .type_size = HOST_NEW(host, int, vehicles),
                                      .routes = HOST_NEW(host, Keyed, pool->count)};
    for (int vehicle = 0; vehicle < vehicles; vehicle++)
        multipliers.type_size[fleet->type_of[vehicle]]++;
    for (int route = 0; route < pool->count; route++)
        multipliers.routes[route].item = route;
    for (int site = fleet->first_site; site < fleet->count; site++) {
        const Site *item = &fleet->sites[fleet->sites[site].item];
        multipliers.item[site] =
            FIRST_MULTIPLIER * item->prize + (item->required ? pool->required_prize : 0);
    }
    return (Relaxation){pool, fleet, multipliers, HOST_NEW(host, int, vehicles),
                        HOST_NEW(host, double, fleet->count)};
}

PackingMultipliers set_packing_relax(const Pool *pool, double prize)
{
    Host *host = pool->fleet->host;
    Relaxation relaxation = relaxation_new(pool);
    PackingMultipliers *multipliers = &relaxation.multipliers;
    size_t bytes = (size_t)pool->fleet->count * sizeof(double);
    double *best = host_alloc(host, bytes, 1);
    double best_bound = INFINITY;
    double step_size = FIRST_STEP_SIZE;
    for (int round = 0; round <= ROUNDS; round++) {
        bool whole = round % ROUNDS_PER_CORE == 0 || pool->count <= CORE_ROUTES;
        double bound = evaluate(&relaxation, whole ? pool->count : CORE_ROUTES);
        if (whole && bound < best_bound) {
            best_bound = bound;
            memcpy(best, multipliers->item, bytes);
        }
        if (whole && pool->count > CORE_ROUTES && round < ROUNDS)
            sort_keyed(host, multipliers->routes, (size_t)pool->count);
        take_step(&relaxation, step_size * fmax(bound - prize, LEAST_GAP * prize));
        step_size *= STEP_DECAY;
    }
    memcpy(multipliers->item, best, bytes);
    multipliers->bound = evaluate(&relaxation, pool->count);
    return *multipliers;
}
