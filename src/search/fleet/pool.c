#include "search/fleet/pool.h"

#include <string.h>

#include "base/array.h"
#include "base/random.h"
#include "base/sort.h"

Pool *pool_new(const Fleet *fleet, int capacity)
{
    Host *host = fleet->host;
    Pool *pool = HOST_NEW(host, Pool, 1);
    int slots = 16;
    while (slots < 2 * capacity)
        slots *= 2;
    *pool = (Pool){.fleet = fleet,
                   .routes = HOST_NEW(host, PooledRoute, capacity),
                   .capacity = capacity,
                   .table = HOST_NEW(host, int, slots),
                   .table_mask = slots - 1};
    ARRAY_RESERVE(host, pool->sites, pool->site_capacity, capacity);
    for (int site = fleet->first_site; site < fleet->count; site++)
        pool->required_prize += fleet->sites[site].prize + 1;
    return pool;
}

static int *slot_of(const Pool *pool, uint64_t key)
{
    int slot = (int)(key & (uint64_t)pool->table_mask);
    while (pool->table[slot] > 0 && pool->routes[pool->table[slot] - 1].key != key)
        slot = (slot + 1) & pool->table_mask;
    return &pool->table[slot];
}

/* Keeps the half that came from the best plans. */
static void thin_out(Pool *pool)
{
    Host *host = pool->fleet->host;
    Keyed *ranking = HOST_NEW(host, Keyed, pool->count);
    bool *stays = HOST_NEW(host, bool, pool->count);
    for (int i = 0; i < pool->count; i++)
        ranking[i] = (Keyed){-pool->routes[i].merit, i};
    sort_keyed(host, ranking, (size_t)pool->count);
    for (int i = 0; i < pool->count / 2; i++)
        stays[ranking[i].item] = true;

    int count = pool->count;
    pool->count = pool->site_count = 0;
    memset(pool->table, 0, ((size_t)pool->table_mask + 1) * sizeof(int));
    for (int i = 0; i < count; i++) {
        PooledRoute route = pool->routes[i];
        if (!stays[i])
            continue;
        memmove(pool->sites + pool->site_count, pool->sites + route.sites.first,
                (size_t)route.sites.count * sizeof(int));
        route.sites.first = pool->site_count;
        pool->site_count += route.sites.count;
        pool->routes[pool->count] = route;
        *slot_of(pool, route.key) = ++pool->count;
    }
    host_work(host, 30 * (uint64_t)count + (uint64_t)pool->site_count);
    host_free(host, stays);
    host_free(host, ranking);
}

void pool_add(Pool *pool, const SearchRoute *route, double merit)
{
    const Fleet *fleet = pool->fleet;
    PooledRoute fresh = {.sites.count = route->count - 2,
                         .vehicle_type = fleet->type_of[route->number],
                         .distance = route->totals.distance,
                         .merit = merit};
    fresh.key = random_bits(&(Random){~(uint64_t)fresh.vehicle_type});
    for (int position = 1; position < route->count - 1; position++) {
        const Site *site = &fleet->sites[route->visits[position].node];
        fresh.key += random_bits(&(Random){(uint64_t)route->visits[position].node});
        fresh.prize += site->prize + (site->required ? pool->required_prize : 0);
    }
    host_work(fleet->host, 30 + 2 * (uint64_t)route->count);
    if (pool->count == pool->capacity)
        thin_out(pool);

    int *slot = slot_of(pool, fresh.key);
    if (*slot > 0) {
        PooledRoute *known = &pool->routes[*slot - 1];
        fresh.merit = known->merit = fmax(known->merit, merit);
        if (fresh.distance >= known->distance || fresh.sites.count != known->sites.count)
            return;
        fresh.sites = known->sites;
    } else {
        ARRAY_RESERVE(fleet->host, pool->sites, pool->site_capacity,
                      pool->site_count + fresh.sites.count);
        fresh.sites.first = pool->site_count;
        pool->site_count += fresh.sites.count;
        *slot = ++pool->count;
    }
    pool->routes[*slot - 1] = fresh;
    for (int i = 0; i < fresh.sites.count; i++)
        pool->sites[fresh.sites.first + i] = route->visits[i + 1].node;
}
