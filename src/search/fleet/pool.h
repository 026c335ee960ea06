/*
 * The pool holds valid routes that the search has met: each set of sites once, in its best order.
 */
#ifndef ORIENTEERING_SEARCH_FLEET_POOL_H
#define ORIENTEERING_SEARCH_FLEET_POOL_H

#include "search/fleet/plan.h"

typedef struct {
    uint64_t key;
    Span sites; /* a run of the pool's `sites` */
    int vehicle_type;
    double distance;
    double prize;
    double merit; /* the prize of the best plan that it was part of */
} PooledRoute;

typedef struct {
    const Fleet *fleet;
    PooledRoute *routes;
    int count, capacity;
    int *sites;
    int site_count, site_capacity;
    int *table; /* a hash table of routes by key, counted from 1 */
    int table_mask;
    double required_prize; /* It outweighs all other prizes together. */
} Pool;

Pool *pool_new(const Fleet *fleet, int capacity);
void pool_add(Pool *pool, const SearchRoute *route, double merit);

#endif
