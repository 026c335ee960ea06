/* The stops that a plan leaves out, and the reason for each. */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/fleet/fleet.h"
#include "solve/insertions.h"

typedef struct {
    Fleet *fleet;
    int site;
    SkipReason obstacle;
} Question;

static void obstacle_step(void *argument)
{
    Question *question = argument;
    Fleet *fleet = question->fleet;
    if (!fleet->obstacles)
        fleet->obstacles = obstacles_new(&fleet->call->host, &fleet->call->problem);
    question->obstacle = obstacle_of(fleet->obstacles, question->site);
}

SkipReason fleet_obstacle(Fleet *fleet, int site)
{
    Question question = {fleet, .site = site};
    call_guard(fleet->call, obstacle_step, &question);
    return question.obstacle;
}

const char *fleet_reason_name(SkipReason reason)
{
    static const char *const names[] = {[SKIP_NO_PLACE] = "no_place",
                                        [SKIP_NO_PRIZE] = "no_prize",
                                        [SKIP_TOO_HEAVY] = "too_heavy",
                                        [SKIP_OUT_OF_REACH] = "out_of_reach",
                                        [SKIP_CLOSED] = "closed",
                                        [SKIP_NO_VEHICLE] = "no_vehicle",
                                        [SKIP_GROUP_SERVED] = "group_served",
                                        [SKIP_NOT_WORTH_IT] = "not_worth_it",
                                        [SKIP_NOT_CHOSEN] = "not_chosen"};
    return names[reason];
}

typedef struct {
    bool *is_visited; /* each node */
    bool *group_is_served, *group_is_required, *group_is_counted;
} Served;

static Served find_served(const Fleet *fleet)
{
    Call *call = fleet->call;
    const Solution *solution = &call->answer.solution;
    Served served = {
        CALL_NEW(call, bool, call->problem.node_count), CALL_NEW(call, bool, fleet->group_count),
        CALL_NEW(call, bool, fleet->group_count), CALL_NEW(call, bool, fleet->group_count)};
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        served.is_visited[node] = true;
        if (node >= problem_first_site(&call->problem) &&
            fleet_stop_of(fleet, node)->group != NO_GROUP)
            served.group_is_served[fleet_stop_of(fleet, node)->group] = true;
    }
    for (int i = 0; fleet->group_count > 0 && i < fleet->stops.count; i++) {
        const FleetStop *stop = fleet_stop(fleet, i);
        if (stop->group != NO_GROUP && stop->base.required && !stop->is_depot)
            served.group_is_required[stop->group] = true;
    }
    return served;
}

static bool is_wanted_anyway(const Served *served, const FleetStop *stop)
{
    return stop->group == NO_GROUP ? stop->base.required : served->group_is_required[stop->group];
}

static bool has_stand_in(const Served *served, const FleetStop *stop)
{
    return stop->group != NO_GROUP && served->group_is_served[stop->group];
}

static SkipReason reason_for(Fleet *fleet, const Served *served, const FleetStop *stop)
{
    if (stop->node == NO_NODE)
        return SKIP_NO_PLACE;
    if (stop->base.prize == 0 && !(fleet_is_dispatch(fleet) && is_wanted_anyway(served, stop)))
        return SKIP_NO_PRIZE;
    SkipReason obstacle = fleet_obstacle(fleet, stop->node);
    if (obstacle != SKIP_NOT_CHOSEN)
        return obstacle;
    if (has_stand_in(served, stop))
        return SKIP_GROUP_SERVED;
    return SKIP_NOT_CHOSEN;
}

typedef struct {
    Fleet *fleet;
    const Served *served;
    Skipped *skipped;
    int count;
} Listing;

/* A stop that is not reached within the effort keeps `not_chosen`, which is true of it too. */
static void worth_step(void *argument)
{
    Listing *listing = argument;
    Call *call = listing->fleet->call;
    Insertions *insertions = NULL;
    uint64_t last_tick = call->host.ticks + listing->fleet->worth_ticks;
    for (int i = 0; i < listing->count && call->host.ticks < last_tick; i++) {
        Skipped *skipped = &listing->skipped[i];
        if (skipped->reason != SKIP_NOT_CHOSEN || is_wanted_anyway(listing->served, skipped->stop))
            continue;
        if (!insertions)
            insertions = insertions_new(&call->host, &call->problem, &call->answer.solution);
        if (insertions_cost_too_much(insertions, skipped->stop->node))
            skipped->reason = SKIP_NOT_WORTH_IT;
    }
}

static void warn_of_required(Fleet *fleet, int count, Skipped first)
{
    bool is_break = (first.reason == SKIP_OUT_OF_REACH || first.reason == SKIP_CLOSED) &&
                    fleet_obstacle_is_break(fleet, first.stop->node);
    ereport(WARNING,
            errmsg_plural("%d required stop is left out: stop %lld (%s)",
                          "%d required stops are left out, such as stop %lld (%s)", count, count,
                          (long long)first.stop->base.id, fleet_reason_name(first.reason)),
            is_break ? errdetail("It leaves no room for the vehicle's break.") : 0,
            errhint("Each has a row of the kind \"skipped\", with its reason."));
}

int fleet_list_skipped(Fleet *fleet, Skipped **skipped)
{
    if (!fleet->with_skipped && !fleet_is_dispatch(fleet))
        return 0;
    Served served = find_served(fleet);
    Listing listing = {fleet, &served,
                       .skipped = CALL_NEW(fleet->call, Skipped, fleet->stops.count)};
    int missed = 0, first_missed = 0;
    for (int i = 0; i < fleet->stops.count; i++) {
        const FleetStop *stop = fleet_stop(fleet, i);
        bool is_missed = stop->base.required && !has_stand_in(&served, stop);
        CHECK_FOR_INTERRUPTS();
        if (stop->is_depot || (stop->node != NO_NODE && served.is_visited[stop->node]) ||
            !(is_missed || fleet->with_skipped))
            continue;
        if (is_missed && (stop->group == NO_GROUP || !served.group_is_counted[stop->group]))
            first_missed = missed++ == 0 ? listing.count : first_missed;
        if (is_missed && stop->group != NO_GROUP)
            served.group_is_counted[stop->group] = true;
        listing.skipped[listing.count++] = (Skipped){stop, reason_for(fleet, &served, stop)};
    }
    if (fleet_is_dispatch(fleet))
        call_guard(fleet->call, worth_step, &listing);
    if (missed > 0)
        warn_of_required(fleet, missed, listing.skipped[first_missed]);
    *skipped = listing.skipped;
    return listing.count;
}
