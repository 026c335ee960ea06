/* A fleet as pricing sees it: tables of legs, and classes of vehicles. Sites count from 0. */
#ifndef ORIENTEERING_PROOF_COLUMNS_GRAPH_H
#define ORIENTEERING_PROOF_COLUMNS_GRAPH_H

#include "proof/columns/timeline.h"
#include "proof/fleet/unlocked.h"

/* The amounts that add up along a route. */
typedef enum {
    RESOURCE_TIME, /* on legs and services */
    RESOURCE_TRAVEL,
    RESOURCE_MILEAGE,
    RESOURCE_STOPS,
    RESOURCE_REQUIRED, /* visits to required rows, on which no vehicle has a limit */
    RESOURCE_LOAD,     /* the first kind, which the others follow */
    RESOURCES = RESOURCE_LOAD + MAX_LOADS
} Resource;

/* What a leg costs. Waiting is charged only where the windows at its two ends force it. */
typedef struct {
    double per_distance, per_mileage, per_wait;
} LegRates;

/* The weights of a valid route's sites add up to no more than the capacity. Each is at least 1. */
typedef struct {
    int *weight;
    int capacity;
    bool has_time_to_spare; /* a full vehicle is as a rule far from its limits on time and range */
} LoadScale;

/* Vehicles that are alike in everything. */
typedef struct {
    int first, size;            /* a vehicle of the class, and how many it has */
    double per_unit[RESOURCES]; /* the share of a vehicle's limit; 0 where there is none */
    double speed;
    double *first_leg, *last_leg;         /* distances, for each site */
    double *first_mileage, *last_mileage; /* zeros, unless the graph has a table of mileage */
    double *way_home;  /* the least time after each site; INFINITY where the class may not go */
    double latest_end; /* of any route that matters */

    /* No route costs less than these add up to. All are 0 unless the goal is profit. */
    double fixed_cost, cost_per_service;
    LegRates rates;
    double unpaid_wait; /* of a wait, this much may be a break that is in the fixed cost */

    LoadScale load; /* its weights are NULL if labels carry no load */

    /* Each of its routes lies in one of these. There are several if a long shift is split. */
    Timeline *timelines;
    int timeline_count, timeline_capacity;
} VehicleClass;

/* Means over the incumbent's plan, or guesses if it has none. They only steer the work. */
typedef struct {
    double visits_per_route, travel_per_visit, service_per_visit;
} PlanShape;

typedef struct {
    const Unlocked *fleet;
    int site_count;
    const int *row;   /* of each site */
    double *distance; /* [from * site_count + to]; INFINITY within a row */
    double *mileage;  /* the same, or NULL if it is the distance or no vehicle cares */
    Window *presence; /* from each site's first start of service to its last end; may be NULL */
    VehicleClass *classes;
    int class_count;
    int *class_of; /* each vehicle's */
    PlanShape plan;
} FleetGraph;

/* Returns NULL if that would take more than `seconds`. */
FleetGraph *fleet_graph_new(const Unlocked *fleet, double seconds);

static inline const double *fleet_graph_distances(const FleetGraph *graph, int site)
{
    return graph->distance + (size_t)site * (size_t)graph->site_count;
}

static inline double leg_rates_cost(LegRates rates, double distance, double mileage)
{
    return distance < INFINITY ? rates.per_distance * distance + rates.per_mileage * mileage
                               : INFINITY;
}

/* The caller has the leg's distance at hand. */
static inline double fleet_graph_leg_cost(const FleetGraph *graph, const VehicleClass *vehicles,
                                          LegRates rates, int from, int to, double distance)
{
    double mileage = graph->mileage ? graph->mileage[from * graph->site_count + to] : 0;
    double cost = leg_rates_cost(rates, distance, mileage);
    if (rates.per_wait == 0)
        return cost;
    double wait = graph->presence[to].open - graph->presence[from].close -
                  distance / vehicles->speed - vehicles->unpaid_wait;
    return wait > 0 ? cost + rates.per_wait * wait : cost;
}

/* What a visit uses of a resource, apart from its legs. */
double fleet_graph_use(const FleetGraph *graph, Resource resource, int site);

#endif
