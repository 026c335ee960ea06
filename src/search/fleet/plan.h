/* The routes under search. Changes are kept in a journal until they are accepted or undone. */
#ifndef ORIENTEERING_SEARCH_FLEET_PLAN_H
#define ORIENTEERING_SEARCH_FLEET_PLAN_H

#include "search/fleet/route.h"

#define UNVISITED (-1)

typedef struct {
    int vehicle; /* or UNVISITED */
    int position;
} Slot;

/* A route as it was before the changes. */
typedef struct {
    Visit *visits;
    Detail *details;
    int count, capacity, detail_capacity;
    bool is_held;
    Totals totals;
} SavedRoute;

typedef struct {
    PrizeSum prize;
    double weight; /* of the items that were served since the last plan_accept, less those lost */
    int visits;
    int missing; /* required items */
    int lacking; /* items that have a weight */
} Tally;

typedef struct {
    const Fleet *fleet;
    SearchRoute *routes;
    Slot *slots;  /* by node */
    bool *served; /* by item */
    VehicleSet unused;
    Tally tally;

    /*
     * The penalty weight of each item. It is 0 if the search may leave the item out. Otherwise it
     * starts at 1 and grows while the item is left out, until others have to make way for it.
     */
    double *weight;

    SavedRoute *saved; /* by vehicle */
    int *changed;      /* the vehicles whose saved routes are held */
    int changed_count;
    Tally saved_tally;
} Plan;

/* Every vehicle is unused, and only the required items have a weight. */
Plan *plan_new(const Fleet *fleet);

/* Gives a weight of 1 to each required item, and if `with_prizes` to each that has a prize. */
void plan_reset_weights(Plan *plan, bool with_prizes);

/* The solution serves no item twice. Its routes need not be valid. Clears the journal. */
void plan_load(Plan *plan, const Solution *solution);
void plan_write(const Plan *plan, Solution *solution);

static inline bool plan_serves(const Plan *plan, int site)
{
    return plan->served[plan->fleet->sites[site].item];
}

static inline double plan_weight(const Plan *plan, int site)
{
    return plan->weight[plan->fleet->sites[site].item];
}

static inline double plan_prize(const Plan *plan)
{
    return prize_sum_value(plan->tally.prize);
}

/* The prize that was gained since the last plan_accept. */
static inline double plan_prize_gained(const Plan *plan)
{
    PrizeSum now = plan->tally.prize;
    PrizeSum before = plan->saved_tally.prize;
    return (now.sum - before.sum) + (now.lost - before.lost);
}

/* The node is a visited site or a start. */
static inline int plan_position(const Plan *plan, int node)
{
    return plan->slots[node].position;
}

/* The route of the lowest unused vehicle of a type, or NULL. */
static inline SearchRoute *plan_unused_route(const Plan *plan, int type)
{
    const VehicleType *own = &plan->fleet->types[type];
    for (int word = own->first / 64; 64 * word < plan->fleet->problem->vehicle_count; word++) {
        uint64_t bits = plan->unused[word] & own->vehicles[word];
        if (bits)
            return &plan->routes[64 * word + __builtin_ctzll(bits)];
    }
    return NULL;
}

/* Puts the site after a position. */
void plan_insert(Plan *plan, SearchRoute *route, int position, int site);

/* Takes out `count` visits from `first` on. */
void plan_remove(Plan *plan, SearchRoute *route, int first, int count);

/* Puts these sites, which no route holds, in place of all visits after a position. */
void plan_set_tail(Plan *plan, SearchRoute *route, int position, const int *sites, int count);

/* Turns round the visits from `first` to `last`. */
void plan_reverse(Plan *plan, SearchRoute *route, int first, int last);

void plan_accept(Plan *plan);
void plan_undo(Plan *plan);

/* For assertions: whether all that is kept up to date is what it would be if made anew. */
bool plan_is_consistent(const Plan *plan);

#endif
