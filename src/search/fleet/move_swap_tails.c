/*
 * 2-opt* (Potvin and Rousseau, 1995): two routes that pass near each other exchange all that
 * follows. No removal of short strings can do that. Vehicles that differ may also exchange their
 * whole routes.
 */
#include "search/fleet/step.h"

/* The other route is that of one of the first few visits among so many related sites. */
#define LOOKED_AT 16
#define CHOICES 3

/* If one route is more visits further along than this, the exchange would leave too many out. */
#define MAX_MISMATCH 6

/* A swap may leave out so many sites for which their new vehicle lacks the skill. */
#define MAX_BARRED 6

static int list_tail(const SearchRoute *route, int position, int *sites)
{
    for (int i = position + 1; i < route->count - 1; i++)
        sites[i - position - 1] = route->visits[i].node;
    return route->count - 2 - position;
}

static int count_barred(const Step *step, const SearchRoute *route, const int *sites, int count)
{
    int barred = 0;
    for (int i = 0; i < count && step->fleet->problem->skill; i++)
        barred += !problem_allows(step->fleet->problem, route->number, sites[i]);
    return barred;
}

/* Sites for which the vehicle lacks the skill become candidates instead. */
static void set_tail(Step *step, SearchRoute *route, int position, int *sites, int count)
{
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (problem_allows(step->fleet->problem, route->number, sites[i]))
            sites[kept++] = sites[i];
        else
            step_add_candidate(step, sites[i], true);
    }
    plan_set_tail(step->plan, route, position, sites, kept);
}

/* The position of the other route at which about as much of its time has gone. */
static int matching_position(const Step *step, const SearchRoute *route, int position,
                             const SearchRoute *other)
{
    int match = 0;
    if (step->fleet->timed) {
        while (match < other->count - 2 &&
               other->visits[match + 1].departure <= route->visits[position].departure)
            match++;
        return match;
    }
    double gone = 0;
    for (int i = 0; i < position; i++)
        gone += route->visits[i].leg;
    while (match < other->count - 2 && (gone -= other->visits[match].leg) > 0)
        match++;
    return match;
}

static Slot find_other(const Step *step, int seed)
{
    const Slot *slots = step->plan->slots;
    const int *related = fleet_related(step->fleet, seed);
    Slot other = {UNVISITED, 0};
    int left = 1 + random_below(step->random, CHOICES);
    for (int i = 0; i < step->fleet->related.width && i < LOOKED_AT && left > 0; i++) {
        Slot slot = slots[related[i]];
        if (slot.vehicle != UNVISITED && slot.vehicle != slots[seed].vehicle) {
            other = slot;
            left--;
        }
    }
    host_work(step->fleet->host, 80);
    return other;
}

static bool is_reversible(const Fleet *fleet, const SearchRoute *route)
{
    return !fleet->timed && fleet->distances.symmetric && route->vehicle->locked_count == 0 &&
           route->count > 3 &&
           problem_same_place(fleet->problem, 2 * route->number, 2 * route->number + 1);
}

/* The visit on either side of the new leg may go too, so that the joint can be smoothed. */
static void loosen_joint(Step *step, SearchRoute *route, int position)
{
    int first = position + 1 - random_below(step->random, 2);
    int end = position + 1 + random_below(step->random, 2);
    first = first < route_first_free(route) ? route_first_free(route) : first;
    end = end > route->count - 1 ? route->count - 1 : end;
    if (end > first)
        step_remove(step, route, first, end - first);
    else
        step_note_gap(step, route, position);
}

/* Exchanges all that follows two positions. Returns false if a lock or a skill forbids it. */
static bool swap_after(Step *step, SearchRoute *first, int position, SearchRoute *second, int cut,
                       int most_barred)
{
    if (position < route_first_free(first) - 1 || cut < route_first_free(second) - 1)
        return false;
    int *tail = step->buffer;
    int count = list_tail(first, position, tail);
    int other_count = list_tail(second, cut, tail + count);
    if (count_barred(step, second, tail, count) +
            count_barred(step, first, tail + count, other_count) >
        most_barred)
        return false;
    plan_set_tail(step->plan, first, position, NULL, 0);
    set_tail(step, second, cut, tail, count);
    set_tail(step, first, position, tail + count, other_count);
    return true;
}

bool move_swap_tails(Step *step, int seed)
{
    Plan *plan = step->plan;
    Slot own = plan->slots[seed];
    Slot other = own.vehicle == UNVISITED ? own : find_other(step, seed);
    if (other.vehicle == UNVISITED)
        return false;
    SearchRoute *first = &plan->routes[own.vehicle];
    SearchRoute *second = &plan->routes[other.vehicle];
    if (is_reversible(step->fleet, second) && random_below(step->random, 2)) {
        plan_reverse(plan, second, 1, second->count - 2);
        other.position = second->count - 1 - other.position;
    }
    int cut = other.position - 1;
    int match = matching_position(step, first, own.position, second);
    host_work(step->fleet->host, 2 * (uint64_t)(match + own.position));
    if (cut - match > MAX_MISMATCH || match - cut > MAX_MISMATCH ||
        !swap_after(step, first, own.position, second, cut, MAX_BARRED))
        return false;
    loosen_joint(step, first, own.position);
    loosen_joint(step, second, cut);
    return true;
}

bool move_exchange_visits(Step *step, SearchRoute *route, SearchRoute *other)
{
    return swap_after(step, route, route_first_free(route) - 1, other, route_first_free(other) - 1,
                      0);
}

bool move_change_vehicle(Step *step, SearchRoute *route, SearchRoute *other)
{
    const int *type_of = step->fleet->type_of;
    int position = route_first_free(route) - 1;
    int cut = route_first_free(other) - 1;
    if (type_of[route->number] == type_of[other->number] ||
        !swap_after(step, route, position, other, cut, MAX_BARRED))
        return false;
    loosen_joint(step, route, position);
    loosen_joint(step, other, cut);
    return true;
}
