/* One vehicle's route under search, with what it takes to test an insertion in constant time. */
#ifndef ORIENTEERING_SEARCH_FLEET_ROUTE_H
#define ORIENTEERING_SEARCH_FLEET_ROUTE_H

#include "model/evaluate.h"
#include "model/summary.h"
#include "search/fleet/fleet.h"

/* A sum that is kept up by additions and subtractions is off by less than this share. */
#define DRIFT 1e-11

typedef struct {
    int node;
    int column;          /* see Distances */
    double leg, mileage; /* to the next node; 0 from the start of an unused vehicle */

    /* In a timed fleet: the earliest departure, and the latest arrival that suits the rest. */
    double departure, latest;
} Visit;

/* Only a route with a break, or whose waiting matters, keeps these for each visit. */
typedef struct {
    double departure, latest;  /* as in Visit, but with the break done */
    TimeSummary before, after; /* of the route up to here, and from here on */
} Detail;

typedef struct {
    double distance, mileage, service;
    double duration;  /* It counts waiting only if the route `times_duration`. */
    double cost;      /* as the search counts it; see Rates */
    double overload;  /* in mean demands */
    double overtime;  /* beyond the budget, in mean visits, if the route `may_run_over` */
    double overrange; /* beyond the route's max_distance, in mean visits */
    bool broken;      /* It breaks any other limit. */
    bool resting;     /* It takes a break. */
    Loads load;
} Totals;

/*
 * What the search minimises. These are the vehicle's costs, with a little added for travel if that
 * would be free. In a fleet without costs, the cost is the travel time.
 */
typedef struct {
    double fixed;
    double distance, mileage, duration; /* for each unit */
    double for_travel;                  /* the part of `distance` that was added */
} Rates;

typedef struct {
    Visit *visits; /* the terminals included */
    int count;
    int number;
    const Vehicle *vehicle;
    Rates rates;
    double overload_rate; /* the penalty for each unit of overload, while that is allowed */
    double unit_time;     /* for each unit of distance */
    double max_duration;
    double max_distance; /* the vehicle's max_travel, or its max_distance if that is the same sum */
    double tolerance;    /* Tests in constant time let this much pass, as route_update is exact. */
    double time_scale;   /* mean visits in a unit of time */
    double range_scale;  /* and in a unit of distance */
    bool may_run_over; /* Its duration is known without the evaluator, so overtime can be priced. */
    bool has_break;
    bool times_duration; /* Waiting costs money, or can take the route over its budget. */
    bool is_plain; /* Legs are in a table, and the least detour that is in time is the best. */
    Detail *details;
    int capacity, detail_capacity;
    Totals totals;
} SearchRoute;

SearchRoute route_new(const Fleet *fleet, int vehicle);

/* Makes room for so many nodes. */
void route_reserve(const Fleet *fleet, SearchRoute *route, int count);

static inline void route_set_node(const Fleet *fleet, Visit *visit, int node)
{
    visit->node = node;
    visit->column = fleet->distances.column[node];
}

/* Measures the leg that leaves a position. */
static inline void route_measure_leg(const Fleet *fleet, SearchRoute *route, int position)
{
    Visit *visit = &route->visits[position];
    bool used = route->count > 2;
    visit->leg = visit->mileage = used ? fleet_distance(fleet, visit->node, visit[1].node) : 0;
    if (fleet->distances.has_mileage && used)
        visit->mileage = distances_mileage(&fleet->distances, visit->node, visit[1].node);
}

/*
 * Brings the times, the cost and the verdict up to date, given the sums. The visits before `first`
 * and after `last` are as they were. If that range is the whole route, the sums are made anew too.
 */
void route_update(const Fleet *fleet, SearchRoute *route, int first, int last);

/* The part of route_update for a timed fleet. It sets `broken`, `resting` and `duration`. */
void route_update_times(const Fleet *fleet, SearchRoute *route, int first, int last);

/*
 * Summaries know one window for each site and no break, so with more they only estimate the
 * duration. This has the evaluator correct the duration and the cost of a route that is not broken.
 */
void route_settle_cost(const Fleet *fleet, SearchRoute *route);

/* The cost of a used route with these totals. */
static inline double route_cost(const Rates *rates, const Totals *totals)
{
    return rates->fixed + rates->distance * totals->distance + rates->mileage * totals->mileage +
           rates->duration * totals->duration;
}

/* The time of all legs and services. */
static inline double route_busy(const SearchRoute *route)
{
    return route->totals.distance * route->unit_time + route->totals.service;
}

static inline double totals_violation(const Totals *totals)
{
    return totals->overload + totals->overtime + totals->overrange;
}

static inline bool route_is_valid(const SearchRoute *route)
{
    return !route->totals.broken && totals_violation(&route->totals) == 0;
}

static inline double route_overtime(const SearchRoute *route, double duration)
{
    double over = duration - route->max_duration;
    return (over > 0 ? over : 0) * route->time_scale;
}

static inline double route_overrange(const SearchRoute *route, double distance)
{
    double over = distance - route->max_distance;
    return (over > 0 ? over : 0) * route->range_scale;
}

/* The overtime of a route that is known to last too long, if only by rounding. */
static inline double route_sure_overtime(const SearchRoute *route, double duration)
{
    double overtime = route_overtime(route, duration);
    return overtime > DRIFT ? overtime : DRIFT;
}

/* By how many mean demands these loads pass a vehicle's capacities, with a site added if not 0. */
static inline double route_overload(const Fleet *fleet, const Vehicle *vehicle, const Loads load,
                                    int site)
{
    const Problem *problem = fleet->problem;
    double overload = 0;
    for (int kind = 0; kind < problem->load_count; kind++) {
        double over =
            load[kind] + (site ? problem_demand(problem, site, kind) : 0) - vehicle->capacity[kind];
        overload += (over > 0 ? over : 0) * fleet->load_scale[kind];
    }
    return overload;
}

/* For assertions: whether a move added the distance that it was predicted to. */
static inline bool route_changed_by(const SearchRoute *route, double before, double added)
{
    return fabs(route->totals.distance - before - added) <=
           1e-6 * (before + route->totals.distance);
}

/* The first position whose visit may be moved. */
static inline int route_first_free(const SearchRoute *route)
{
    return 1 + route->vehicle->locked_count;
}

#endif
